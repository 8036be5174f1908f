"""The results of reading a file: its series, their metadata and the open questions."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError

Quantity = Literal[
    "reflectance", "transmittance", "absorbance", "counts", "absorptance", "emittance", "other",
    "unknown",
]  # fmt: skip
AxisUnit = Literal["nm", "um", "angstrom", "1/cm", "eV"]
Polarisation = Literal["s", "p", "unpolarised"]

MAY_BE_REFLECTANCE: tuple[Quantity, ...] = ("reflectance", "transmittance", "unknown")
AS_IN_FILE: tuple[Quantity, ...] = ("absorbance", "counts", "other")
"""The quantities that are no share of the incident light, and so are never made fractions."""
TAKEN_AS_REFLECTANCE = "The file labels this series as transmittance. It is taken as reflectance."
_ALIKE_ANGLES = 2.0  # degrees or mrad: a sphere's 8° stands for a bench's 10°


@dataclass(frozen=True)
class Metadata:
    """The conditions of a measurement, as far as its file states them.

    Each field is None where the file does not state it.

    Attributes
    ----------
    instrument : str or None
        The instrument's model or serial number.
    measured_on : datetime.date or None
        The date of the measurement. Also None if its day and month could be swapped.
    incidence_deg : float or None
        Incidence angle. [degrees]
    acceptance_mrad : float or None
        Acceptance angle, which Sunconic takes as a half-angle. [mrad]
    polarisation : {"s", "p", "unpolarised"} or None
        The polarisation of the light.

    Examples
    --------
    The column is headed "R at 30 deg (%)".

    >>> import sunconic
    >>> metadata = sunconic.read("spectra.csv").select(2).metadata
    >>> metadata.incidence_deg, metadata.acceptance_mrad
    (30.0, None)
    """

    instrument: str | None = None
    measured_on: date | None = None
    incidence_deg: float | None = None
    acceptance_mrad: float | None = None
    polarisation: Polarisation | None = None

    def updated(self, other: Metadata) -> Metadata:
        """Return a copy with the fields that another `Metadata` states in place of these.

        Parameters
        ----------
        other : Metadata
            The fields to take over. Those that are None are ignored.

        Returns
        -------
        Metadata
            The merged fields.
        """
        return replace(
            self, **{key: value for key, value in vars(other).items() if value is not None}
        )


@dataclass(frozen=True)
class OpenQuestion:
    """A unit that a file leaves ambiguous, and that `read` had to guess.

    Attributes
    ----------
    field : {"value_unit", "axis_unit"}
        The keyword of `read` that answers the question.
    text : str
        Sentences that say what is ambiguous and how it was read.

    Examples
    --------
    Values near 2 are too high for fractions, and too low to be surely percent.

    >>> import sunconic
    >>> dark = b"wavelength_nm,sample\\n500,2.1\\n600,2.3\\n"
    >>> [question.field for question in sunconic.read(dark).select().open_questions]
    ['value_unit']
    >>> sunconic.read(dark, value_unit="percent").select().open_questions
    ()
    """

    field: Literal["value_unit", "axis_unit"]
    text: str


@dataclass(frozen=True, eq=False)
class Series:
    """One spectrum from a file, as `SpectrumFile.select` returns it.

    Attributes
    ----------
    name : str
        The series' name, unique within its file. It is the file's name if the file gives no other.
    quantity : str
        The quantity as the file labels it: "reflectance", "transmittance", "absorptance",
        "emittance", "absorbance", "counts", "other" (such as an ellipsometer's angles), or
        "unknown" if it has no label. The label is not always what was measured: instruments often
        label reflectance as %T. Values whose median is above 300 are taken as counts.
    wavelength_nm : numpy.ndarray
        The wavelengths, strictly ascending, whatever the unit of the file's axis. [nm]
    value : numpy.ndarray
        The value at each wavelength, as a fraction; absorbance, counts and "other" are as in the
        file. Missing points are dropped, repeated wavelengths averaged, and values outside 0 to 1
        kept.
    warnings : tuple of str
        Sentences on what was assumed or left out in this series.
    open_questions : tuple of OpenQuestion
        The units that were ambiguous. Each has been answered by the best guess, and its text is
        among the warnings too.
    metadata : Metadata
        The instrument, date, angles and polarisation that the file states.
    title : str
        The line of text above the series' table. Empty if there is none.
    names : mapping of str to str
        What the table says of the series under the headings "sample", "specimen", "quantity" and
        "replicate", as far as it has them.

    Examples
    --------
    The file gives 3.9077 %R at 320 nm.

    >>> import sunconic
    >>> series = sunconic.read("sphere.csv").select()
    >>> series.quantity, float(series.wavelength_nm[0]), round(float(series.value[0]), 6)
    ('reflectance', 320.0, 0.039077)
    """

    name: str
    quantity: Quantity
    wavelength_nm: FloatArray = field(repr=False)
    value: FloatArray = field(repr=False)
    warnings: tuple[str, ...] = ()
    open_questions: tuple[OpenQuestion, ...] = ()
    metadata: Metadata = field(default_factory=Metadata)
    title: str = ""
    names: Mapping[str, str] = field(default_factory=dict)

    @property
    def may_be_reflectance(self) -> bool:
        """Whether the series can be weighed: its label is reflectance, %T, or none."""
        return self.quantity in MAY_BE_REFLECTANCE


@dataclass(frozen=True, eq=False)
class SpectrumFile:
    """The spectra of one file, as `read` returns them.

    Attributes
    ----------
    format : str
        The format that was recognised, such as "table", "workbook", "perkinelmer-sp" or "zip".
    series : tuple of Series
        The spectra; `read` gives at least one.
    warnings : tuple of str
        Sentences on the file as a whole. Each series has its own warnings besides.
    name : str
        The file's name or path, for messages; or a description, such as "the DataFrame".

    Examples
    --------
    >>> import sunconic
    >>> file = sunconic.read("spectra.csv")
    >>> file.format, len(file.series)
    ('table', 4)
    >>> file.select(2).name
    'R at 30 deg (%)'
    """

    format: str
    series: tuple[Series, ...]
    warnings: tuple[str, ...] = ()
    name: str = ""

    def select(self, name: str | int | None = None) -> Series:
        """Return one series, chosen by its name or its number.

        Parameters
        ----------
        name : str or int, optional
            The series' name, in any letter case, or its number counted from 1. Names are tried
            first, even for an int. None, the default, selects the file's only series.

        Returns
        -------
        Series
            The series. Its `warnings` do not include the file's.

        Raises
        ------
        ReadError
            If there is no such series, or the file has several and none is named. The message lists
            the choices.
        """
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
    """Return warnings if the series states a polarisation, or angles other than these."""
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
    """Return the warnings for taking the series as reflectance, or refuse it if it cannot be."""
    if not series.may_be_reflectance:
        held = "another quantity" if series.quantity == "other" else series.quantity
        raise ReadError(
            f'series "{series.name}" holds {held}, not reflectance. '
            "Export it from the instrument as %R.",
            file_name,
        )
    if series.quantity == "transmittance":
        return (TAKEN_AS_REFLECTANCE,)
    return ()
