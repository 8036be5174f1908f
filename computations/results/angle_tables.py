"""Tables of reflectance by angle for a field to weight, from results or assigned values."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

import numpy as np

from computations.results.models import Measurand, Result
from labs.models import Quantity
from sunconic.errors import InputError
from sunconic.fields import ReflectanceTable

M = TypeVar("M", bound=Measurand)


def sun_conic(measurands: Iterable[M]) -> list[M]:
    return [each for each in measurands if each.quantity == Quantity.SUN_CONIC]


def angle_table(
    points: Sequence[Measurand],
    values: Sequence[float | None],
    uncertainties: Sequence[float | None],
    warnings: Iterable[str] = (),
) -> ReflectanceTable:
    """Return a `ReflectanceTable` of the values at the points' angles.

    Unless every point has an uncertainty, the table has none, and a warning says so.
    """
    if not points:
        raise InputError(
            "a field needs sun-conic reflectance, and there is none: other quantities do not "
            "tell how much sunlight reaches the receiver"
        )
    known = None not in uncertainties
    unknown = () if known else ("Not every value has an uncertainty, so the result has none.",)
    incidence_deg, acceptance_mrad, reflectance, uncertainty = np.array(
        [
            [point.incidence_deg for point in points],
            [point.acceptance_mrad for point in points],
            values,
            uncertainties,
        ],
        dtype=float,
    )
    return ReflectanceTable(
        incidence_deg,
        reflectance,
        acceptance_mrad,
        uncertainty if known else None,
        warnings=(*warnings, *unknown),
    )


def results_table(results: Iterable[Result], warnings: Iterable[str] = ()) -> ReflectanceTable:
    """Return a `ReflectanceTable` of one reduction's sun-conic results, with their warnings."""
    used = sun_conic(results)
    return angle_table(
        used,
        [result.value for result in used],
        [result.standard_uncertainty for result in used],
        [*warnings, *(f"{result.label}: {text}" for result in used for text in result.warnings)],
    )
