"""A column of uncertainties, which may be standard or expanded."""

import re
from typing import Literal

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import ReadError
from sunconic.tables.columns import Columns

UNCERTAINTY_HEADINGS = {
    "uncertainty": (
        *("standard uncertainty", "uncertainty", "expanded uncertainty", "unc", "u"),
        *("combined standard uncertainty", "combined uncertainty", "measurement uncertainty"),
        *("std uncertainty", "std. uncertainty", "std unc", "unsicherheit", "messunsicherheit"),
        *("standardunsicherheit", "incertidumbre", "incertitude", "incertezza"),
    ),
    "k": ("coverage factor", "k"),
}
_COVERAGE_FACTOR = re.compile(r"\bk\s*=\s*([1-9](?:[.,]\d+)?)|\b([1-3])\s*(?:σ|sigma)", re.I)
_STANDARD = re.compile(r"(?i)\b(standard|std)[-._ ]*(unc|(mess)?uns)|incert\w+[- ](type|típica)")
_AT_95_PERCENT = re.compile(r"(?i)(?<![\d.,])95(?:[.,]\d\d?)?\s*%|\bu[ _(]?95\b")
_CALLED_EXPANDED = re.compile(
    r"(?i:expand[ei]d|\bexp(?:\b|_|unc)|erweitert|[ée]largie|estesa|rozszerzona|\bu ?(?:exp|99))"
    r"|99\S* ?%|\bU(?:\b|_)"
)

Expansion = Literal["", "expanded", "95 %"]


def made_standard(stated: FloatArray, columns: Columns, name: str) -> tuple[FloatArray, list[str]]:
    """Return standard uncertainties, and a note if the stated ones were expanded.

    They are divided by the coverage factor that the heading or a column gives.
    """
    factor = _coverage_factors(columns, name)
    for row in np.flatnonzero((stated > 0) & ~(factor >= 1))[:1].tolist():
        cause = "the uncertainty needs a coverage factor of 1 or more."
        raise ReadError(cause, name, columns.lines[row])
    if not (factor > 1).any():
        return stated, []
    note = "The uncertainties were divided by their coverage factor, to make them standard."
    return stated / np.fmax(factor, 1), [note]


def stated_coverage_factor(text: str) -> float | None:
    """Return the coverage factor that a heading or a remark states, or None."""
    return _written_factor(text) or (1.0 if _STANDARD.search(text) else None)


def stated_expansion(text: str) -> Expansion:
    """Return whether an uncertainty's heading gives a coverage of 95 %, or only calls it expanded.

    A capital U is the symbol of an expanded uncertainty.
    """
    if _AT_95_PERCENT.search(text):
        return "95 %"
    return "expanded" if _CALLED_EXPANDED.search(text) else ""


def _written_factor(text: str) -> float | None:
    given = _COVERAGE_FACTOR.search(text)
    return float((given[1] or given[2]).replace(",", ".")) if given else None


def _coverage_factors(columns: Columns, name: str) -> FloatArray:
    heading = columns.heading("uncertainty")
    if _STANDARD.search(heading):
        return np.ones(len(columns))
    if "k" in columns:
        return columns.numbers("k", allow_blank=True)
    if given := _written_factor(heading):
        return np.full(len(columns), given)
    if stated_expansion(heading):
        raise ReadError(
            f'the column "{heading}" seems to hold expanded uncertainties. Head it '
            '"uncertainty (k=2)" with your coverage factor, or "uncertainty" if they are standard.',
            name,
        )
    return np.ones(len(columns))
