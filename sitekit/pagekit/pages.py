"""The response of a page that has charts."""

from collections.abc import Iterable, Mapping
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render

from sitekit.pagekit.charts import Chart
from sitekit.pagekit.downloads import csv_attachment


def render_with_charts(
    request: HttpRequest,
    template: str,
    context: Mapping[str, Any],
    charts: Iterable[Chart | None],
) -> HttpResponse:
    """Render the page or, for `?csv=ID`, return that chart's numbers as CSV.

    The download thus passes the same permission checks as the page.
    """
    wanted = request.GET.get("csv")
    if wanted is None:
        return render(request, template, context)
    for chart in charts:
        if chart is not None and chart.id == wanted:
            return csv_attachment(chart.as_table(), f"{chart.id}.csv")
    raise Http404
