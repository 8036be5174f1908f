"""The catalogue's pages: the list of materials, and one material."""

from collections import defaultdict

import numpy as np
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import urlencode
from django.views.decorators.http import require_safe

from computations.plants.visibility import public_page
from computations.results.angle_tables import solar_weighted
from labs.models import Campaign, Quantity
from publications.catalogue.calculator.examples import EXAMPLES
from publications.catalogue.forms import FilterForm, VersionForm
from publications.catalogue.materials import (
    PublishedMaterial,
    listings,
    published_material,
    published_materials,
)
from publications.catalogue.surface_charts import surface_charts
from sitekit.pagekit.charts import Chart, Style, Trace
from sitekit.pagekit.pages import render_with_charts

PAGE_SIZE = 24


@public_page
@require_safe
def materials(request: HttpRequest) -> HttpResponse:
    form = FilterForm(request.GET)
    found = listings(**form.cleaned_data) if form.is_valid() else listings().none()
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "form": form,
        "page": page,
        "materials": published_materials(page),
        "filters": urlencode({name: value for name, value in form.cleaned_data.items() if value}),
    }
    return render(request, "catalogue/materials.html", context)


@public_page
@require_safe
def material(request: HttpRequest, slug: str) -> HttpResponse:
    form = VersionForm(request.GET)
    if not form.is_valid():
        raise Http404
    shown = published_material(slug, form.cleaned_data["version"])
    method = shown.publication.evaluation.method
    chart, of_surface = _values_chart(shown), surface_charts(shown)
    context = {
        "material": shown,
        "sample": shown.listing.sample,
        "publication": shown.publication,
        "versions": list(shown.versions()),
        # An unsaved campaign, with which the template describes the method as published.
        "method": Campaign(**{key: method[key] for key in Campaign.METHOD_FIELDS if key in method}),
        "examples": EXAMPLES,
        "specularity": shown.specularity(),
        "chart": chart,
        "surface_charts": of_surface,
    }
    return render_with_charts(request, "catalogue/material.html", context, [chart, *of_surface])


def _values_chart(material: PublishedMaterial) -> Chart | None:
    curves = defaultdict(list)
    for cell in solar_weighted(material.cells, *Quantity.values):
        if cell.assigned_value is not None:
            cone = "" if cell.acceptance_mrad is None else f", {cell.acceptance_mrad:g} mrad"
            curves[Quantity(cell.quantity).label + cone].append(
                (cell.incidence_deg, cell.assigned_value, cell.standard_uncertainty)
            )
    traces = []
    for colour, (label, points) in enumerate(curves.items()):
        incidence_deg, value, uncertainty = np.array(points, dtype=float).T
        style: Style = "line+points" if len(points) > 1 else "points"
        traces.append(Trace(label, incidence_deg, 100 * value, colour, style, 200 * uncertainty))
    if not traces:
        return None
    return Chart(
        "values",
        "Solar-weighted reflectance against angle",
        "Incidence angle, °",
        "Reflectance, %",
        tuple(traces),
        note="Bars are uncertainties at k = 2.",
    )
