"""What the heading of a column, or the label of a row, says that it holds."""

import re
import unicodedata
from dataclasses import dataclass, field, replace
from functools import lru_cache

from sunconic.results_table.settings import Facts, names_a_value, take_setting
from sunconic.tables.percent import ValueUnit, stated_unit
from sunconic.tables.uncertainties import Expansion, stated_coverage_factor, stated_expansion

NAME_ROLES = ("lab", "sample", "specimen")
SETTING_ROLES = (
    *("quantity", "incidence_deg", "acceptance_mrad"),
    *("wavelength_nm", "band", "polarisation"),
)
DESCRIBING_ROLES = (*NAME_ROLES, *SETTING_ROLES, "replicate", "unit")

_ID = r"(?: ?(?:name|code|id|no|nr|number|type|label))?"
_SPOT = (
    r"spot|point|pt|position|pos|reading|measurement|meas|replicate|rep|repeat|repetition|run"
    r"|trial|messung|messpunkt|punkt|punto|medida|mesure|misura"
)
_ROLES = {
    "lab": r"(?:labs?|laborator(?:y|ies|io)|laboratoire|labor|participants?|partner|teilnehmer"
    rf"|institut(?:e|ion)?|organi[sz]ation){_ID}(?: samples?| materials?)?",
    "sample": rf"(?:samples?|materials?|mirrors?|reflectors?|products?|(?:test )?item|proben?"
    rf"|spiegel|muestra|espejo|echantillon|miroir|campione|amostra){_ID}(?: labs?| laboratory)?",
    "specimen": rf"(?:specimen|coupon|piece){_ID}",
    "quantity": r"quantity|measurand|property|parameter|condition|geometry|(?:mess)?gro(?:ss|ß)e"
    r"|magnitud|grandeur|(?:measurement|reflectance) type",
    "incidence_deg": r"(?:aoi|inciden(?:ce|t)(?: ?angle)?|angle(?: of incidence)?|theta(?: ?i)?"
    r"|θ ?i?|(?:einfalls)?winkel|angulo(?: de incidencia)?)(?: ?(?:in )?(?:deg(?:rees?)?|rad))?",
    "acceptance_mrad": r"(?:(?:half )?(?:acceptance|aperture)(?: half)?(?: ?angle)?|phi|φ"
    r"|akzeptanzwinkel)(?: ?(?:in )?(?:mrad|deg))?|mrad",
    "wavelength_nm": r"(?:wave ?length|lambda|λ|wl|wellenlange|longitud de onda)"
    r"(?: (?:or )?band| range)?(?: ?(?:in )?(?:nm|[μu]m))?|nm",
    "band": r"(?:uv |spectral )?band|spectral range|weighting",
    "polarisation": r"polari[sz]ation|pol",
    "replicate": rf"(?:{_SPOT}){_ID}",
    "unit": r"units?|einheit",
    "k": r"k|coverage(?: ?factor)?(?: k)?|k factor",
    "other": r"no|nr|id|n|index|row|count|(?:number|no|n) (?:of )?\w+s|year|time|days?|hours?"
    r"|(?:\w+ )?(?:date|datum|fecha|thickness|temp|temperature|humidity|comments?|remarks?|notes?"
    r"|exposure|size|diameter)(?: \w+)?|operator|instrument|device|method|model|country|contact"
    r"|serial(?: \w+)?|batch|kit|description|supplier|manufacturer|bemerkung(?:en)?|rank"
    r"|degrees of freedom|do?f",
}
_UNCERTAINTY = re.compile(
    r"(?i)\b(?:(?:expanded|exp|standard|std|combined|relative|rel|absolute|abs|measurement)\.? )*"
    r"(?:uncertaint(?:y|ies)|uncert|unc|(?:mess)?unsicherheit|incertidumbre|incertitude|error)\b"
    r"\.?(?: of\b)?|±|\+/?-"
)
_U = re.compile(r"(?i)(?<!\S)u ?(?:c|9[59]%?|exp|rel)?(?![^\s(])")
_MEAN = r"mean|average|avg|ave|mittel(?:wert)?|media|promedio|moyenne|ø|x̄"
_STATISTIC = (
    rf"{_MEAN}|median|min|max|minimum|maximum|range|spread|sum|total|std|st ?dev|std ?dev|sd|σ"
    r"|sigma|dev|deviation|rsd|cv|variance|stabw|standardabweichung|diff|difference|delta|δ|bias"
    r"|consensus|assigned|reference|ref|nominal|certified|score|zeta|sem"
)
_QUALIFIER = (
    r"of|all|the|from|to|labs?|samples?|spots?|overall|grand|robust|weighted|arithmetic|standard"
    r"|st|values?|reflectance|rel|relative|abs|pt|s|p|z|en|between|within|error"
)
_SUMMARY = re.compile(
    rf"(?:(?:{_QUALIFIER}) )*(?:{_STATISTIC})(?: (?:{_STATISTIC}|{_QUALIFIER}))*"
    r"|standard error|en|(?:z|en) (?:scores|numbers?)|deviations|differences"
)
_SPREAD = r"sd|std|st(?:d|andard)?\.? ?dev(?:iation)?|σ|z[ -]score|dev(?:iation)?|median"
_NAMED_STATISTIC = re.compile(
    rf"(?i)[ _(]+({_MEAN}|{_SPREAD})\W*$|^({_MEAN}|{_SPREAD})(?: of)?[ _:]+"
)
_NUMBERED_SPOT = re.compile(rf"(?i)(?:(?:{_SPOT}|value|p|r|no|nr)\W{{0,3}}|#) ?\d{{1,3}}|\d\d?")
_SPOT_IN_TEXT = re.compile(rf"(?i)\b(?:{_SPOT})[ _.#]{{0,2}}(?:\d{{1,3}}|(?<= )[a-j])\b")
_PLACE = re.compile(r"(?i)(?:(?:top|bottom|upper|lower|left|right|cent(?:re|er)|middle) ?){1,2}")
_UNIT = re.compile(
    r"(?i)[(\[] *(?:in )?(?:%[ -]?(?:p|pts?|points?|r|abs\.?|rel\.?)?|-|1|0 ?[-–] ?1(?:00)?"
    r"|pp|p\.p\.|fraction|per ?cent) *[)\]]|(?:\bin |/ ?)?(?<!\d)(?<!\d )%(?:-?p(?:oints?)?\b)?"
    r"|[ _](?:in )?(?:percent|pct|fraction)$"
)
_RUN_TOGETHER = re.compile(r"(?:[A-Z][a-z]+){2,}")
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
    words = _plain(text)
    for role, pattern in _ROLES.items():
        if re.fullmatch(pattern, words) and not re.search(r"[(\[]\D*\d", text):
            return Heading(text, role)
    bare = " ".join(_UNIT.sub(" ", text).split())
    if _SUMMARY.fullmatch(words) and not _UNCERTAINTY.match(text):
        setting = take_setting(bare)[0]
        role = "mean" if re.fullmatch(rf"(?:{_MEAN})(?: value| reflectance)?", words) else "summary"
        return Heading(text, role, setting=setting, unit=unit)
    if uncertainty := _as_uncertainty(text, bare):
        return uncertainty
    role = "value"
    if statistic := _NAMED_STATISTIC.search(bare):
        role = "mean" if re.fullmatch(_MEAN, statistic[1] or statistic[2], re.I) else "summary"
        bare = _NAMED_STATISTIC.sub("", bare)
    elif _SPOT_IN_TEXT.search(bare):
        role, bare = "spot", _SPOT_IN_TEXT.sub(" ", bare).strip(" ,-")
    setting, name = take_setting(_without_empty_brackets(_CONFIDENCE.sub("", bare)))
    if _NUMBERED_SPOT.fullmatch(spot := name.replace("_", " ")) or _PLACE.fullmatch(spot):
        role, name = "spot", ""
    elif setting and _SUMMARY.fullmatch(_plain(name)):
        role, name = read_heading(name).role, ""
    return Heading(text, role, name, setting, unit, stated_coverage_factor(text))


def is_plain_value(heading: Heading) -> bool:
    """Whether a heading surely stands over values, as "Reflectance [%]" does."""
    return heading.role == "value" and not heading.name and names_a_value(heading.text)


def as_a_name(heading: Heading) -> Heading | None:
    """Return the other meaning of an uncertainty's heading that may be a name, as U Zaragoza is."""
    is_plain = not heading.coverage_factor and not _UNCERTAINTY.search(heading.text)
    if heading.role != "uncertainty" or not is_plain or not heading.name[:1].isupper():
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
    rest = re.sub(r"(?i)\b(?:rel(?:ative)?|abs(?:olute)?|expanded|standard)\b\.?", "", rest)
    setting, name = take_setting(_without_empty_brackets(_CONFIDENCE.sub("", rest)))
    relative = bool(re.search(r"(?i)(?:\b|_|\bu)rel(?:ative)?\b", text))
    name, expansion = name.strip(" ()"), stated_expansion(text)
    return Heading(text, "uncertainty", name, setting, _unit(text), factor, relative, expansion)


def _unit(text: str) -> ValueUnit | None:
    if re.search(r"(?i)\bpp\b|\bp\.p\.|(?<![\d ]) %|[(\[]%", text):
        return "percent"
    return stated_unit(text) or ("percent" if re.search(r"(?<!9[59]) %$", text) else None)


def _without_empty_brackets(text: str) -> str:
    return re.sub(r"[(\[][\s,;%]*[)\]]", "", text).strip()


def _plain(text: str) -> str:
    """Return lower-case words without accents, punctuation and anything in brackets."""
    letters = unicodedata.normalize("NFKD", re.sub(r"[(\[][^()\[\]]*[)\]]", " ", text))
    unaccented = "".join(c for c in letters if not unicodedata.combining(c))
    return " ".join(re.sub(r"[\W_]", " ", unaccented).lower().split())
