"""Filters and tags for all templates. A template turns fractions into percent only with these."""

from typing import Any

from django import template
from django.template.context import RequestContext
from django.urls import reverse
from django.utils.html import format_html

from sitekit.pagekit.charts import Chart, colour_of
from sitekit.pagekit.glossary import TERMS

register = template.Library()

NOTHING = "–"


@register.filter
def fixed(number: float | None, decimals: int = 2) -> str:
    if not isinstance(number, int | float):
        return NOTHING
    return f"{number:z.{decimals}f}".replace("-", "−")


@register.filter
def signed(number: float | None, decimals: int = 2) -> str:
    text = fixed(number, decimals)
    return f"+{text}" if isinstance(number, int | float) and round(number, decimals) > 0 else text


@register.filter
def percent(fraction: float | None, decimals: int = 2) -> str:
    return fixed(_times(fraction, 100), decimals)


@register.filter
def points(difference: float | None, decimals: int = 2) -> str:
    """Format a difference of fractions in percentage points, with its sign."""
    return signed(_times(difference, 100), decimals)


@register.filter
def expanded(standard_uncertainty: float | None) -> float | None:
    """Return the expanded uncertainty at k = 2, which is how pages show every uncertainty."""
    return _times(standard_uncertainty, 2)


@register.filter
def plain(number: float | None) -> str:
    """Format a setting as it was given, without trailing zeros."""
    return f"{number:g}".replace("-", "−") if isinstance(number, int | float) else NOTHING


@register.inclusion_tag("pagekit/chart.html", takes_context=True)
def chart(
    context: RequestContext, chart: Chart | None, size: str = "", form: str = ""
) -> dict[str, Any]:
    """Render a chart with its CSV download.

    `form` is the id of the form that produced the chart, which is submitted again for the CSV.
    """
    query = context.request.GET.copy()
    if chart is not None:
        query["csv"] = chart.id
    return {"chart": chart, "size": size, "csv_query": query.urlencode(), "form": form}


@register.simple_tag
def swatch(colour: int) -> str:
    return format_html(
        '<svg class="swatch" viewBox="0 0 2 2" aria-hidden="true">'
        '<circle cx="1" cy="1" r="1" color="{}"/></svg>',
        colour_of(colour),
    )


@register.simple_tag
def term(spelling: str, text: str = "") -> str:
    """Render a term that shows its meaning on a click or, without scripts, opens the glossary."""
    found = TERMS[spelling.casefold()]
    return format_html(
        '<a class="term" href="{}#{}" title="{}">{}</a>',
        reverse("glossary"),
        found.anchor,
        found.meaning,
        text or spelling,
    )


@register.simple_tag(takes_context=True)
def nav_link(
    context: RequestContext, label: str, route: str, *args: Any, exact: bool = False
) -> str:
    """Render a link that is marked as current on its own page and, unless `exact`, below it."""
    url, here = reverse(route, args=args), context.request.path
    is_current = here == url if exact else here.startswith(url)
    return format_html('<a href="{}" aria-current="{}">{}</a>', url, str(is_current).lower(), label)


def _times(number: float | None, factor: float) -> float | None:
    return number * factor if isinstance(number, int | float) else None
