"""A cell of a table: the labs' values for one sample under one condition."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sunconic.interlab.comparison import Comparison, compare
from sunconic.interlab.table_units import oversize_warnings
from sunconic.interlab.values import LabValue


@dataclass(frozen=True)
class Cell:
    """The labs' values for one sample under one condition. `CellComparison` explains the fields."""

    sample: str | None
    quantity: str | None
    incidence_deg: float | None
    acceptance_mrad: float | None
    wavelength_nm: float | None
    band: str | None
    labels: dict[str, str]
    unit: str
    values: tuple[LabValue, ...]

    @property
    def name(self) -> str:
        """What the table says of the sample and the condition, or an empty string."""
        numbers = {
            "°": self.incidence_deg,
            " mrad": self.acceptance_mrad,
            " nm": self.wavelength_nm,
        }
        parts = [
            self.sample,
            self.quantity and self.quantity.replace("_", "-"),
            *(f"{number:g}{unit}" for unit, number in numbers.items() if number is not None),
            self.band and self.band.upper(),
            *(f"{heading} {entry or 'not given'}" for heading, entry in self.labels.items()),
        ]
        return ", ".join(filter(None, parts))


def with_name(cell: Cell, warnings: Iterable[str]) -> list[str]:
    """Return warnings on a cell with its name before each, to stand among other cells'."""
    return [f"{cell.name or 'Unnamed'}: {warning}" for warning in warnings]


@dataclass(frozen=True)
class CellComparison(Cell):
    """One sample under one condition, and the comparison of the labs' values for it.

    `compare_cells` returns one for each cell of a table. What the table does not say is None.

    Attributes
    ----------
    sample : str or None
        The sample's name.
    quantity : str or None
        "hemispherical", "sun_conic" or "specular".
    incidence_deg : float or None
        Incidence angle. [degrees]
    acceptance_mrad : float or None
        Acceptance half-angle. [mrad]
    wavelength_nm : float or None
        The wavelength of values that are not weighted. [nm]
    band : str or None
        "uv", "uva" or "uvb", for values that are weighted over the ultraviolet.
    labels : dict of str to str
        The cell's entry in each other column that tells a lab's rows apart, by its heading, such
        as ``{"exposure": "aged"}``. Mostly empty.
    unit : str
        The unit of the values as the table writes it, or an empty string.
    values : tuple of LabValue
        Each lab's mean, with its standard uncertainty (k = 1). Pass them to `compare` to give this
        cell a reference value or a sigma_pt of its own.
    comparison : Comparison
        The assigned value and each lab's scores.
    name : str
        The sample and the condition in words, such as "glass, sun-conic, 10°, 15 mrad".

    Examples
    --------
    >>> import sunconic
    >>> table = b"lab,sample,AOI,value\\nA,glass,30,94.0\\nB,glass,30,94.2"
    >>> (cell,) = sunconic.compare_cells(table)
    >>> cell.name, round(cell.comparison.assigned_value, 6)
    ('glass, 30°', 94.1)
    """

    comparison: Comparison


def compare_each(
    cells: Sequence[Cell], *, sigma_pt: float | None = None, **options: Any
) -> tuple[list[CellComparison], list[str]]:
    """Compare the labs in each cell, with the options of `compare`. Return the warnings too."""
    compared = []
    warnings: list[str] = []
    for cell in cells:
        comparison = compare(cell.values, sigma_pt=sigma_pt, **options)
        doubts = oversize_warnings(cell.values, "A sigma_pt", sigma_pt) if sigma_pt else []
        comparison = replace(comparison, warnings=(*comparison.warnings, *doubts))
        compared.append(CellComparison(**vars(cell), comparison=comparison))
        warnings += with_name(cell, comparison.warnings) if len(cells) > 1 else comparison.warnings
    return compared, warnings
