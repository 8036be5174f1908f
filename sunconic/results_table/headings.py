"""What the heading of a column, or the label of a row, says that it holds."""

import re
import unicodedata
from dataclasses import dataclass, field, replace
from functools import lru_cache

from sunconic.results_table.settings import Facts, names_a_value, take_setting
from sunconic.results_table.vocabulary import (
    MEAN,
    ROLES,
    SPOT,
    STANDARD_DEVIATION,
    SUMMARY,
    UNCERTAINTY,
)
from sunconic.tables.percent import ValueUnit, stated_unit
from sunconic.tables.uncertainties import Expansion, stated_coverage_factor, stated_expansion

NAME_ROLES = ("lab", "sample", "specimen")
SETTING_ROLES = (
    *("quantity", "incidence_deg", "acceptance_mrad"),
    *("wavelength_nm", "band", "polarisation"),
)
DESCRIBING_ROLES = (*NAME_ROLES, *SETTING_ROLES, "replicate", "unit")

_UNCERTAINTY = re.compile(UNCERTAINTY, re.I)
_U = re.compile(r"(?i)(?<!\S)(?:u ?(?:c|9[59]%?|exp|rel|std)?|mu|[1-3] ?(?:σ|sigma))(?![^\s(])")
_SUMMARY = re.compile(SUMMARY)
_SPREAD = rf"{STANDARD_DEVIATION}|z[ -]score|dev(?:iation)?|median"
_NAMED_STATISTIC = re.compile(
    rf"(?i)[ _(]+({MEAN}|{_SPREAD})\W*$|^({MEAN}|{_SPREAD}|(?-i:z'?|En))(?: of)?[ _:]+"
)
_NUMBERED_SPOT = re.compile(rf"(?i)(?:(?:{SPOT}|value|p|r|no|nr)\W{{0,3}}|#) ?\d{{1,3}}|\d\d?")
_SPOT_IN_TEXT = re.compile(rf"(?i)\b(?:{SPOT})[ _.#]{{0,2}}(?:\d{{1,3}}|(?<= )[a-j])\b")
_PLACE = re.compile(r"(?i)(?:(?:top|bottom|upper|lower|left|right|cent(?:re|er)|middle) ?){1,2}")
_UNIT = re.compile(
    r"(?i)[(\[] *(?:in )?(?:%[ -]?(?:p|pts?|points?|r|abs\.?|rel\.?)?|-|1|0 ?[-–] ?1(?:00)?"
    r"|pp|p\.p\.|fraction|per ?cent) *[)\]]|(?:\bin |/ ?)?(?<!\d)(?<!\d )%(?:-?p(?:oints?)?\b)?"
    r"|[ _](?:in )?(?:percent|pct|fraction)$"
)
_RUN_TOGETHER = re.compile(r"[A-Z]?[a-z]+(?:[A-Z][a-z]+)+")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_CONFIDENCE = re.compile(
    r"(?i),? ?(?:\bk ?= ?[\d.,]+|\b[1-3] ?(?:σ|sigma)"
    r"|9[59](?:[.,]\d\d?)? ?%(?: (?:confidence|coverage)(?: level| interval)?| C[IL]\b)?)"
)


@dataclass(frozen=True)
class Heading:
    text: str
    role: str
    """One of `DESCRIBING_ROLES`, or value, spot, mean, summary, uncertainty, k or other."""
    name: str = ""
    """The words that are left, which may name a lab or a sample."""
    setting: Facts = field(default_factory=dict)
    unit: ValueUnit | None = None
    coverage_factor: float | None = None
    is_relative: bool = False
    expansion: Expansion = ""


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    """Return what one cell means as a heading. Words that mean nothing else are a name."""
    unit = _unit(text)
    if _RUN_TOGETHER.fullmatch(text):
        apart = read_heading(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text))
        if not apart.name:
            return replace(apart, text=text)
    words = plain_words(text)
    for role, pattern in ROLES.items():
        if re.fullmatch(pattern, words) and not re.search(r"[(\[]\D*\d", text):
            return Heading(text, role)
    bare = " ".join(_UNIT.sub(" ", text).split())
    if _SUMMARY.fullmatch(words) and not _UNCERTAINTY.match(text):
        setting = take_setting(bare)[0]
        role = "mean" if re.fullmatch(rf"(?:{MEAN})(?: value| reflectance)?", words) else "summary"
        return Heading(text, role, setting=setting, unit=unit)
    if uncertainty := _as_uncertainty(text, bare):
        return uncertainty
    role = "value"
    if statistic := _NAMED_STATISTIC.search(bare):
        role = "mean" if re.fullmatch(MEAN, statistic[1] or statistic[2], re.I) else "summary"
        bare = _NAMED_STATISTIC.sub("", bare)
    elif _SPOT_IN_TEXT.search(bare):
        role, bare = "spot", _SPOT_IN_TEXT.sub(" ", bare).strip(" ,-")
    setting, name = take_setting(_without_empty_brackets(_CONFIDENCE.sub("", bare)))
    if _NUMBERED_SPOT.fullmatch(spot := name.replace("_", " ")) or _PLACE.fullmatch(spot):
        role, name = "spot", ""
    elif setting and _SUMMARY.fullmatch(plain_words(name)):
        role, name = read_heading(name).role, ""
    return Heading(text, role, name, setting, unit, stated_coverage_factor(text))


def is_plain_value(heading: Heading) -> bool:
    """Whether a heading surely stands over values, as "Reflectance [%]" does."""
    return heading.role == "value" and not heading.name and names_a_value(heading.text)


def without_brackets(text: str) -> str:
    return " ".join(_BRACKETED.sub(" ", text).split())


def last_bracket(text: str) -> str:
    """Return what a heading's last brackets hold, which is often a unit, or an empty string."""
    return "".join(_BRACKETED.findall(text)[-1:]).strip()


def says_uncertainty(heading: Heading) -> bool:
    """Whether a heading has the word or the symbol of an uncertainty, unlike "error" or "±"."""
    words = r"(?i)unc|unsicher|incert|onzeker|niepewn|(?<![a-z])uc?(?![a-z])"
    return bool(re.search(words, heading.text))


def as_a_name(heading: Heading) -> Heading | None:
    """Return the other meaning of an uncertainty's heading that may be a name, as U Zaragoza is."""
    is_plain = not heading.coverage_factor and not _UNCERTAINTY.search(heading.text)
    has_name = heading.name[:1].isupper() or heading.text in ("MU", "UC")
    if heading.role != "uncertainty" or not is_plain or not has_name:
        return None
    setting, name = take_setting(" ".join(_UNIT.sub(" ", heading.text).split()))
    return Heading(heading.text, "value", name, setting, heading.unit)


def _as_uncertainty(text: str, bare: str) -> Heading | None:
    before, sign, after = bare.partition("±")
    factor = stated_coverage_factor(text)
    if sign and names_a_value(before):  # "Value ± U (k=2)"
        value = replace(read_heading(before), text=text, unit=_unit(text))
        return replace(value, coverage_factor=factor, expansion=stated_expansion(after))
    rest, words = _UNCERTAINTY.subn(" ", bare.replace("_", " "))
    rest, letters = _U.subn(" ", rest)
    if not words + letters:
        return None
    rest = re.sub(
        r"(?i)\b(?:rel(?:ativ[ae])?|abs(?:olute)?|expanded|standard|combined)\b\.?", "", rest
    )
    setting, name = take_setting(_without_empty_brackets(_CONFIDENCE.sub("", rest)))
    relative = bool(re.search(r"(?i)(?:\b|_|\bu)rel(?:ativ[ae])?(?:\b|_)", text))
    name, expansion = name.strip(" ()"), stated_expansion(text)
    return Heading(text, "uncertainty", name, setting, _unit(text), factor, relative, expansion)


def _unit(text: str) -> ValueUnit | None:
    if re.search(r"(?i)\bpp\b|\bp\.p\.|(?<![\d ]) %|[(\[]%", text):
        return "percent"
    return stated_unit(text) or ("percent" if re.search(r"(?<!9[59]) %$", text) else None)


def _without_empty_brackets(text: str) -> str:
    return re.sub(r"[(\[][\s,;%]*[)\]]", "", text).strip()


def plain_words(text: str) -> str:
    """Return lower-case words without accents, punctuation and anything in brackets."""
    letters = unicodedata.normalize("NFKD", without_brackets(text))
    unaccented = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(re.sub(r"[\W_]", " ", unaccented).lower().split())
