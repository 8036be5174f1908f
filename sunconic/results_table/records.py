"""What a table of results holds, whatever its layout. Reflectances are fractions."""

from dataclasses import dataclass
from typing import Literal

from sunconic.reduction.records import Band, Quantity

Layout = Literal["long", "labs", "spots", "samples", "conditions"]
"""A row for each reading, or a column for each lab, spot, sample or condition."""


@dataclass(frozen=True)
class TableResult:
    """One reading. What the table does not say is None or empty."""

    value: float
    line: int | None = None
    lab: str = ""
    sample: str = ""
    specimen: str = ""
    quantity: Quantity | None = None
    incidence_deg: float | None = None
    acceptance_mrad: float | None = None
    wavelength_nm: float | None = None
    band: Band | None = None
    uncertainty: float | None = None
    """As the table states it, at `coverage_factor`."""
    coverage_factor: float | None = None
    is_expanded: bool = False
    """Whether the table calls the uncertainty expanded, with or without its factor."""
    is_stated_solar: bool = False
    """Whether the table says that the value is solar-weighted, or gives its range."""
    range_nm: tuple[float, float] | None = None
    """The wavelengths over which it is weighted."""


@dataclass(frozen=True)
class ResultsTable:
    results: tuple[TableResult, ...]
    """In the table's order. Readings of one lab, sample and setting are replicates."""
    layout: Layout
    value_unit: Literal["percent", "fraction"]
    notes: tuple[str, ...]
    """Sentences on how the table was read, for a person to confirm."""
    warnings: tuple[str, ...]
    """Sentences on what was left out or looks wrong."""
    title: str = ""
    """The first line above the header, if there is one."""
    irradiance: str = ""
    """The solar spectrum that it mentions: direct, global or extraterrestrial."""
    labs_are_guessed: bool = False
    """Whether the sheets' names, or the tables' titles, were taken for the labs."""
