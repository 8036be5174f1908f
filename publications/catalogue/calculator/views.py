"""The calculator's page.

Its form is posted, since it may carry files, and redirects to a URL that reproduces the result.
"""

from contextlib import nullcontext
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import urlencode
from django.views.decorators.http import require_http_methods

from computations.plants.distributions import NotReady, distribution_for
from computations.plants.limits import Busy, turn_to_work
from computations.plants.spec import describe
from computations.plants.visibility import public_page, usable_files
from labs.visibility import Visitor
from publications.catalogue.calculator import charts
from publications.catalogue.calculator.examples import EXAMPLES
from publications.catalogue.calculator.field_map import field_map
from publications.catalogue.calculator.forms import CalculatorForm
from publications.catalogue.calculator.result import Weighted, weigh
from publications.catalogue.calculator.warnings import warnings_of
from sitekit.pagekit.pages import render_with_charts
from sunconic import fields
from sunconic.errors import InputError

TEMPLATE = "catalogue/calculator.html"


@public_page
@require_http_methods(["GET", "HEAD", "POST"])
def calculator(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        form = CalculatorForm(request.user, request.POST, bound=True, files=request.FILES)
    else:
        form = CalculatorForm(request.user, request.GET, bound="collector" in request.GET)
    known = [token for token in form.tokens if token in form.choices]
    context = {"form": form, "examples": EXAMPLES, "chosen": urlencode({"material": known}, True)}
    if not form.is_valid():
        is_hidden = form.has_error("__all__", "hidden") or known != form.tokens
        return render(request, TEMPLATE, context, status=404 if is_hidden else 200)
    query = urlencode({**form.spec.as_query(), "material": form.tokens}, doseq=True)
    link = f"{request.path}?{query}"
    if request.method == "POST" or request.GET.getlist("material") != form.tokens:
        return redirect(link)  # so that the address bar pins the versions too
    try:
        result = _result(request, form, link)
    except NotReady:
        return render(request, TEMPLATE, {**context, "is_pending": True})
    except InputError as error:
        return render(request, TEMPLATE, {**context, "refusal": str(error)})
    except Busy as busy:
        response = render(request, TEMPLATE, {**context, "busy": busy}, status=429)
        response["Retry-After"] = response["Refresh"] = busy.retry_after_s
        return response
    return render_with_charts(request, TEMPLATE, context | result, result["charts"].values())


def _result(request: HttpRequest, form: CalculatorForm, link: str) -> dict[str, Any]:
    angles = distribution_for(form.spec, request.user)
    cleanliness = form.spec.cleanliness
    with turn_to_work() if form.spec.file_ids else nullcontext():
        weighted = weigh(form.cleaned_data["material"], form.spec, angles)
        by_token = {each.choice.source.token: each for each in weighted}
        shown = by_token.get(request.GET.get("show", ""), weighted[0])
        table, plan = shown.mirror.table, None
        if isinstance(angles.collector, fields.Tower):
            plan = field_map(
                fields.reflectance_by_heliostat(table, angles, cleanliness=cleanliness)
            )
    if shown is not weighted[0]:
        link += "&" + urlencode({"show": shown.choice.source.token})
    return {
        "weighted": weighted,
        "shown": shown,
        "warnings": warnings_of(weighted, shown),
        "collector": angles.collector.completed(),
        "cleanliness": cleanliness,
        "description": describe(angles),
        "not_modelled": fields.NOT_MODELLED,
        "map": plan,
        "sam_note": fields.sam_inputs(table, angles, cleanliness=cleanliness)["note"],
        "charts": {
            "curves": charts.curves_chart(weighted, shown, angles, cleanliness),
            "angles": charts.angles_chart(weighted, angles),
            "acceptance": charts.acceptance_chart(weighted, shown, angles),
            "cones": charts.cones_chart(angles),
            "months": charts.months_chart(weighted),
        },
        "link": request.build_absolute_uri(link),
        "api_url": request.build_absolute_uri(shown.urls["reflectance"]),
        **_reach(request.user, form, weighted, shown),
    }


def _reach(
    user: Visitor, form: CalculatorForm, weighted: list[Weighted], shown: Weighted
) -> dict[str, Any]:
    """Return the context that says for whom the link and the curl command work, and until when."""
    files = list(usable_files(user).filter(id__in=form.spec.file_ids.values()))
    private = [file.name for file in files if not file.shared_by_link]
    return {
        "private_files": private,
        "has_own_results": not all(each.choice.is_published for each in weighted),
        "expires_at": min((file.expires_at for file in files if file.expires_at), default=None),
        "needs_token": bool(private)
        or not shown.choice.is_published
        or not settings.PUBLIC_CATALOGUE,
    }
