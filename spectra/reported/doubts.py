"""Warnings about values that are kept, but may not count as their lab expects."""

from collections.abc import Iterable, Iterator, Sequence

from spectra.models import ReportedValue
from spectra.reported.checks import LIKE_A_FRACTION, by_measurement
from spectra.reported.conditions import Plan
from sunconic.checks import uncertainty_warning

WIDE_RANGE = 0.05
"""Replicates that lie further apart are more likely a slip than a sample's unevenness."""

_MOST_NAMED = 5


def doubts_about(
    values: Sequence[ReportedValue], plan: Plan, others: Sequence[ReportedValue] = ()
) -> list[str]:
    """Return one warning for each cause. `others` are the entry's further current values."""
    return [
        *_off_the_plan(values, plan),
        *_uncertainties(values),
        *_slips(values),
        *_rivals(values, others, plan),
    ]


def _off_the_plan(values: Sequence[ReportedValue], plan: Plan) -> Iterator[str]:
    strays = {value.setting: value for value in values if plan.condition_of(value) is None}
    if strays:
        text = (
            "These settings match no condition of the plan, so their values are kept but not "
            f"compared: {some_of(map(str, strays.values()))}."
        )
        if near := [str(each) for value in strays.values() for each in plan.at_angles_of(value)]:
            text += f" At those angles the plan has: {some_of(near)}."
        yield text


def _uncertainties(values: Sequence[ReportedValue]) -> Iterator[str]:
    if bare := [value.sample.code for value in values if value.uncertainty is None]:
        yield (
            f"Values of {some_of(bare, ', ')} have no uncertainty, so they get no En score. "
            "State it with the values, or for the entry's instrument."
        )
    stated = sorted({value.standard_uncertainty or 0 for value in values} - {0})
    extremes = {*stated[:1], *stated[-1:]}
    yield from filter(None, map(uncertainty_warning, sorted(extremes)))


def _slips(values: Sequence[ReportedValue]) -> Iterator[str]:
    # Silver reflects next to nothing in parts of the ultraviolet.
    bright = [each for each in values if not each.band and (each.wavelength_nm or 400) >= 400]
    if dark := [_name(value) for value in bright if value.value <= LIKE_A_FRACTION]:
        yield (
            f"These read as 1 % or less, as a fraction does if taken for percent: {some_of(dark)}."
        )
    scattered = [
        _name(replicates[0])
        for replicates in by_measurement(values).values()
        if max(r.value for r in replicates) - min(r.value for r in replicates) > WIDE_RANGE
    ]
    if scattered:
        yield (
            f"Readings that are averaged as replicates lie more than {100 * WIDE_RANGE:g} %-p "
            f"apart: {some_of(scattered)}."
        )


def _rivals(
    values: Sequence[ReportedValue], others: Sequence[ReportedValue], plan: Plan
) -> Iterator[str]:
    """Warn of earlier values that stay, though the new ones may be meant to correct them."""
    cells = {(value.sample_id, plan.condition_of(value)) for value in values}
    rivals = [
        _name(other)
        for other in others
        if (condition := plan.condition_of(other)) and (other.sample_id, condition) in cells
    ]
    if rivals:
        yield (
            "Earlier values for the same condition stay, as their specimen or setting differs: "
            f"{some_of(rivals)}. Specimens are averaged, and of several settings the nearest "
            "counts. If the new values correct them, withdraw them."
        )


def _name(value: ReportedValue) -> str:
    specimen = f", specimen {value.specimen}" if value.specimen else ""
    return f"{value.sample}{specimen} ({value})"


def some_of(names: Iterable[str], separator: str = "; ") -> str:
    """Return the first few distinct names, and the number of the rest."""
    distinct = list(dict.fromkeys(names))
    more = len(distinct) - _MOST_NAMED
    return separator.join(distinct[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")
