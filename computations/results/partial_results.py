"""Partial solar-weighted results, each with the share of the solar weight that it covers."""

from collections.abc import Iterable
from contextlib import suppress
from uuid import UUID

from computations.results.models import SOLAR_WEIGHTED, Result
from sunconic.errors import InputError
from sunconic.optics import SolarWeighted, Weighting, solar_weighted


def partial_results(
    entry_ids: Iterable[UUID], weighting: Weighting
) -> dict[Result, SolarWeighted | None]:
    """Return the entries' current partial results, each weighed by its own spectrum if it has one.

    That spectrum has only the range that all specimens share, which may be less than any one's.
    """
    current = Result.objects.filter(reduction__is_current=True, reduction__entry__in=entry_ids)
    found: dict[Result, SolarWeighted | None] = {}
    for result in current.filter(SOLAR_WEIGHTED, partial=True):
        found[result] = None
        if result.wavelength_nm is not None and result.reflectance is not None:
            with suppress(InputError):
                found[result] = solar_weighted(result.wavelength_nm, result.reflectance, weighting)
    return found
