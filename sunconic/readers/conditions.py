"""The angles and the polarisation that a heading, a title or a name states."""

import re
from functools import lru_cache

from sunconic.readers.quantities import is_only_a_unit, word
from sunconic.readers.series import Metadata, Polarisation

_DEGREE_SIGN = re.compile(r"(?<=\d)(\s?)(?:Â[°º]|¡ã|[º˚ᵒ⁰∘◦゜ﾟ\u030a]|(?:ø|¡|(?<=\d)o)(?![^\W_]))")
_FIGURE = r"(?<![\d.,])(\d+(?:[.,]\d+)?)[\s_]*[(\[]?"
_IN_DEGREES = r"(?:°(?!\s?[CF]\b)|(?:deg(?:r[ée]e?s?)?|grad(?:os|i)?)(?![a-z]|\s?C\b))"
_DEGREES = re.compile(_FIGURE + _IN_DEGREES, re.I)
_AOI = re.compile(
    word("aoi|theta|θ") + r"[\s_:=]*(\d++(?:[.,]\d+)?+)(?!\s*(?:to|and|[-–,/])\s*\d|\s*mrad)", re.I
)
# Degrees of something other than incidence. In "s-pol 45°", the angle is not the polariser's.
_OTHER_PART = word(
    r"det|detector|azimuth\w*|rot|rotat\w+|analy[sz]er|polari[sz](?:er|ation angle)|tilt(?:ed)?"
    r"|lat|latitude|lon|longitude|orientation|impact|temp|temperature?"
)
_OTHER_ANGLE = re.compile(
    rf"{_OTHER_PART}(?:[\s_]angle)?(?:[\s_:=.]|at|by)*-?\d[\d.,]*\s*{_IN_DEGREES}"
    r"|\d[\d.,]*°\s?(?:(?-i:[NEW])|north|south|east|west)\b",
    re.I,
)
_MILLIRADIANS = re.compile(_FIGURE + "mrad", re.I)
_POLARISED = re.compile(
    word(r"([sp])[\s_-]?(?:pol(?:ari[sz]\w*)?|plane|wave|intensity|refl\w*|trans\w*)")
    + "|"
    + word(r"pol(?:ari[sz]\w*)?[\s:=_.-]+([sp])")
    + r"|([sp])\s?偏[光振]|"
    # After the Guideline's rho, an s stands for solar.
    + word(r"(?-i:(?:[RT]|ρ(?!_?s))(?:_?|\s?\()(s|p)(?:\4)?)(?!,\s?[hφ]\b)"),
    re.I,
)
_UNPOLARISED = re.compile(
    r"(?i)(?:un|non)[\s_-]?pol|depolari[sz]ed|" + word(r"(?:r|avg|rand\w*)[\s_-]pol")
)
_LETTERS: dict[str, Polarisation] = {
    **dict.fromkeys(("s", "te", "⊥", "senkrecht", "perpendicular"), "s"),
    **dict.fromkeys(("p", "tm", "∥", "parallel"), "p"),
}
_LETTER = re.compile(word("|".join(_LETTERS)) + r"(?!\d)|[⊥∥]", re.I)
_FILLERS = re.compile(word("aoi|at|incidence|angle|light"), re.I)


def with_degree_signs(text: str) -> str:
    """Return the text with a true degree sign for each look-alike after a number, as in 45º."""
    return _DEGREE_SIGN.sub(r"\1°", text)


@lru_cache(maxsize=4096)
def conditions_in(label: str) -> Metadata:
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
    found = conditions_in(label)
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
