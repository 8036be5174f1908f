"""Parsing of headings and header fields: the axis and its unit, the quantity, angles and dates."""

import re
from contextlib import suppress
from datetime import date

from sunconic.errors import ReadError
from sunconic.readers.series import AxisUnit, Metadata, Polarisation, Quantity
from sunconic.tables.sheet import quoted


def _word(pattern: str) -> str:
    """Match `pattern` as a whole word. Unlike \\b, an underscore or a digit also ends a word."""
    return rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])"


_AXIS_UNITS: dict[AxisUnit, re.Pattern[str]] = {
    "1/cm": re.compile(r"cm\s*\^?\(?[-−⁻][1¹]|1\s*/\s*cm|wave\s?num|wellenzahl|波数", re.I),
    "nm": re.compile(_word(r"nm|nanomet\w+|нм"), re.I),
    "um": re.compile(_word(r"[uµμ]m|micromet\w+|microns?|мкм"), re.I),
    "angstrom": re.compile(_word(r"Å|[aå]ngstr\w+") + r"|[(\[]A[)\]]", re.I),
}
_WAVELENGTH = re.compile(
    r"wave[\s_]?l|wellenl|longueur|longitud de|lunghezza|golflengte|comprimento"
    r"|波长|波長|파장|длина|^\W*" + _word("wave|wl|wvl|lambda|λ"),
    re.I,
)
_UNIT_ALONE = re.compile(r"\W*(x\W*)?(nm|nanomet\w+|[uµμ]m|microns?|Å|cm\W+1|1/cm)\W*", re.I)
_OTHER_AXIS = re.compile(
    _word("angle|incidence|aoi|deg|theta|time|hour|pixel|ev|hz|m|mm|s|mrad"), re.I
)
_NO_AXIS = re.compile(_word(r"date|year|index|id|no|lab|temp\w*|energy|dni"), re.I)
_QUANTITIES: dict[Quantity, re.Pattern[str]] = {
    "counts": re.compile(
        r"^\W*(counts?|cts|intensity|energy|single.?beam|能量)\W*([(\[].*)?$"
        r"|^\W*(absolute |relative )?(ir)?rad(iance\b|\.)"
        r"|[(\[_](counts?|cts)\b",
        re.I,
    ),
    "absorbance": re.compile(
        r"absorban|extin[ck]t|epsilon|吸光|吸收|kubelka|f\(r\)"
        r"|log\s*\(?1/[rt]|^\W*(abs|k-?m)\W*$|[(\[]abs\.?[)\]]",
        re.I,
    ),
    "reflectance": re.compile(
        r"r[eé]fle[ckx]|riflett|反射|отраж|ρ|%r\b|\br\s?[(\[]?%|^\W*(r|rho|refl)\W*$", re.I
    ),
    "transmittance": re.compile(r"transmi|trasmi|透过|透過|%t\b|\bt\s?[(\[]?%|^\W*t\W*$", re.I),
}
_NO_NAME = re.compile(
    r"[\W_]*((?:absolute|rel\w*)[\W_]*)?(r|t|abs|rho|y|value|data|refle[ckx]\w*|transmi\w*|absorbance|counts|percent)?"
    r"[\W_]*(percent|pct|fraction)?[\W_]*",
    re.I,
)
_FIGURE = r"(?<![\d.,])(\d+(?:[.,]\d+)?)[\s_]*"
_DEGREES = re.compile(_FIGURE + r"(?:°(?!\s?[CF]\b)|deg(?:rees?)?(?![a-z]|\s?C\b))", re.I)
_AOI = re.compile(_word("aoi") + r"[\s_:=]*(\d++(?:[.,]\d+)?+)(?!\s*(?:to|[-–])\s*\d)", re.I)
_MILLIRADIANS = re.compile(_FIGURE + "mrad", re.I)
_POLARISED = re.compile(_word(r"([sp])[\s_-]?pol\w*|pol\w*[\s:=_-]+([sp])"), re.I)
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


def names_axis(label: str) -> bool:
    """Whether a heading says that its column holds wavelengths or wavenumbers."""
    names_axis = says_wavelength(label) or re.search(r"(?i)wave\s?num|wellenzahl", label)
    return bool(
        _UNIT_ALONE.fullmatch(label)
        or (names_axis and len(label) < 60 and quantity(label) == "unknown")
    )


def names_other_axis(label: str) -> bool:
    """Whether a heading names an axis such as time or angle, whose numbers resemble wavelengths."""
    return _OTHER_AXIS.search(label) is not None and len(label.split()) < 4


def speaks_against_axis(label: str) -> bool:
    return bool(_NO_AXIS.search(label)) or quantity(label) != "unknown"


def quantity(label: str) -> Quantity:
    if unit := re.search(r"%\s?([RT])\b", label):  # outweighs the words of a sample's name
        return "reflectance" if unit[1] == "R" else "transmittance"
    return next((name for name, pattern in _QUANTITIES.items() if pattern.search(label)), "unknown")


def ordinate(label: str) -> Quantity:
    """Return the quantity in an instrument's unit field, where A is absorbance and E is counts."""
    letters: dict[str, Quantity] = {
        "A": "absorbance",
        "E": "counts",
        "E1": "counts",
        "E2": "counts",
    }
    return letters.get(label.strip().upper()) or quantity(label)


def is_only_a_unit(label: str) -> bool:
    """Whether a heading, such as "%R" or "Reflectance (%)", has no name to tell its series by."""
    return len(label) < 40 and _NO_NAME.fullmatch(label) is not None


def conditions(label: str) -> Metadata:
    """Return the angles and polarisation in a heading. An angle must appear once, named as one."""
    if not label:
        return Metadata()
    degrees = _DEGREES.findall(label) or _AOI.findall(label)
    milliradians = _MILLIRADIANS.findall(label)
    incidence = float(degrees[0].replace(",", ".")) if len(degrees) == 1 else None
    return Metadata(
        incidence_deg=incidence if incidence is not None and incidence < 90 else None,
        acceptance_mrad=float(milliradians[0].replace(",", "."))
        if len(milliradians) == 1
        else None,
        polarisation=_polarisation(label),
    )


def _polarisation(label: str) -> Polarisation | None:
    if re.search(r"(?i)unpol", label):
        return "unpolarised"
    letters = {(before or after).lower() for before, after in _POLARISED.findall(label)}
    return "s" if letters == {"s"} else "p" if letters == {"p"} else None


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
