"""The checks that turn a table's readings into unsaved values, or refuse them by their line."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import ValidationError

from labs.models import Entry, Instrument, Quantity
from labs.plans import WAVELENGTH_RANGE_NM
from spectra.description import LARGEST_UNCERTAINTY, MOST_REPLICATES, Description
from spectra.models import ReportedValue
from spectra.reported.samples import SampleIndex
from spectra.reported.weightings import require_comparable_range
from sunconic.results_table import TableResult

LIKE_A_FRACTION = 0.01
"""A fraction that is read as percent comes out at most this large."""

Measurements = dict[tuple[Any, ...], list[ReportedValue]]
"""An entry's replicates, by `ReportedValue.measurement_key`."""


@contextmanager
def at_line(line: int | None) -> Iterator[None]:
    """Turn a `ValidationError` into one of the file, which names the line if there is one."""
    try:
        yield
    except ValidationError as error:
        place = "" if line is None else f"Line {line}: "
        raise ValidationError({"file": place + " ".join(error.messages)}) from error


def by_measurement(values: Iterable[ReportedValue]) -> Measurements:
    grouped = defaultdict(list)
    for value in values:
        grouped[value.measurement_key].append(value)
    return dict(grouped)


def checked_measurements(entry: Entry, results: Sequence[TableResult]) -> Measurements:
    """Return the readings as unsaved values, with their replicates numbered."""
    campaign, instrument = entry.participation.campaign, entry.instrument or Instrument()
    index, weighting = SampleIndex(campaign), campaign.weighting
    values = []
    for result in results:
        with at_line(result.line):
            require_comparable_range(result, weighting)
            values.append(_unsaved_value(entry, instrument, index, result))
    measurements = by_measurement(values)
    for replicates in measurements.values():
        highest = max(each.value for each in replicates)
        for number, value in enumerate(replicates, start=1):
            value.replicate = number
            with at_line(value.line):
                _require_like_its_replicates(value, highest)
    return measurements


def require_plausible_value(value: float, *, may_be_percent: bool = True) -> None:
    if not 0 <= value <= 1:
        hint = " Was a percentage taken for a fraction?" if may_be_percent and value > 2 else ""
        raise ValidationError(
            f"A reflectance lies from 0 to 100 %, and this one reads as {100 * value:g} %.{hint}"
        )


def require_plausible_uncertainty(uncertainty: float | None) -> None:
    if uncertainty is not None and not 0 < uncertainty <= LARGEST_UNCERTAINTY:
        raise ValidationError(
            f"An uncertainty lies above 0 and at most at {100 * LARGEST_UNCERTAINTY:g} %-p, "
            f"and this one reads as {100 * uncertainty:g} %-p."
        )


def _unsaved_value(
    entry: Entry, instrument: Instrument, index: SampleIndex, result: TableResult
) -> ReportedValue:
    sample = index.sample(result.sample)
    require_plausible_value(result.value)
    require_plausible_uncertainty(result.uncertainty)
    _require_plausible_light(result)
    description = _description(result)
    stated = instrument if result.uncertainty is None else result
    return ReportedValue(
        entry=entry,
        sample=sample,
        specimen=index.specimen(sample, result.specimen),
        line=result.line,
        quantity=description.quantity,
        incidence_deg=description.incidence_deg,
        acceptance_mrad=description.acceptance_mrad,
        wavelength_nm=result.wavelength_nm,
        band=result.band or "",
        value=result.value,
        uncertainty=stated.uncertainty,
        coverage_factor=stated.coverage_factor,
    )


def _description(result: TableResult) -> Description:
    """Check the angles and the coverage factor by the rules for spectra."""
    if result.quantity is None or result.incidence_deg is None:
        raise ValidationError("A value needs its quantity and its angle of incidence.")
    if result.quantity != Quantity.HEMISPHERICAL and result.acceptance_mrad is None:
        raise ValidationError("Sun-conic and specular values need an acceptance angle.")
    return Description(
        result.sample,
        result.quantity,
        result.incidence_deg,
        result.acceptance_mrad,
        uncertainty=result.uncertainty,
        coverage_factor=result.coverage_factor,
    )


def _require_plausible_light(result: TableResult) -> None:
    if result.wavelength_nm is None:
        return
    if result.band:
        raise ValidationError("Name a wavelength or a band, not both.")
    shortest, longest = WAVELENGTH_RANGE_NM
    if not shortest <= result.wavelength_nm <= longest:
        raise ValidationError(f"Give the wavelength in nm, from {shortest} to {longest}.")


def _require_like_its_replicates(value: ReportedValue, highest: float) -> None:
    if value.replicate > MOST_REPLICATES:
        raise ValidationError(f"A measurement takes at most {MOST_REPLICATES} replicates.")
    if value.value <= LIKE_A_FRACTION and highest > 10 * LIKE_A_FRACTION:
        raise ValidationError(
            f"This value of {value.sample} reads as {100 * value.value:g} %, and a replicate as "
            f"{100 * highest:g} %. Give all in one unit, and leave out what was not measured."
        )
