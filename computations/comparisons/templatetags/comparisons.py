"""Template filters for numbers in a cell's unit, and tags for scores and versioned URLs."""

from bisect import bisect_right
from typing import Any

from django import template
from django.urls import reverse
from django.utils.http import urlencode

from computations.comparisons.blinded_records import ShownFinding
from computations.comparisons.charts.samples import incidence_chart_id
from computations.comparisons.models import FindingKind
from computations.comparisons.units import PERCENT, Unit
from computations.comparisons.workings import workings
from sitekit.pagekit.templatetags.pagekit import fixed, signed

register = template.Library()

HEAT_STEPS = (0.0025, 0.005, 0.01, 0.02)


@register.filter
def amount(number: float | None, unit: Unit) -> str:
    return fixed(_scaled(number, unit), unit.decimals)


@register.filter
def change(number: float | None, unit: Unit) -> str:
    return signed(_scaled(number, unit), unit.decimals)


@register.filter
def value_heading(words: str, unit: Unit) -> str:
    return unit.value_heading(words)


@register.filter
def difference_heading(words: str, unit: Unit) -> str:
    return unit.difference_heading(words)


@register.filter
def heat(deviation: float | None, unit: Unit) -> str:
    """Return the CSS classes that shade a deviation. Fixed steps keep campaigns comparable."""
    if not isinstance(deviation, float) or unit != PERCENT:
        return ""
    step = bisect_right(HEAT_STEPS, round(abs(deviation), 4))
    return f"{'high' if deviation > 0 else 'low'} heat-{step}" if step else ""


register.simple_tag(workings)


@register.simple_tag(takes_context=True)
def versioned(context: template.Context, route: str, *args: Any) -> str:
    """Return the URL of a page of this campaign's comparison, keeping the request's `version`."""
    version = context["request"].GET.get("version")
    path = reverse(route, args=[context["viewpoint"].campaign.slug, *args])
    return f"{path}?{urlencode({'version': version})}" if version else path


@register.simple_tag(takes_context=True)
def chart_of(context: template.Context, finding: ShownFinding) -> str:
    """Return the URL of the chart that shows a finding."""
    cell, code = finding.cell, finding.entry.code
    of_cell = versioned(context, "cell", cell.sample.code, cell.key)
    match finding.kind:
        case FindingKind.SYSTEMATIC_OFFSET | FindingKind.UNCERTAINTY_TOO_SMALL:
            return f"{versioned(context, 'scores', code)}#deviations-{code}"
        case FindingKind.ANGULAR_TREND:
            of_sample = versioned(context, "sample-comparison", cell.sample.code)
            return f"{of_sample}#{incidence_chart_id(cell)}"
        case FindingKind.SAMPLE_SPECIFIC:
            return f"{of_cell}#values"
    return f"{of_cell}#spectral"


def _scaled(number: float | None, unit: Unit) -> float | None:
    return unit.scaled(number) if isinstance(number, int | float) else None
