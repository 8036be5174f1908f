"""The numbers in a series' path and heading that could be an angle, and that nothing explains."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from sunconic.readers.names import ANGLES, LAST_PLAIN_REPLICATE, Expected, file_stem, other_words

_BELOW = {"incidence_deg": 90, "acceptance_mrad": 120}  # the widest cones in use have 107 mrad
_FIGURE = r"\d+(?:\.\d+)?"
_REPLICATE = r"\b(?:(?:rep(?:licate|eat)?|run|spot|pos) ?\d+|r0*\d)\b"  # R45 may be an angle
_LABEL = re.compile(r"([^\W\d_]{3,})\d+[A-OQRT-Z](?![^\W_])")  # California10D; S and P polarise
_HARMLESS = (
    # an amount of something else
    rf"{_FIGURE}(?: ?(?:%|(?:° ?|deg ?)[cf]\b|(?:[nuµμmc]m|ms|sec|min|hrs?|hours?|days?|weeks?"
    r"|months?|years?|cycles?|scans|pts|points|inch|percent|pct)\b)|[ckx]\b)",
    # what counts things, or an instrument's model
    r"\b(?:no|nr|id|lab|lot|batch|round|day|week|cycle|specimen|piece|coupon|column|series|version"
    r"|copy|cary|lambda|vertex|tensor) ?\d+\b",
    # a counter only if it is joined to the word: sample_45 may well be at 45 degrees
    r"\b(?:scan|sample|probe|spectrum|meas|measurement|test|file|sheet|tabelle|col|rrt|rev|v)\d+\b",
    r"(?<=[^\W\d])0*[1-9](?![\d.])",  # M3, SiO2
    r"(?<![\d.])\d{4,}(?:\.\d+)?",  # 0042
)


@dataclass(frozen=True)
class StrayNumber:
    value: float
    source: str
    """Where it stands: file name, column title or folder name."""
    could_be: tuple[str, ...]
    """Any of incidence_deg and acceptance_mrad."""


def stray_numbers(
    path: str, heading: str, described: Mapping[str, Any], expected: Expected
) -> Iterator[StrayNumber]:
    """Yield the numbers that could be an angle, and are not among the `described` fields' values.

    Dates, labels, counters, amounts with another unit and one small whole number are passed over.
    """
    file = PurePosixPath(path)
    texts = [
        ("file name", file_stem(file.name)),
        ("column title", heading.replace(path, " ").replace(file.name, " ")),
        *(("folder name", folder) for folder in reversed(file.parent.parts)),
    ]
    for source, text in texts:
        if not any(map(str.isdigit, text)):
            continue
        stray = list(_numbers(text, source, expected))
        for name in (*ANGLES, "replicate", "specimen"):
            same = (each for each in stray if _is_value_of(each, name, described.get(name)))
            if placed := next(same, None):
                stray.remove(placed)
        is_replicate = len(stray) == 1 and stray[0].value in range(1, LAST_PLAIN_REPLICATE + 1)
        if not is_replicate or len(stray[0].could_be) == 1 or re.search(_REPLICATE, _spaced(text)):
            yield from stray


def _numbers(text: str, source: str, expected: Expected) -> Iterator[StrayNumber]:
    text = re.sub(r"#\s?\d+", " ", text)
    # After a sample's code, as in glass30D, the number is no part of a name.
    codes = {code.casefold() for code in expected.samples}
    text = _LABEL.sub(lambda label: label[0] if label[1].casefold() in codes else " ", text)
    text = re.sub(r"\((\d\d+)\)", r" \1 ", text)  # too high for a file manager's copy
    words = other_words(re.sub(r"(?<=\d)[,p](?=\d)", ".", text), expected)
    for name, rule in ANGLES.items():
        for before, after in re.findall(rule, words):
            yield StrayNumber(float(before or after), source, (name,))
        words = re.sub(rule, " ", words)
    for figure in re.findall(_FIGURE, re.sub("|".join([_REPLICATE, *_HARMLESS]), " ", words)):
        if could_be := tuple(name for name, limit in _BELOW.items() if float(figure) < limit):
            yield StrayNumber(float(figure), source, could_be)


def _is_value_of(number: StrayNumber, name: str, value: Any) -> bool:
    if name in ANGLES:
        return name in number.could_be and number.value == value
    if name == "replicate" and number.value > LAST_PLAIN_REPLICATE:
        return False
    return len(number.could_be) > 1 and f"{number.value:g}" == str(value).lstrip("0")


def _spaced(text: str) -> str:
    return text.lower().replace("_", " ")
