"""Parsing of headings and header fields: the axis and its unit, angles, polarisation and dates."""

import re
from contextlib import suppress
from datetime import date
from functools import lru_cache

from sunconic.errors import ReadError
from sunconic.readers.quantities import is_only_a_unit, quantity, word
from sunconic.readers.series import AxisUnit, Metadata, Polarisation
from sunconic.tables.sheet import quoted

_AXIS_UNITS: dict[AxisUnit, re.Pattern[str]] = {
    "1/cm": re.compile(r"cm\s*\^?\(?[-−⁻][1¹]|1\s*/\s*cm|wave\s?num|wellenzahl|波数", re.I),
    "nm": re.compile(word(r"nm|nanomet\w+|нм"), re.I),
    "um": re.compile(word(r"[uµμ]m|micromet\w+|microns?|мкм"), re.I),
    "angstrom": re.compile(word(r"Å|[aå]ngstr\w+") + r"|[(\[]A[)\]]", re.I),
    "eV": re.compile(word(r"(?-i:eV|ev)|electron\s?volts?"), re.I),
}
_WAVELENGTH = re.compile(
    r"wave[\s_]?l|wellenl|longueur|longitud de|lunghezza|golflengte|comprimento"
    r"|波长|波長|파장|длина|^\W*" + word("wave|wl|wvl|lambda|λ"),
    re.I,
)
_UNIT_ALONE = re.compile(
    r"\W*(x\W*)?(nm|nanomet\w+|[uµμ]m|microns?|Å|angstroms?|cm\W+1|1/cm)\W*", re.I
)
_PHOTON_ENERGY = re.compile(r"\W*((photon[\s_]?)?(energ\w+|e|h[vν]))?[\W_]*(in )?ev\W*", re.I)
_OTHER_AXIS = re.compile(
    word("angle|incidence|aoi|deg|theta|time|hour|pixel|[km]?ev|[gt]?hz|frequency|m|mm|s|mrad"),
    re.I,
)
_NO_AXIS = re.compile(word(r"date|year|index|id|no|lab|temp\w*|energy|dni"), re.I)
_DEGREE_SIGN = re.compile(r"(?<=\d)(\s?)(?:Â[°º]|¡ã|[º˚ᵒ⁰∘◦゜ﾟ\u030a]|(?:ø|¡|(?<=\d)o)(?![^\W_]))")
_FIGURE = r"(?<![\d.,])(\d+(?:[.,]\d+)?)[\s_]*[(\[]?"
_IN_DEGREES = r"(?:°(?!\s?[CF]\b)|(?:deg(?:rees?)?|grad)(?![a-z]|\s?C\b)|度)"
_DEGREES = re.compile(_FIGURE + _IN_DEGREES, re.I)
_AOI = re.compile(
    word("aoi|theta|θ") + r"[\s_:=]*(\d++(?:[.,]\d+)?+)(?!\s*(?:to|and|[-–,/])\s*\d|\s*mrad)", re.I
)
# The angle of something other than incidence. In "s-pol 45°", the angle is not the polariser's.
_OTHER_PART = word(r"det|detector|azimuth\w*|rot|rotat\w+|analy[sz]er|polari[sz](?:er|ation angle)")
_OTHER_ANGLE = re.compile(rf"(?i){_OTHER_PART}(?:[\s_]angle)?[\s_:=.]*-?\d[\d.,]*\s*{_IN_DEGREES}")
_MILLIRADIANS = re.compile(_FIGURE + "mrad", re.I)
_POLARISED = re.compile(
    word(
        r"([sp])[\s_-]?(?:pol(?:ari[sz]\w*)?|plane|wave|intensity|refl\w*|trans\w*)|pol(?:ari[sz]\w*)?[\s:=_.-]+([sp])"
    )
    + r"|([sp])\s?偏[光振]|"
    + word(r"(?-i:[RTρ](?:_?|\s?\()(s|p)(?:\4)?)"),
    re.I,
)
_UNPOLARISED = re.compile(r"(?i)(?:un|non)[\s_-]?pol|" + word(r"(?:r|avg|rand\w*)[\s_-]pol"))
_LETTER = re.compile(word(r"[sp]|te|tm") + r"(?!\d)|[⊥∥]", re.I)
_LETTERS: dict[str, Polarisation] = {"s": "s", "te": "s", "⊥": "s", "p": "p", "tm": "p", "∥": "p"}
_FILLERS = re.compile(word("aoi|at|incidence|angle|light"), re.I)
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


def names_other_angle(label: str) -> bool:
    """Whether a heading is of an angle other than that of incidence, such as the detector's."""
    return re.search(_OTHER_PART, label, re.I) is not None


def speaks_against_axis(label: str) -> bool:
    return bool(_NO_AXIS.search(label)) or quantity(label) not in ("unknown", "other")


def with_degree_signs(text: str) -> str:
    """Return the text with a true degree sign for each look-alike after a number, as in 45º."""
    return _DEGREE_SIGN.sub(r"\1°", text)


@lru_cache(maxsize=4096)
def conditions(label: str) -> Metadata:
    """Return the angles and polarisation in a heading. An angle must appear once, named as one."""
    if not label:
        return Metadata()
    label = _OTHER_ANGLE.sub(" ", with_degree_signs(label))
    named, degrees = _AOI.findall(label), _DEGREES.findall(label)
    incidence = _only_number(degrees if len(degrees) == 1 else named)
    return Metadata(
        incidence_deg=incidence if incidence is not None and incidence < 90 else None,
        acceptance_mrad=_only_number(_MILLIRADIANS.findall(label)),
        polarisation=_polarisation(label),
    )


def is_only_conditions(label: str) -> bool:
    """Whether a heading, such as "12° AOI" or "P-Polarized", gives conditions and no name."""
    rest = _without_angles(with_degree_signs(label))
    for pattern in (_POLARISED, re.compile(r"(?i)unpol\w*"), _LETTER):
        rest = pattern.sub(" ", rest)
    return rest != label and is_only_a_unit(rest.strip())


def abridged(label: str) -> str:
    """Return a heading that only gives conditions in short, such as "12°" for "12 deg AOI"."""
    found = conditions(label)
    forms = {
        "{:g}°": found.incidence_deg,
        "{:g} mrad": found.acceptance_mrad,
        "{}": found.polarisation,
    }
    short = " ".join(form.format(fact) for form, fact in forms.items() if fact is not None)
    return short if short and is_only_conditions(label) else label


def stated_polarisation(cell: str) -> Polarisation | None:
    """Return the polarisation in a cell that must hold one, such as "S", "TM" or "random"."""
    if re.fullmatch(r"(?i)u|random|natural|average|avg|mean|both|s\s?[+&]\s?p", cell):
        return "unpolarised"
    return _polarisation(f"pol {cell}") or _polarisation_letter(cell)


def _polarisation_letter(label: str) -> Polarisation | None:
    """Return the polarisation of a heading such as "s", "TE" or "45° p (%R)", which has no name.

    Among other words, such a letter could be part of a sample's name.
    """
    rest = _without_angles(label)
    letters = _LETTER.findall(rest)
    if len(letters) == 1 and is_only_a_unit(_LETTER.sub(" ", rest).strip()):
        return _LETTERS[letters[0].lower()]
    return None


def _without_angles(label: str) -> str:
    for pattern in (_DEGREES, _AOI, _MILLIRADIANS):
        label = pattern.sub(" ", label)
    return " ".join(_FILLERS.sub(" ", label).split())


def _only_number(figures: list[str]) -> float | None:
    return float(figures[0].replace(",", ".")) if len(figures) == 1 else None


def _polarisation(label: str) -> Polarisation | None:
    if _UNPOLARISED.search(label):
        return "unpolarised"
    letters = {"".join(groups).lower() for groups in _POLARISED.findall(label)}
    if letters:
        return _LETTERS[letters.pop()] if len(letters) == 1 else None
    return _polarisation_letter(label) if len(label) > 1 else None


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
