"""How a cell's numbers are shown. Stored values are fractions, or plain coefficients."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Unit:
    factor: float
    decimals: int
    of_value: str
    """The symbol, or nothing for a plain number."""
    of_difference: str

    def scaled(self, number: float | None) -> float:
        """For a chart, which leaves out NaN."""
        return math.nan if number is None else self.factor * number

    def value_heading(self, words: str) -> str:
        return f"{words}, {self.of_value}" if self.of_value else words

    def difference_heading(self, words: str) -> str:
        return f"{words}, {self.of_difference}" if self.of_difference else words


PERCENT = Unit(100, 2, "%", "%-p")
COEFFICIENT = Unit(1, 4, "", "")
