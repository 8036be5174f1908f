"""The page of the incidence angle modifier's calculator."""

from collections.abc import Callable

import numpy as np
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods

from publications.catalogue.modifier.calculation import Calculation
from publications.catalogue.modifier.forms import HEADER, ModifierForm
from sitekit.pagekit.charts import Chart, Trace
from sitekit.pagekit.forms import errors_shown_on
from sitekit.pagekit.pages import render_with_charts
from sunconic.arrays import FloatArray
from sunconic.collectors import ModifierFit
from sunconic.collectors.modifier import MAX_INCIDENCE_DEG, excess_path

TEMPLATE = "catalogue/modifier.html"
# Simulated data, scattered about the line of Tian et al. 2020.
EXAMPLE = {
    "table": f"{HEADER}\n10; 14.05\n30; 14.26\n45; 14.80\n60; 15.82\n70; 17.55\n80; 31.40",
    "before": f"{HEADER}\n10; 8.51\n30; 8.83\n45; 9.29\n60; 10.48\n70; 12.26",
    "max_incidence_deg": MAX_INCIDENCE_DEG,
}


@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
def modifier(request: HttpRequest) -> HttpResponse:
    is_example = request.method != "POST" and "example" in request.GET
    if request.method == "POST":
        form = ModifierForm(request.POST, request.FILES)
    else:
        form = ModifierForm(EXAMPLE if is_example else None)
    if form.is_valid():
        with errors_shown_on(form):
            result = form.calculate()
            charts = _charts(result)
            context = {"form": form, "result": result, "charts": charts, "is_example": is_example}
            return render_with_charts(request, TEMPLATE, context, charts)
    return render(request, TEMPLATE, {"form": form})


def _charts(result: Calculation) -> list[Chart]:
    fits = {"Clean or new": result.before, "Now" if result.before else "Measured": result.fit}
    by_angle, straight = [], []
    for colour, (label, fit) in enumerate((k, v) for k, v in fits.items() if v):
        by_angle += _traces(label, fit, colour, np.abs)
        straight += _traces(label, fit, colour, excess_path)
        if not fit.used.all():
            steep = np.abs(fit.incidence_deg[~fit.used]), 100 * fit.tau_alpha[~fit.used]
            by_angle.append(Trace(f"{label}, left out", *steep, colour, "points", hollow=True))
    absorbed = "Absorbed share τα, %"
    return [
        Chart("line", "The fitted line", "1/cos θ − 1", absorbed, tuple(straight)),
        Chart("angles", "Against the angle", "Incidence angle θ, °", absorbed, tuple(by_angle)),
    ]


def _traces(
    label: str, fit: ModifierFit, colour: int, scale: Callable[[FloatArray], FloatArray]
) -> list[Trace]:
    angle_deg = fit.incidence_deg[fit.used]
    line_deg = np.linspace(0, np.abs(angle_deg).max(), 71)
    return [
        Trace(label, scale(angle_deg), 100 * fit.tau_alpha[fit.used], colour, "points"),
        Trace(f"{label}, fit", scale(line_deg), 100 * fit.tau_alpha_at(line_deg), colour),
    ]
