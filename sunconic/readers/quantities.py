"""The quantity that a heading or a header field names."""

import re
from functools import lru_cache

from sunconic.readers.series import Quantity
from sunconic.tables.sheet import quoted

_LONGEST_BARE_HEADING = 40


def word(pattern: str) -> str:
    """Match `pattern` as a whole word. Unlike \\b, an underscore or a digit also ends a word."""
    return rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])"


# What may follow a quantity's name or symbol in a heading that holds no sample's name.
_DETAIL = (
    r"(?:[(\[][^()\[\]]*[)\]]|[\W_]|(?<=[\W_])(?<!\w-)\d[\d.,]*+"
    r"|deg|aoi|at|pct|percent|front|back|total|tot|dir|diff?|diffuse|[sp]|(?:un)?pol[a-z]*+)*+$"
)


def _alone(pattern: str) -> str:
    """Match a symbol, or a word that could also be part of a sample's name, with no such name."""
    return rf"^[\W_]*+(?:{pattern})(?![^\W_]){_DETAIL}"


def _last(pattern: str) -> str:
    """Match a word that ends a heading but for its unit, as in "film 2 Psi (deg)"."""
    return word(pattern) + r"[^\w(\[]*+(?:[(\[][^()\[\]]*[)\]])?$"


_REFLECTANCE = r"r[eé]fle[ckx]|riflett|反射|반사|отраж|ρ"
_TRANSMITTANCE = r"transmi|trasmi|透过|透過|투과|пропуск"
_ABSORBANCE = (
    r"absorban[czt]|assorbanz|吸光|opti(?:cal|sche)[\s_]*d(?:ens|ichte)|densi\w+[\s_][oó][pt]ti[cq]"
)
_ABSORPTANCE = r"absorpt(?:anc|ivit|ionsgrad)|absortanc|吸[收収]率"
_ABSORPTION = r"absor[bp]tion(?:[\s_]spectrum)?|absorci[oó]n|assorbimento"
_EMITTANCE = r"(?<!low[\s_-])(?:[eé]miss?ivi|[eé]mitt?an[cz])|emissionsgrad|发射率|放射率"
_UNITS_OF_SIGNALS = (
    r"counts?|cts|cps|adu|(?-i:DN|[mµμun]?V|[mµμun]W|[mµμunp]A|[mµμuk]?W\s*[/·*]?\s*c?m.*)"
)
_OTHER_UNITS = (
    r"m?deg(?:rees?)?|°\s?[cf]?|m?rad|kelvin|sec|(?-i:[mµμunfp]s|fs\^?[2²]|[mnµμu]m|dB)|[kmgt]?hz"
    r"|hpa|mbar|1/c?m|cm\^?-1|1/sr|sr\^?-1|%\s?rh"
)
# The first that matches counts, so "log reflectance" and "reflection phase" are no reflectance.
_NAMES: list[tuple[Quantity, str]] = [
    (
        "absorbance",
        rf"{_ABSORBANCE}|extin(?:[ck]tion|ci[oó]n)(?![\s_]*coef)|epsilon|吸收(?!率)|kubelka"
        r"|f\(r\)|[(\[](?:abs|od)\.?[)\]]"
        r"|(?<![a-z])(?:log|lg|ln)(?:10)?[\s_(]*(?:1\s?/\s?)?%?(?:[rt](?![a-z])|refl|trans)|"
        + _alone(r"abs|absorb|k-?m|k/s|(?-i:A(?=\s?\(λ))|o\.?d\.?|att?enuation")
        + r"|^(?!.*(?:refl|%|\br\b)).*"
        + _last("(?-i:Abs|OD)"),
    ),
    (
        "other",
        word(r"phase|derivative|residuals?|(?:de)?polari[sz]ance|depol[a-z]*|b[rst]df|gdd")
        + r"(?![\s_]*\d+\b(?![\s.,]*(?:°|deg)))(?=[\s_]*(?:$|[(\[]|of|shift|on|refl|trans))"
        r"|refractive|折射率|brech(?:zahl|ungs)|extinction[\s_]*coef|absorption[\s_]*coef|permittiv"
        r"|dielectric[\s_]*(?:const|func)|group[\s_]*delay|quantum[\s_]*eff|responsivity"
        r"|(?:tan|cos)[\s_(]*(?:psi|delta|ψ|δ)|[ψδ](?![^\W\d_])|^[\W_]*1(?:00)?\s?[-−]\s?r\b|mueller"
        r"|[(\[](?:db|°\s?[cf])[)\]]|^t\s?[(\[]k[)\]]|\bdr/d"
        r"|(?:δ|delta)[\s_]?r(?![a-z])|refle[ckx]\w*[\s_](?:loss|difference|change)|"
        + _last("(?-i:[Pp]si|Delta)|haze")
        + "|"
        + _alone(
            r"(?:exp\w*[\W_]*)?(?:(?-i:[Pp]si)|delta)|(?-i:n|k)|haze|gloss|[ei]qe|retard(?:ance|ation)"
            r"|(?:(?:sample|room|lamp|detector|ambient|air|rel|relative|film|layer)[\W_]*)?"
            r"(?:temp(?:eratur[ea]?)?|humidity|pressure|thickness|voltage)"
            r"|(?:slit|band)[\s_]?(?:width|pass)?|sbw|gain|snr|noise|(?:solar[\s_])?weights?"
            r"|(?:integration|exposure|elapsed)?[\s_]?time(?![\s_]*\d)|pixels?|tilt|azimuth|[a-z]+[\s_]angle"
        ),
    ),
    (
        "counts",
        r"^\W*(?:absolute |relative )?(?:ir)?rad(?:iance\b|\.)|irradiance|bestrahlungs"
        rf"|_c(?:oun)?ts?\b|[(\[]\s*(?:{_UNITS_OF_SIGNALS})\s*[)\]]|"
        + _alone(
            r"(?:(?:raw|dark|lamp|sample|reference|detector|pl)[\s_])?"
            r"(?:counts?|cts|intensi(?:ty|tät|té|tà|dad)|signal|power)|强度|energy|single.?beam|能量"
            r"|dni|ghi|am\s?1\.5[gd]?|(?:photo)?luminescence|photocurrent"
        ),
    ),
    ("reflectance", rf"{_REFLECTANCE}|\br\s?[(\[]?%|" + _alone(r"r|rho|refl|(?-i:R_?[spu]{1,2})")),
    (
        "transmittance",
        rf"{_TRANSMITTANCE}|\bt\s?[(\[]?%|" + _alone(r"t|τ|tau|trans|(?-i:T_?[spu]{1,2})"),
    ),
    (
        "emittance",
        f"{_EMITTANCE}|" + _alone("ε|eps|emiss?|[eé]miss?i[oó]ne?"),
    ),
    (
        "absorptance",
        rf"{_ABSORPTANCE}|%a\b|^\W*a\s?[(\[]?%|{_alone('α|(?-i:alpha)')}|{_last(_ABSORPTION)}|"
        + _alone(_ABSORPTION),
    ),
    (
        "other",
        rf"(?<!\d)(?<!\d )[(\[]\s*(?:{_OTHER_UNITS}|(?-i:K))\s*[)\]]|^\W*(?:{_OTHER_UNITS})\W*$",
    ),
]
_PATTERNS = [(name, re.compile(pattern, re.I)) for name, pattern in _NAMES]
_SYMBOL_WITH_UNIT = re.compile(r"%\s?([RT])\b")
_LETTERS: dict[str, Quantity] = {"A": "absorbance", "E": "counts", "E1": "counts", "E2": "counts"}
_NO_NAME = re.compile(
    r"[\W_]*((?:absolute|rel\w*)[\W_]*)?"
    r"(r|t|abs|rho|y|value|data|refle[ckx]\w*|transmi\w*|absorbance|counts|percent)?"
    r"[\W_]*(percent|pct|fraction)?[\W_]*",
    re.I,
)
_MENTIONS: dict[Quantity, str] = {
    "reflectance": rf"{_REFLECTANCE}|%\s?R\b",
    "absorbance": _ABSORBANCE,
    "transmittance": rf"(?:{_TRANSMITTANCE})(?!tte[dr])|%\s?T\b",
    "emittance": _EMITTANCE,
    "absorptance": _ABSORPTANCE,
    "other": r"ellipsomet|refractive ind|optical constants",
}


@lru_cache(maxsize=4096)
def quantity(label: str) -> Quantity:
    """Return the quantity that a heading names, or "unknown", as for a sample's name."""
    if (unit := _SYMBOL_WITH_UNIT.search(label)) and not re.match(r"(?i)\W*(log|lg|ln)\b", label):
        return "reflectance" if unit[1] == "R" else "transmittance"  # outweighs a sample's name
    return next((name for name, pattern in _PATTERNS if pattern.search(label)), "unknown")


def ordinate(label: str) -> Quantity:
    """Return the quantity in an instrument's unit field, where A is absorbance and E is counts."""
    return _LETTERS.get(label.strip().upper()) or quantity(label)


def stated_quantity(*fields: str) -> tuple[Quantity, tuple[str, ...]]:
    """Return the quantity in the first of a header's unit fields that names one, and any warning.

    There is a warning if the fields state something, but nothing that is understood.
    """
    for field in fields:
        if (quantity := ordinate(field)) != "unknown":
            return quantity, ()
    unread = [field for field in fields if not is_only_a_unit(field)]
    return "unknown", tuple(
        f"The file gives its values as {quoted(field)}, which is not understood. "
        "Check that they are reflectance."
        for field in unread[:1]
    )


def named_by_title(title: str) -> Quantity:
    """Return the quantity of a title that says nothing else, such as "Absorptance (%)"."""
    words = re.sub(r"[(\[].*[)\]]|%$", "", title).split()
    found = mentioned(title) - {"other"} if len(words) == 1 else set()
    return found.pop() if len(found) == 1 else "unknown"


def is_only_a_unit(label: str) -> bool:
    """Whether a heading, such as "%R" or "Reflectance (%)", has no name to tell its series by."""
    return len(label) < _LONGEST_BARE_HEADING and _NO_NAME.fullmatch(label) is not None


def mentioned(text: str) -> set[Quantity]:
    """Return the quantities that a title or a remark speaks of, but for "Emissivity: 0.84"."""
    if re.fullmatch(r"[^\d:=]{1,40}[\s:=]+\d*[.,]\d+\s?%?", text):
        return set()
    return {name for name, pattern in _MENTIONS.items() if re.search(pattern, text, re.I)}
