"""Readings as a table writes them, before their unit is settled."""

from collections.abc import Sequence
from dataclasses import dataclass

from sunconic.errors import ReadError
from sunconic.results_table.headings import Heading
from sunconic.results_table.numbers import Number
from sunconic.results_table.settings import Facts
from sunconic.tables import Sheet
from sunconic.tables.percent import ValueUnit
from sunconic.tables.uncertainties import Expansion

_DARK_BELOW_NM = 400  # silver reflects next to nothing near 320 nm


@dataclass(frozen=True, eq=False)
class Reading:
    sheet: Sheet
    row: int
    facts: Facts
    value: Number
    stated_unit: ValueUnit | None
    uncertainty: Number | None
    uncertainty_unit: ValueUnit | None
    uncertainty_is_relative: bool
    coverage_factor: float | None
    expansion: Expansion
    uncertainty_heading: Heading | None
    """The heading or label that its uncertainty stands under, unless that is in its own cell."""
    unit_text: str = ""
    """Its unit as the table writes it, such as "%" or "mg/kg"."""

    @property
    def takes_factor_from_coverage(self) -> bool:
        """Whether its uncertainty is stated at 95 %, without the factor."""
        return bool(self.uncertainty) and not self.coverage_factor and self.expansion == "95 %"

    @property
    def weighting(self) -> Facts:
        """What is stated of its solar weighting. A range is not about a wavelength or a band."""
        is_narrow = self.facts.get("wavelength_nm") or self.facts.get("band")
        is_stated = not is_narrow and not self.facts.keys().isdisjoint({"band", "range_nm"})
        range_nm = self.facts.get("range_nm") if is_stated else None
        return {"is_stated_solar": is_stated, "range_nm": range_nm}

    @property
    def line(self) -> int:
        return self.row + self.sheet.first_line

    @property
    def may_be_dark(self) -> bool:
        wavelength_nm = self.facts.get("wavelength_nm") or _DARK_BELOW_NM
        return bool(self.facts.get("band")) or wavelength_nm < _DARK_BELOW_NM

    @property
    def owner(self) -> frozenset[tuple[str, object]]:
        """Its key without any setting."""
        return self.key(*self.facts.keys() - {"lab", "sample", "specimen"})

    def key(self, *without: str) -> frozenset[tuple[str, object]]:
        """Return what its replicates have in common, leaving out some fields."""
        return frozenset(
            item
            for item in self.facts.items()
            if item[1] not in (None, "") and item[0] not in (*without, "range_nm")
        )

    def positive_uncertainty(self) -> Number | None:
        """Return its uncertainty, if it has one. Raise if that is not above 0."""
        if self.uncertainty and (amount := self.uncertainty.amount) <= 0:
            cause = f"the uncertainty is {amount:g}. Give one above 0, or leave the cell empty."
            raise self.error(cause)
        return self.uncertainty

    def error(self, cause: str) -> ReadError:
        return self.sheet.error(cause, self.row)


def check_ranges(readings: Sequence[Reading]) -> None:
    """Refuse to take values that are weighted over different ranges for replicates."""
    firsts: dict[object, tuple[float, float]] = {}
    for reading in readings:
        own = reading.weighting["range_nm"]
        if own and (first := firsts.setdefault(reading.key(), own)) != own:
            raise reading.error(
                f"one measurement is given from {first[0]:g} to {first[1]:g} nm and from "
                f"{own[0]:g} to {own[1]:g} nm. Keep only one of the ranges."
            )
