"""The wavelength ranges and the solar spectrum that a table says its values are weighted by."""

import re
from collections.abc import Iterable, Sequence

Range = tuple[float, float]
"""The shortest and the longest wavelength, in nm."""

BANDS: dict[Range, str] = {(280, 400): "uv", (315, 400): "uva", (280, 315): "uvb"}

_END = r"(\d{3,4}(?:\.\d)?|\d[.,]\d{1,3}|\d)"
_UNIT = r"(nm|[µμu]m)"
_TO = r"(-|[–—−…]|to|bis|\.\.+|,)"
_RANGE = re.compile(rf"(?<![\d.]){_END} ?{_UNIT}? ?{_TO} ?{_END}(?!\d)\]? ?{_UNIT}?", re.I)
_BETWEEN = re.compile(r"(?i)\bbetween (\d[\d.,]* ?(?:nm|[µμu]m)?) and (?=\d)")

_SUN = r"(?:g ?173(?:-\d\d)?|am ?1[.,]5|solar|weight\w*|spectrum|irradiance)"
_SPECTRA = {
    name: re.compile(rf"(?i){_SUN}\W+(?:\w+\W+){{0,2}}{name}\b|\b{name}\W+{_SUN}|\b{short}\b")
    for name, short in {
        "direct": r"am ?1[.,]5 ?d",
        "global": r"am ?1[.,]5 ?g",
        "extraterrestrial": "am ?0",
    }.items()
}


def take_ranges(text: str) -> tuple[list[Range], str]:
    """Return the wavelength ranges in a text, and the rest of it.

    Two numbers without a unit, or with a comma between them, count only if they span most of the
    sunlight or a band.
    """
    ranges = []

    def take(match: re.Match[str]) -> str:
        start, first_unit, separator, end, last_unit = match.groups()
        unit = (last_unit or first_unit or "").lower()
        scale = 1 if unit in ("", "nm") else 1000
        start_nm, end_nm = (round(scale * float(n.replace(",", ".")), 6) for n in (start, end))
        is_light = 250 <= start_nm < end_nm <= 4000  # and no layer's thickness
        range_nm = start_nm, end_nm
        if is_wide(range_nm) or range_nm in BANDS or (is_light and unit and separator != ","):
            ranges.append(range_nm)
            return " "
        return match[0]

    rest = _RANGE.sub(take, _BETWEEN.sub(r"\1-", text))
    return ranges, rest if ranges else text


def is_wide(range_nm: Range) -> bool:
    """Whether a range holds most of the sunlight."""
    return 170 <= range_nm[0] <= 450 and 1500 <= range_nm[1] <= 5000


def weighted_range(ranges: Sequence[Range]) -> Range:
    """Return the range that counts, of several that are mentioned.

    Of wide ones it is what they share, since a weighting lies within what was measured.
    """
    if wide := list(filter(is_wide, ranges)):
        return max(start for start, _ in wide), min(end for _, end in wide)
    return min(start for start, _ in ranges), max(end for _, end in ranges)


def stated_irradiance(lines: Iterable[str]) -> str:
    """Return the name of the one solar spectrum that the lines mention, or an empty string."""
    text = " ; ".join(lines)
    named = [name for name, pattern in _SPECTRA.items() if pattern.search(text)]
    return named[0] if len(named) == 1 else ""
