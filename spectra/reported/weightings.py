"""Whether values that a lab has weighted itself can be compared under a campaign's weighting."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache

from django.core.exceptions import ValidationError

from labs.models import IRRADIANCE_CHOICES
from labs.plans import WAVELENGTH_RANGE_NM
from sunconic.optics import Weighting
from sunconic.results_table import ResultsTable, TableResult
from sunconic.results_table.ranges import Range

HARMLESS_SHIFT = 0.0012
"""About 0.1 %-p. It lets 280 nm pass for 320 nm in global sunlight too."""


@lru_cache(maxsize=256)
def largest_shift(range_nm: Range, weighting: Weighting) -> float:
    """Return the most by which a reflectance can change if it is weighted over another range.

    That is the share of the sunlight that the two ranges do not have in common. A silvered mirror
    comes near it at the short end, where it is dark.
    """
    whole = replace(weighting, range_nm=WAVELENGTH_RANGE_NM)
    grid_nm, _ = whole.grid
    one, other = ((a <= grid_nm) & (grid_nm <= b) for a, b in (range_nm, weighting.range_nm))
    shared, *each = (float(whole.power(part).sum()) for part in (one & other, one, other))
    return 1 - shared / max(each) if shared else 1.0


def is_comparable(range_nm: Range | None, weighting: Weighting) -> bool:
    return range_nm is None or largest_shift(range_nm, weighting) <= HARMLESS_SHIFT


def require_comparable_range(result: TableResult, weighting: Weighting) -> None:
    if result.range_nm and not is_comparable(result.range_nm, weighting):
        raise ValidationError(
            f"The value is weighted {describe_range(result.range_nm)}, but the campaign weights "
            f"{describe_range(weighting.range_nm)}. That can move it by more than "
            f"{100 * HARMLESS_SHIFT:.1f} %-p. Give values for the campaign's range."
        )


def weighting_warnings(table: ResultsTable, weighting: Weighting) -> Iterator[str]:
    """Yield a warning for each way in which a table that is accepted was weighted otherwise."""
    for range_nm in stated_ranges(table.results):
        if range_nm != weighting.range_nm:
            yield (
                f"The table's values are weighted {describe_range(range_nm)}, and the campaign's "
                f"{describe_range(weighting.range_nm)}. They count, since that moves a value by "
                f"{max(100 * largest_shift(range_nm, weighting), 0.01):.2f} %-p at most."
            )
    if table.irradiance not in ("", weighting.spectrum):
        yield (
            f"The table mentions the {table.irradiance} solar spectrum, but the campaign weights "
            f"by {IRRADIANCE_CHOICES[str(weighting.spectrum)]}. Values that are weighted by "
            "another spectrum cannot be compared with the other labs'."
        )


def stated_ranges(results: Iterable[TableResult]) -> list[Range]:
    return list(dict.fromkeys(result.range_nm for result in results if result.range_nm))


def describe_range(range_nm: Range) -> str:
    return f"from {range_nm[0]:g} to {range_nm[1]:g} nm"
