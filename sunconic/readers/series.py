"""What reading a file gives."""

from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError

Quantity = Literal["reflectance", "transmittance", "absorbance", "counts", "unknown"]
AxisUnit = Literal["nm", "um", "angstrom", "1/cm"]
Polarisation = Literal["s", "p", "unpolarised"]

TAKEN_AS_REFLECTANCE = "The file labels this series as transmittance. It is taken as reflectance."
_ALIKE_ANGLES = 2.0  # degrees or mrad: a sphere's 8° stands for a bench's 10°


@dataclass(frozen=True)
class Metadata:
    """What the file says of itself; None where it is silent."""

    instrument: str | None = None
    measured_on: date | None = None
    incidence_deg: float | None = None
    acceptance_mrad: float | None = None
    polarisation: Polarisation | None = None

    def updated(self, other: "Metadata") -> "Metadata":
        """With whatever the other one knows in place of its own."""
        return replace(
            self, **{key: value for key, value in vars(other).items() if value is not None}
        )


@dataclass(frozen=True)
class OpenQuestion:
    """What the file leaves open. `field` is the keyword of `read` that answers it."""

    field: Literal["value_unit", "axis_unit"]
    text: str


@dataclass(frozen=True, eq=False)
class Series:
    """One spectrum. Percent has become fractions; absorbance and counts are as in the file."""

    name: str
    quantity: Quantity
    """As the file labels it, which is not always what was measured."""
    wavelength_nm: FloatArray = field(repr=False)
    """Strictly ascending."""
    value: FloatArray = field(repr=False)
    warnings: tuple[str, ...] = ()
    open_questions: tuple[OpenQuestion, ...] = ()
    """Each has been answered by the best guess, and stands among the warnings too."""
    metadata: Metadata = field(default_factory=Metadata)
    title: str = ""
    """The line of text over its table, if there is one."""


@dataclass(frozen=True, eq=False)
class SpectrumFile:
    format: str
    series: tuple[Series, ...]
    warnings: tuple[str, ...] = ()
    """On the file as a whole. Each series has its own besides."""
    name: str = ""

    def select(self, name: str | int | None = None) -> Series:
        """The series of this name or number (from 1), or with None the only one."""
        wanted = "" if name is None else str(name).strip()
        if not wanted and len(self.series) == 1:
            return self.series[0]
        for series in self.series:
            if series.name.casefold() == wanted.casefold():
                return series
        for number, series in enumerate(self.series, start=1):
            if str(number) == wanted:
                return series
        choices = [f'{n} "{series.name}"' for n, series in enumerate(self.series[:30], start=1)]
        more = f" and {len(self.series) - 30} more" if len(self.series) > 30 else ""
        fault = f'it has no series "{wanted}"' if wanted else f"it has {len(self.series)} series"
        raise ReadError(
            f"{fault}. Choose by name or number: {', '.join(choices)}{more}.", self.name
        )


def contradictions(
    series: Series, incidence_deg: float, acceptance_mrad: float | None = None
) -> tuple[str, ...]:
    """The warnings for taking the series as unpolarised, and as measured at these angles."""
    stated = series.metadata
    angles = [
        (stated.incidence_deg, incidence_deg, "°"),
        (stated.acceptance_mrad, acceptance_mrad, " mrad"),
    ]
    warnings = [
        f"It states {own:g}{unit}, but is taken as measured at {given:g}{unit}."
        for own, given, unit in angles
        if own is not None and given is not None and abs(own - given) > _ALIKE_ANGLES
    ]
    if stated.polarisation in ("s", "p"):
        warnings.append("It is polarised, but is taken as unpolarised.")
    return tuple(warnings)


def as_reflectance(series: Series, file_name: str) -> tuple[str, ...]:
    """The warnings for taking the series as reflectance. Absorbance and counts are refused."""
    if series.quantity in ("absorbance", "counts"):
        raise ReadError(
            f'series "{series.name}" holds {series.quantity}, not reflectance. '
            "Export it from the instrument as %R.",
            file_name,
        )
    if series.quantity == "transmittance":
        return (TAKEN_AS_REFLECTANCE,)
    return ()
