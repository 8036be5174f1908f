"""Parsing of headings and header fields: the axis and its unit, and dates."""

import re
from contextlib import suppress
from datetime import date
from functools import lru_cache

from sunconic.errors import ReadError
from sunconic.readers.quantities import quantity, word
from sunconic.readers.series import AxisUnit
from sunconic.tables.sheet import quoted

_AXIS_UNITS: dict[AxisUnit, re.Pattern[str]] = {
    "1/cm": re.compile(r"cm\s*\^?\(?[-−⁻][1¹]|1\s*/\s*cm|wave\s?num|wellenzahl|波数", re.I),
    "nm": re.compile(word(r"nm|nanomet\w+|нм"), re.I),
    "um": re.compile(word(r"[uµμ]m|micromet\w+|microns?|мкм"), re.I),
    "angstrom": re.compile(word(r"Å|[aå]ngstr\w+") + r"|[(\[]A[)\]]", re.I),
    "eV": re.compile(word(r"ev|electron\s?volts?"), re.I),
}
_WAVELENGTH = re.compile(
    r"wave[\s_]?l|wellenl|longueur|longitud de|lunghezza|golflengte|comprimento"
    r"|波长|波長|파장|длина|^\W*" + word("wave|wl|wvl|lambda|λ"),
    re.I,
)
_UNIT_ALONE = re.compile(
    r"\W*(x\W*)?(nm|nanomet\w+|[uµμ]m|microns?|Å|angstroms?|cm\W+1|1/cm)\W*", re.I
)
_PHOTON_ENERGY = re.compile(r"\D{0,30}(?<![^\W_])ev\W*", re.I)
_OTHER_AXIS = re.compile(
    word("angle|incidence|aoi|deg|theta|time|hour|pixel|[km]?ev|[gt]?hz|frequency|m|mm|s|mrad"),
    re.I,
)
_NO_AXIS = re.compile(word(r"date|year|index|id|no|lab|temp\w*|energy|dni"), re.I)
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"


def axis_unit(label: str) -> AxisUnit | None:
    return next((unit for unit, pattern in _AXIS_UNITS.items() if pattern.search(label)), None)


def stated_axis_unit(field: str, file: str) -> AxisUnit | None:
    """Return the axis unit in a header's unit field, or None. Refuse any other kind of axis."""
    unit = axis_unit(field)
    if unit is None and field and not says_wavelength(field) and "ARB" not in field.upper():
        raise ReadError(f"its axis is in {quoted(field)}, not in wavelength or wavenumber.", file)
    return unit


def says_wavelength(label: str) -> bool:
    return _WAVELENGTH.search(label) is not None


@lru_cache(maxsize=4096)
def names_axis(label: str) -> bool:
    """Whether a heading says that its column holds wavelengths, wavenumbers or photon energies."""
    names_axis = says_wavelength(label) or re.search(r"(?i)wave\s?num|wellenzahl", label)
    return bool(
        _UNIT_ALONE.fullmatch(label)
        or _PHOTON_ENERGY.fullmatch(label)
        or (names_axis and len(label) < 60 and quantity(label) in ("unknown", "other"))
    )


def names_other_axis(label: str) -> bool:
    """Whether a heading names an axis such as time or angle, whose numbers resemble wavelengths."""
    return _OTHER_AXIS.search(label) is not None and len(label.split()) < 4


def names_setting(label: str) -> bool:
    """Whether a heading names a setting, such as a thickness or a bandwidth, whatever its unit."""
    return quantity(re.sub(r"[(\[].*|\b[nµu]m$", "", label)) == "other"


def speaks_against_axis(label: str) -> bool:
    return bool(_NO_AXIS.search(label)) or quantity(label) not in ("unknown", "other")


def parse_date(text: str | None, *, year_first: bool = False) -> date | None:
    """Return the date in a header field; None if it has none, or day and month could be swapped."""
    text = (text or "")[:100].lower()
    if named := re.search(rf"(?:(\d\d?)[ -])?({_MONTHS.replace(' ', '|')})[a-z]*[ -]+(\d+)", text):
        month = _MONTHS.split().index(named[2]) + 1
        if named[1]:
            return _date(int(named[3]), month, int(named[1]))
        year = re.search(r"\b\d{4}\b", text)
        return _date(int(year[0]), month, int(named[3])) if year else None
    if not (figures := re.search(r"(\d{1,4})([-/.])(\d\d?)\2(\d{1,4})", text)):
        return None
    first, second, third = int(figures[1]), int(figures[3]), int(figures[4])
    if first > 31 or (year_first and len(figures[4]) <= 2):
        return _date(first, second, third)
    if figures[2] == "." or first > 12 or first == second:
        return _date(third, second, first)
    return _date(third, first, second) if second > 12 else None


def _date(year: int, month: int, day: int) -> date | None:
    with suppress(ValueError, OverflowError):
        return date(year if year > 99 else year + (1900 if year >= 70 else 2000), month, day)
    return None


def header_field(text: str, key: str) -> str | None:
    """Return the value on the first line of the form "key: value". `key` is a regex."""
    found = re.search(rf"(?im)^[ \"#]*(?:{key})[ \"]*[:=\t,;][:=\t,; \"']*(.*)", text)
    return (found[1].strip(" \t\"',;")[:200] or None) if found else None
