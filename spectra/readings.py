"""The reading of one chosen series from an uploaded file, as reflectance."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from django.core.exceptions import ValidationError

from labs.models import Campaign
from spectra.certificates import Certificate
from spectra.files import File
from sunconic.arrays import FloatArray
from sunconic.checks import data_digest
from sunconic.errors import InputError, ReadError
from sunconic.optics import Weighting, is_discrete, solar_weighted
from sunconic.optics.sampling import covers
from sunconic.readers import Series, SpectrumFile, as_reflectance
from sunconic.reduction.records import BANDS_NM

VALUE_UNITS = [("percent", "Percent"), ("fraction", "Fractions")]
AXIS_UNITS = [("nm", "nm"), ("um", "µm"), ("angstrom", "Å"), ("1/cm", "1/cm"), ("eV", "eV")]


@dataclass(frozen=True)
class Reading:
    """A series that is usable as reflectance, and where it came from."""

    file: File
    format: str
    series: Series
    units: dict[str, str]
    """The keywords that `read_bytes` was given."""
    warnings: tuple[str, ...]
    chain: Chain | None = None
    """How `series` was made absolute, if it was."""
    bands: Collection[str] = ()
    """The ultraviolet bands for which it was read, beside the solar range."""

    @property
    def certificate(self) -> Certificate | None:
        return self.chain.certificate if self.chain else None

    @property
    def digest(self) -> str:
        """The hash of the numbers as the file has them, before they were made absolute."""
        raw = self.chain.scan.series if self.chain else self.series
        return data_digest(raw.wavelength_nm, raw.value)


@dataclass(frozen=True)
class Chain:
    """The curves and the steps by which a relative scan was made absolute."""

    scan: Reading
    baselines: dict[str, Reading]
    """The 0 % and 100 % baselines, keyed by `InputRole`."""
    certificate: Certificate | None
    steps: tuple[str, ...]
    uncarried: FloatArray
    """The absolute values by the certificate as it is, which no change to the stack can move."""


def planned_bands(campaign: Campaign) -> set[str]:
    """Return the ultraviolet bands that the campaign's plan asks for."""
    return set(campaign.conditions.exclude(band="").values_list("band", flat=True))


def read_reflectance(
    file: File,
    weighting: Weighting,
    *,
    series: str = "",
    value_unit: str = "",
    axis_unit: str = "",
    bands: Collection[str] = (),
) -> Reading:
    """Read one series of the file, or raise a `ValidationError` that names field and cause.

    A spectrum outside the weighting's range is refused, unless it reaches into one of the `bands`.
    """
    given = {"value_unit": value_unit, "axis_unit": axis_unit}
    units = {name: unit for name, unit in given.items() if unit}
    try:
        parsed = file.parse(units)
        chosen = _select(parsed, series)
        warnings = (*parsed.warnings, *chosen.warnings, *as_reflectance(chosen, file.name))
    except ReadError as error:
        raise ValidationError({"file": str(error)}) from error
    if chosen.open_questions:
        raise ValidationError({q.field: f"{file.name}: {q.text}" for q in chosen.open_questions})
    reading = Reading(file, parsed.format, chosen, units, warnings, bands=bands)
    require_sunlight(reading, weighting)
    return reading


def require_sunlight(reading: Reading, weighting: Weighting) -> None:
    """Raise `ValidationError` if a full spectrum can be weighted in neither the range nor a band.

    The uploader thus learns of it at once, and not from a job that fails later.
    """
    series = reading.series
    in_bands_nm = [np.arange(*ends) for band, ends in BANDS_NM.items() if band in reading.bands]
    if is_discrete(series.wavelength_nm) or any(
        covers(series.wavelength_nm, each).any() for each in in_bands_nm
    ):
        return
    try:
        solar_weighted(series.wavelength_nm, series.value, weighting)
    except InputError as error:
        raise ValidationError({"file": f"{reading.file.name}: {error}"}) from error


def _select(parsed: SpectrumFile, name: str) -> Series:
    try:
        return parsed.select(name)
    except ReadError as error:
        raise ValidationError({"series": str(error)}) from error
