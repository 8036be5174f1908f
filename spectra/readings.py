"""The reading of one chosen series from an uploaded file, as reflectance."""

from dataclasses import dataclass

from django.core.exceptions import ValidationError

from spectra.files import File
from spectra.models import ReferenceMirror
from sunconic.checks import data_digest
from sunconic.errors import InputError, ReadError
from sunconic.optics import Weighting, is_discrete, solar_weighted
from sunconic.readers import Series, SpectrumFile, as_reflectance

VALUE_UNITS = [("percent", "Percent"), ("fraction", "Fractions")]
AXIS_UNITS = [("nm", "nm"), ("um", "µm"), ("angstrom", "Å"), ("1/cm", "1/cm")]


@dataclass(frozen=True)
class Reading:
    """A series that is usable as reflectance, and where it came from."""

    file: File
    format: str
    series: Series
    units: dict[str, str]
    """The keywords that `read_bytes` was given."""
    warnings: tuple[str, ...]
    chain: "Chain | None" = None
    """How `series` was made absolute, if it was."""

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
    mirror: ReferenceMirror | None
    steps: tuple[str, ...]


def read_reflectance(
    file: File, weighting: Weighting, *, series: str = "", value_unit: str = "", axis_unit: str = ""
) -> Reading:
    """Read one series of the file, or raise a `ValidationError` that names field and cause."""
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
    require_sunlight(chosen, weighting, file.name)
    return Reading(file, parsed.format, chosen, units, warnings)


def require_sunlight(series: Series, weighting: Weighting, file_name: str) -> None:
    """Raise `ValidationError` if a full spectrum cannot be solar-weighted.

    The uploader thus learns of it at once, and not from a job that fails later.
    """
    if is_discrete(series.wavelength_nm):
        return
    try:
        solar_weighted(series.wavelength_nm, series.value, weighting)
    except InputError as error:
        raise ValidationError({"file": f"{file_name}: {error}"}) from error


def _select(parsed: SpectrumFile, name: str) -> Series:
    try:
        return parsed.select(name)
    except ReadError as error:
        raise ValidationError({"series": str(error)}) from error
