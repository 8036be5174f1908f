"""Telling a formula whose result is 0 from one that was never calculated.

XlsxWriter stores 0 for every formula, and LibreOffice keeps that 0 when it saves the file again.
Plain arithmetic is therefore tried here, but only as a test: its result is never used as a value.
"""

import ast
import operator
import re
from collections import defaultdict
from collections.abc import Callable

from .worksheet import REFERENCE, Worksheet, place_of

_OPERATORS: dict[type[ast.operator], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_CALL = re.compile(r"(AVERAGE|SUM)\(([A-Z]+\d+):([A-Z]+\d+)\)")
_ROUNDING_ERROR = 1e-9
_MOST_TRIED = 20


class Formulas:
    """A sheet's formulas, grouped by their text without its references, as when filled down.

    `flagged` is whether the workbook asks to be calculated when it is opened.
    """

    def __init__(self, sheet: Worksheet, *, flagged: bool) -> None:
        self._sheet, self._flagged = sheet, flagged
        self._zeros: dict[tuple[int, int], str] = {}
        self._calculated: set[str] = set()

    def add(self, places: list[tuple[int, int]], text: str) -> None:
        """Note a formula with a stored result. An array formula fills several places."""
        rows = self._sheet.rows
        if all(self._sheet.holds(row, column) and rows[row][column] == 0 for row, column in places):
            self._zeros |= dict.fromkeys(places, text)
        else:
            self._calculated.add(REFERENCE.sub("", text))

    def drop_uncalculated(self) -> None:
        """Drop the zeros that are shown to be wrong, and the untested ones if there is cause."""
        groups = defaultdict(list)
        for place, text in self._zeros.items():
            if (shape := REFERENCE.sub("", text)) not in self._calculated:
                groups[shape].append(place)
        verdicts = [(places, self._are_zero(places)) for places in groups.values()]
        in_doubt = self._flagged or any(verdict is False for _, verdict in verdicts)
        for places, verdict in verdicts:
            if in_doubt and not verdict:
                for place in places:
                    self._sheet.drop_formula(*place)

    def _are_zero(self, places: list[tuple[int, int]]) -> bool | None:
        """Return whether these formulas truly give 0, or None if that cannot be told."""
        tried = places if self._flagged else places[:_MOST_TRIED]
        try:
            return all(abs(self._result(self._zeros[place])) < _ROUNDING_ERROR for place in tried)
        except ValueError, SyntaxError, ArithmeticError, RecursionError:
            return None

    def _result(self, text: str) -> float:
        plain = _CALL.sub(lambda call: repr(self._call(*call.groups())), text.replace("$", ""))
        if not re.fullmatch(r"[\w.+\-*/() ]{1,200}", plain):
            raise ValueError(text)
        return self._value(ast.parse(plain.strip(), mode="eval").body)

    def _call(self, function: str, first: str, last: str) -> float:
        cells = self._sheet.places_between(first, last)
        total = sum(self._number(*place) for place in cells)
        return total if function == "SUM" else total / len(cells)

    def _value(self, node: ast.expr) -> float:
        match node:
            case ast.Constant(int(number) | float(number)):
                return float(number)
            case ast.Name(name) if REFERENCE.fullmatch(name):
                return self._number(*place_of(name))
            case ast.UnaryOp(ast.USub(), operand):
                return -self._value(operand)
            case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
                return _OPERATORS[type(sign)](self._value(left), self._value(right))
        raise ValueError("not plain arithmetic")

    def _number(self, row: int, column: int) -> float:
        value = self._sheet.rows[row][column] if self._sheet.holds(row, column) else ""
        if (row, column) in self._zeros or not isinstance(value, int | float):
            raise ValueError("no number to rely on")
        return value
