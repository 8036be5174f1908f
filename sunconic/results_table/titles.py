"""What the lines around a table say of all its readings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from sunconic.results_table.blocks import Block
from sunconic.results_table.headings import read_heading
from sunconic.results_table.ranges import weighted_range
from sunconic.results_table.settings import (
    SOLAR,
    Facts,
    solar_weighting_in,
    take_setting,
    wavelengths_in,
)
from sunconic.tables.percent import ValueUnit
from sunconic.tables.uncertainties import Expansion, stated_coverage_factor, stated_expansion

_UNIT = re.compile(r"(?i)(?:\bin |[(\[]|units?:? )(%|per ?cent|fractions?)(?![\w-])")
_OF_A_REFERENCE = re.compile(
    r"(?i)\b(?:reference|assigned|certified|consensus|target|true) value|\bkcrv"
    r"|referenzwert|sollwert|^\W*(?:reference|consensus|mean|average)\W+\d"
)


@dataclass
class Titles:
    lines: list[str]
    setting: Facts = field(default_factory=dict)
    unit: ValueUnit | None = None
    coverage_factor: float | None = None
    warnings: list[str] = field(default_factory=list)
    expansion: Expansion = ""

    def note_remark(self, text: str) -> None:
        """Take the coverage factor from a line such as "All uncertainties are for k = 2"."""
        if _OF_A_REFERENCE.search(text):
            return
        if re.search(r"(?i)uncertaint|coverage|±|\bU\b|^\W*k ?=", text):
            self.coverage_factor = self.coverage_factor or stated_coverage_factor(text)
        if re.search(r"(?i)uncertaint|confidence|\bU ?95", text):
            self.expansion = self.expansion or stated_expansion(text)


def read_titles(block: Block, shared: Sequence[str] = ()) -> Titles:
    """Return what a block's title lines and its sheet's name say.

    `shared` are lines at the top of the sheet, which hold wherever the block's own say nothing.
    """
    own, common = _read_lines(title_lines(block)), _read_lines(list(shared))
    return Titles(
        own.lines or common.lines,
        take_setting(block.sheet.name)[0] | common.setting | own.setting | _names(block),
        own.unit or common.unit,
        own.coverage_factor or common.coverage_factor,
        own.warnings,
        own.expansion or common.expansion,
    )


def title_lines(block: Block) -> list[str]:
    return [text for row in block.titles if (text := block.text(row))]


def _read_lines(lines: list[str]) -> Titles:
    titles = Titles(lines)
    stated: dict[str, list[Any]] = {}
    for text in titles.lines:
        titles.note_remark(text)
        if (unit := _UNIT.search(text)) and not re.search(r"(?i)uncertaint|humid", text):
            titles.unit = "fraction" if unit[1].lower().startswith("f") else "percent"
        for key, value in take_setting(text)[0].items():
            stated.setdefault(key, []).append(value)
    titles.setting = {key: values[0] for key, values in stated.items() if len(set(values)) == 1}
    if "range_nm" in stated:
        titles.setting["range_nm"] = weighted_range(stated["range_nm"])
    if not {"wavelength_nm", "band"} <= titles.setting.keys():
        titles.setting.pop("wavelength_nm", None)
        titles.setting.pop("band", None)
        if any(map(solar_weighting_in, lines)):
            titles.setting |= SOLAR
        if mentioned := sorted(set(wavelengths_in(" ; ".join(titles.lines)))):
            listed = ", ".join(f"{wavelength_nm:g}" for wavelength_nm in mentioned)
            titles.warnings.append(
                f"The title mentions {listed} nm, but not as the one wavelength of the table. "
                "Values without a wavelength of their own count as solar-weighted."
            )
    return titles


def sample_named_by(text: str) -> str:
    """Return the sample's name in a heading such as "Glass" or "Sample: glass"."""
    return re.sub(r"(?i)^(sample|material) ?[:,] ?", "", text).strip(": ")


def _names(block: Block) -> Facts:
    """Return the sample that a line such as "Sample: glass" names."""
    for row in block.titles:
        label, _, name = ": ".join(filter(None, block.cells[row])).partition(":")
        if (
            read_heading(label).role == "sample"
            and name.strip(": ")
            and ":" not in name.strip(": ")
        ):
            return {"sample": name.strip(": ")}
    return {}
