"""The pages of one sample, of one of its cells, and of its material."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from computations.comparisons import charts
from computations.comparisons.charts.history import conditions_of, exposure_chart, material_chart
from computations.comparisons.forms import ReferenceForm
from computations.comparisons.history import material_history, weightings_differ
from computations.comparisons.review import lift_reference, set_reference
from computations.comparisons.roughness import roughness_chart, shown_fits
from computations.comparisons.tables import pair_matrix
from computations.comparisons.views.common import cell_with_key, cells_of_sample, shown_and_context
from computations.comparisons.visibility import shown_to
from computations.results.derived.fields import note_on
from labs.visibility import SignedInRequest, campaign_viewpoint, coordinator_viewpoint
from sitekit.pagekit.forms import errors_shown_on, outcome_shown
from sitekit.pagekit.pages import render_with_charts

OUTLIER_TESTS = {
    "grubbs_low": "Grubbs: lowest value",
    "grubbs_high": "Grubbs: highest value",
    "cochran": "Cochran: widest scatter",
}


@require_safe
def sample(request: SignedInRequest, slug: str, sample_code: str) -> HttpResponse:
    shown, context = shown_and_context(request, slug)
    cells = cells_of_sample(shown, sample_code)
    fits = shown_fits(shown, cells)
    angle_charts = [*charts.incidence_charts(cells), *charts.acceptance_charts(cells)]
    context |= {
        "sample": cells[0].cell.sample,
        "siblings": cells,
        "effective_note": note_on(each.cell for each in cells),
        "findings": [each for each in shown.findings() if each.cell.sample.code == sample_code],
        "angle_charts": angle_charts,
        "specularity": next((t for t in shown.specularity() if t.sample == sample_code), None),
        "fits": fits,
        "planned_fits": [fit for fit in fits if fit.on_plan],
        "roughness_chart": roughness_chart(fits),
    }
    every_chart = [*angle_charts, context["roughness_chart"]]
    return render_with_charts(request, "comparisons/sample.html", context, every_chart)


@require_http_methods(["GET", "HEAD", "POST"])
def cell(request: SignedInRequest, slug: str, sample_code: str, key: str) -> HttpResponse:
    shown, context = shown_and_context(request, slug)
    siblings = cells_of_sample(shown, sample_code)
    here = cell_with_key(siblings, key)
    cell = here.cell
    form = ReferenceForm(request.POST if request.method == "POST" else None, unit=cell.unit)
    if form.is_bound and not context["viewpoint"].coordinates:
        raise Http404
    if form.is_valid():
        with errors_shown_on(form):
            given = form.cleaned_data
            set_reference(cell, request.user, given["value"], given["uncertainty"], given["source"])
            messages.success(request, "The reference value is set.")
            return redirect(request.path)
    drawn = {
        "values_chart": charts.values_chart(here),
        "bands_chart": charts.bands_chart(here),
        "spectra_chart": charts.spectra_chart(shown, here),
        "differences_chart": charts.differences_chart(shown, here),
    }
    context |= {
        **drawn,
        "sample": cell.sample,
        "siblings": siblings,
        "cell": cell,
        "unit": cell.unit,
        "here": here,
        "effective_note": note_on([cell]),
        "findings": [each for each in shown.findings() if each.cell == cell],
        "homogeneity": [t for t in shown.homogeneity() if (t.sample, t.key) == (sample_code, key)],
        "all_reported": all(score.reported for score in here.scores),
        "pairs": pair_matrix(here),
        "tests": [(name, t) for k, name in OUTLIER_TESTS.items() if (t := cell.precision.get(k))],
        "form": form,
    }
    return render_with_charts(request, "comparisons/cell.html", context, drawn.values())


@require_POST
def take_back_reference(
    request: SignedInRequest, slug: str, sample_code: str, key: str
) -> HttpResponse:
    shown = shown_to(coordinator_viewpoint(request.user, slug))
    here = cell_with_key(cells_of_sample(shown, sample_code), key)
    with outcome_shown(request, "The reference value is taken back."):
        lift_reference(here.cell, request.user)
    return redirect("cell", slug, sample_code, key)


@require_safe
def material(request: SignedInRequest, slug: str, sample_code: str) -> HttpResponse:
    viewpoint = campaign_viewpoint(request.user, slug)
    sample = cells_of_sample(shown_to(viewpoint), sample_code)[0].cell.sample
    history = material_history(request.user, sample.material)
    conditions = conditions_of(history)
    drawn = {"material_chart": material_chart(history), "exposure_chart": exposure_chart(history)}
    context = {
        **drawn,
        "viewpoint": viewpoint,
        "sample": sample,
        "conditions": conditions,
        "rows": [(each, [row.get(label) for label in conditions]) for each, row in history.items()],
        "weightings_differ": weightings_differ(history),
    }
    return render_with_charts(request, "comparisons/material.html", context, drawn.values())
