"""Display units for a cell's numbers. Stored values are fractions, or plain coefficients."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Unit:
    factor: float
    decimals: int
    of_value: str
    """The unit symbol of a value. Empty for a plain number."""
    of_difference: str

    def scaled(self, number: float | None) -> float:
        """Return a stored number in this unit. None becomes NaN, which a chart leaves out."""
        return math.nan if number is None else self.factor * number

    def value_heading(self, words: str) -> str:
        return f"{words}, {self.of_value}" if self.of_value else words

    def difference_heading(self, words: str) -> str:
        return f"{words}, {self.of_difference}" if self.of_difference else words


PERCENT = Unit(100, 2, "%", "%-p")
COEFFICIENT = Unit(1, 4, "", "")
