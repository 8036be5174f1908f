"""A table of labs' values, as a coordinator types it."""

import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError, ReadError
from sunconic.interlab.estimators import scaled_mad
from sunconic.interlab.values import LabValue
from sunconic.tables import Columns, File, load, read_columns
from sunconic.tables.percent import stated_unit, stray_unit_warnings
from sunconic.tables.uncertainties import UNCERTAINTY_HEADINGS, made_standard

REQUIRED = {
    "lab": ("lab", "laboratory", "participant", "lab code", "lab name", "lab id"),
    "value": ("value", "result", "reflectance"),
}
LARGEST_UNCERTAINTY_RATIO = 9.5  # just short of a misplaced decimal mark
_INVISIBLE = re.compile(r"\x1b\[[\d;]*m|[\0-\x08\x0e-\x1b\x7f\u200b\ufeff]")


@dataclass(frozen=True)
class LabTable:
    values: tuple[LabValue, ...]
    unit: str
    """The unit that the heading of the values states, or empty."""
    warnings: tuple[str, ...]


def read_lab_table(file: File, name: str = "") -> LabTable:
    """Read the columns `lab`, `value` and, if present, `uncertainty`, in the table's own unit.

    A repeated lab means replicates. The uncertainty is standard, unless its heading or a column
    gives a coverage factor k. `name` is the file's, for messages.
    """
    data, name = load(file, name)
    columns = read_columns(data, name, REQUIRED, UNCERTAINTY_HEADINGS)
    results = columns.numbers("value", allow_blank=True)
    uncertainties, warnings = _standard_uncertainties(columns, name)
    rows: dict[str, list[int]] = {}
    labs = [" ".join(_INVISIBLE.sub("", text).split()) for text in columns.texts("lab")]
    for row, (lab, line) in enumerate(zip(labs, columns.lines, strict=True)):
        if np.isnan(results[row]):
            warnings.append(f"Line {line} has no value and was left out.")
        elif not lab:
            raise ReadError("the lab is missing. Name it on each of its rows.", name, line)
        else:
            rows.setdefault(lab.casefold(), []).append(row)
    if not rows:
        raise ReadError("no row has a value.", name)

    values = []
    for own in rows.values():
        if len(spellings := dict.fromkeys(labs[row] for row in own)) > 1:
            warnings.append(f"{' and '.join(spellings)} were taken for one lab.")
        stated = [u for u in uncertainties[own] if not np.isnan(u)]
        uncertainty = statistics.fmean(stated) if stated else None
        try:
            values.append(LabValue.from_replicates(labs[own[0]], results[own], uncertainty))
        except InputError as error:
            raise ReadError(f"{error}.", name, columns.lines[own[0]]) from None
    warnings += stray_unit_warnings(results, columns.lines)
    if stated := [value.standard_uncertainty for value in values if value.standard_uncertainty]:
        warnings += oversize_warnings(values, "An uncertainty", max(stated))
        warnings += _unlike_the_others(values)
    return LabTable(tuple(values), columns.unit("value"), (*columns.warnings, *warnings))


def oversize_warnings(values: Sequence[LabValue], what: str, size: float) -> list[str]:
    """Return a warning if `size` is so large beside the values that its unit may differ.

    Percentage points beside fractions would let every lab pass.
    """
    x = np.array([value.value for value in values])
    usual = float(np.median(x))
    if size < abs(usual) / 10 or size <= 10 * scaled_mad(x):
        return []
    return [f"{what} of {size:g} is large beside values near {usual:g}: is it in the same unit?"]


def _unlike_the_others(values: Sequence[LabValue]) -> list[str]:
    """Return a warning for each lab whose uncertainty is far below or above the labs' median.

    A table may be in any unit, so the other labs are all that says what is usual.
    """
    stated = {value.lab: u for value in values if (u := value.standard_uncertainty)}
    usual = statistics.median(stated.values())
    return [
        f"The uncertainty of {lab}, {u:g}, is far {'below' if u < usual else 'above'} the labs' "
        f"median of {usual:g}. Check its unit and its decimal mark."
        for lab, u in stated.items()
        if len(stated) > 2 and max(u / usual, usual / u) > LARGEST_UNCERTAINTY_RATIO
    ]


def _standard_uncertainties(columns: Columns, name: str) -> tuple[FloatArray, list[str]]:
    if "uncertainty" not in columns:
        return np.full(len(columns), np.nan), []
    heading = columns.heading("uncertainty")
    if {stated_unit(heading), stated_unit(columns.heading("value"))} == {"percent", "fraction"}:
        raise ReadError("give the values and their uncertainties in the same unit.", name)
    stated = columns.numbers("uncertainty", allow_blank=True)
    for row in np.flatnonzero(stated <= 0)[:1]:
        cause = f"the uncertainty is {stated[row]:g}. Give one above 0, or leave the cell empty."
        raise ReadError(cause, name, columns.lines[row])
    return made_standard(stated, columns, name)
