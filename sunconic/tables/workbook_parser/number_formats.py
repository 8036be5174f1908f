"""Excel's number formats (ECMA-376), as far as they concern percent."""

import operator
import re
from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import NamedTuple

_BUILT_IN = {9: "0%", 10: "0.00%", 67: "t0%", 68: "t0.00%"}
_COMPARISONS = {
    "<=": operator.le, ">=": operator.ge, "<>": operator.ne,
    "<": operator.lt, ">": operator.gt, "=": operator.eq,
}  # fmt: skip
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?) *\]")
# Quoted text, an escaped character, padding, and a colour or locale.
_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[[^\]<>=]*\]')


class _Section(NamedTuple):
    compare: Callable[[float, float], bool] | None
    bound: float
    percent: bool


def styles_with_percent_sign(
    format_ids: Iterable[int], custom_codes: Mapping[int, str]
) -> dict[int, str]:
    """Return, by the style's index, each code that holds a percent sign, even a literal one."""
    codes = {**_BUILT_IN, **custom_codes}
    return {style: codes[key] for style, key in enumerate(format_ids) if "%" in codes.get(key, "")}


def shows_percent(code: str, value: float) -> bool:
    """Return whether this number format shows the value multiplied by 100."""
    sections = _sections(code)
    for compare, bound, percent in sections:
        if compare is None or compare(value, bound):
            return percent
    return any(section.percent for section in sections)


@cache
def _sections(code: str) -> list[_Section]:
    """Return the sections that show a number, in the order in which they are tried.

    One that shows only text, as the last of `0%;-0%;"none"` does, says nothing of the unit.
    """
    texts = _DECORATION.sub("", code).split(";")[:3]
    sections = []
    for index, text in enumerate(texts):
        if not re.search(r"[0#?]|general", _CONDITION.sub("", text), re.IGNORECASE):
            continue
        if condition := _CONDITION.search(text):
            sections.append(_Section(_COMPARISONS[condition[1]], float(condition[2]), "%" in text))
        elif _CONDITION.search(code):
            sections.append(_Section(None, 0, "%" in text))
        else:  # the sections for negative numbers and for zero are exceptions to the first
            sections.insert(0, _Section((None, operator.lt, operator.eq)[index], 0, "%" in text))
    return sections
