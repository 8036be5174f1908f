"""The numbers in a cell of results, such as 94.1, 94,1 % or 94.1 ± 0.3."""

import re
from dataclasses import dataclass
from functools import lru_cache

from sunconic.tables.cells import PLUS_MINUS, Kind, parse_number, parse_numbers
from sunconic.tables.percent import ValueUnit

_NO_READING = re.compile(r"(?i)n\.? ?[dm]\.?|not (measured|available|reported)|missing|[x/?.]")


@dataclass(frozen=True)
class Number:
    """A number as it is written, before its unit is settled."""

    amount: float
    has_percent_sign: bool
    is_shown_as_percent: bool = False
    """Whether a workbook shows it as percent, and so holds 95.5 % as 0.955."""

    @property
    def unit(self) -> ValueUnit | None:
        """The unit that its own cell gives it, whatever a heading says."""
        if self.has_percent_sign:
            return "percent"
        return "fraction" if self.is_shown_as_percent else None


def is_blank(cell: str) -> bool:
    """Whether a cell is empty, or says that there is no reading, as "n/a" and "-" do."""
    if not cell or _NO_READING.fullmatch(cell):
        return True
    return not cell[0].isdecimal() and parse_numbers([cell])[1][0] == Kind.MISSING


def is_number(cell: str) -> bool:
    return bool(cell) and read_numbers(cell) is not None


@lru_cache(maxsize=4096)
def read_numbers(cell: str) -> tuple[Number, Number | None] | None:
    """Return a cell's value and the uncertainty after its ±, or None if it holds anything else."""
    if cell.endswith(("nm", "°")):
        return None
    texts = [part.strip(" ()") for part in PLUS_MINUS.split(re.sub(r"\) ?%$", "%", cell))]
    if len(texts) == 2 and not texts[0]:
        del texts[0]
    amounts = [amount for text in texts if (amount := parse_number(text)) is not None]
    if len(amounts) != len(texts) or len(texts) > 2 or (len(texts) == 1 and "(" in cell):
        return None
    if len(texts) == 1:
        return Number(amounts[0], "%" in cell), None
    # In "0.941 ± 0.3 %" the sign belongs to the uncertainty alone.
    percent = "%" in texts[0] or ("%" in cell and amounts[0] > 1)
    return Number(amounts[0], percent), Number(amounts[1], "%" in cell)
