"""Reading a quantity, its angles and its wavelength from a heading, a title or a cell."""

import math
import re
import unicodedata
from typing import Any

from sunconic.errors import InputError
from sunconic.results_table.ranges import BANDS, is_wide, take_ranges, weighted_range
from sunconic.tables.cells import parse_number, parse_numbers
from sunconic.tables.sheet import quoted

Facts = dict[str, Any]
"""Values for some of the fields of a `TableResult`."""

SOLAR: Facts = {"wavelength_nm": None, "band": None}
WAVELENGTHS_NM = (250.0, 2600.0)
_HEMISPHERE_MRAD = 1571

_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_QUANTITIES = {
    "sun_conic": r"sun[ -]?conic(?:al)?|conic(?:al)?|near[ -]?spec(?:ular)?",
    "hemispherical": r"hemi(?:s[pf]\w*)?|h[ée]misph\w*",
    "specular": r"[e]?sp[eé][ck]ula\w*|gerichtet\w*",
}
# These count only where they are all that a text says, since a lab may be called SC.
_ABBREVIATIONS = {
    "sun_conic": r"sc|r ?sc|r?ns",
    "hemispherical": r"h|hem|r ?h(?:em)?|swh|s?w?hr|(?:ρ|rho|r) ?[sλ][ ,]?h",
    "specular": r"spec|r ?spec|swsr|(?:ρ|rho|r) ?[sλ][ ,]?(?:φ|phi)",
}
_NUMBER = r"(?<![\d.])(\d{1,4}(?:[.,]\d+)?)"
_IS = r"\W{0,3}(?:(?:in )?(?:deg\w*|mrad|nm))?[\s)\]:=,]{0,6}"
_NUMBERED = {
    "acceptance_mrad": rf"{_NUMBER} ?mrad\b|(?:acceptance(?:[ -]half)?(?:[ -]angle)?|\bphi|φ)"
    rf"[\s:=]{{0,4}}(?:[(\[]?mrad[)\]]?[\s:=]{{0,4}})?{_NUMBER}(?![\d.,]| ?(?:°|deg|mrad))",
    "wavelength_nm": rf"{_NUMBER} ?nm\b|(?:wavelength|lambda|λ){_IS}{_NUMBER}(?: ?nm\b)?",
    "incidence_deg": rf"{_NUMBER} ?(?:°|deg(?:rees?)?\b|grad\b)(?! ?[cf]\b)"
    rf"|(?:\baoi|incidence(?: angle)?|^angle|\btheta|θi?){_IS}{_NUMBER}(?: ?(?:°|deg\w*))?",
}
_OTHER_ANGLE = re.compile(r"(?:accept|apert|turn|rotat)[a-z :=-]{0,20}[\d.,]+ ?(?:°|deg)", re.I)
_LISTED = re.compile(r"(?i)(?<![\d.,])(\d{3,4})(?=(?:(?:, ?|,? and | ?[/&] ?)\d{3,4})+ ?nm\b)")
_BARE_RANGE = re.compile(r"\[?\d{3,4} ?(?:-|–|to|\.\.+) ?\d{3,4}\]?")
_BAND = re.compile(r"\buv[ -]?([ab])?\b(?![ /-]*vis)", re.I)
_WEIGHTED_BAND = re.compile(rf"{_BAND.pattern}(?=[ -](?:refl|band|weighted|hemi|spec|sun))", re.I)
_SOLAR = re.compile(r"\b(?:solar(?:ly)?[ -]?weighted|solar|sw|weighted|(?:astm )?g ?173)\b", re.I)
_VALUE = re.compile(
    r"\b(?:values?|results?|reflect[a-zé]*|refle[xk]\w*|rho|ρ|r|(?:mess)?wert|valor|valeur|valore"
    r"|(?:mess)?ergebnis|resultado|r[ée]sultat|risultato|measured|reported)\b",
    re.I,
)
_FILLER = re.compile(r"\b(?:at|in|of|and|band|total|near[ -]normal|aoi)\b|[\W_]", re.I)


def tidy(text: str) -> str:
    """Return a cell's text on one line, without invisible characters."""
    plain = _COLOUR_CODE.sub("", text[:300]).translate(_FULL_WIDTH)
    shown = "".join(c for c in plain if c.isprintable() or c.isspace())
    return unicodedata.normalize("NFC", " ".join(shown.split()))


def take_setting(text: str) -> tuple[Facts, str]:
    """Return the setting that a text states, and the rest of the text.

    A field that the text states in two ways is left out. The rest is empty if it would hold
    only such words as "reflectance".
    """
    found: dict[str, list[Any]] = {}
    rest = _OTHER_ANGLE.sub(" ", text.replace("º", "°").replace("˚", "°").replace("ϕ", "φ"))
    spaced = rest.replace("_", " ")
    rest = _take_plain_statements(spaced, found)
    more: dict[str, list[Any]] = {}
    bare = _take_abbreviations(rest, more)
    if not bare:
        found = more | found
    facts = {field: values[0] for field, values in found.items() if _agree(values)}
    facts |= facts.pop("light", {})
    return facts, "" if not bare else text if rest == spaced else _trimmed(rest)


def names_a_value(text: str) -> bool:
    """Whether a heading has a word such as "value" or "reflectance"."""
    return bool(_VALUE.search(text.replace("_", " ")))


def wavelengths_in(text: str) -> list[float]:
    """Return the single wavelengths that a text mentions, without the ends of ranges."""
    return [n for n in _numbers("wavelength_nm", take_ranges(text)[1]) if _is_light(n)]


def solar_weighting_in(text: str) -> Facts:
    """Return what a remark says of solar weighting. A narrow range is about something else."""
    facts = take_setting(text)[0]
    if not facts.items() >= SOLAR.items():
        return {}
    if "range_nm" not in facts:
        return SOLAR
    return SOLAR | {"range_nm": facts["range_nm"]} if is_wide(facts["range_nm"]) else {}


def read_cell(role: str, text: str, heading: str, decimal_mark: str) -> Facts:
    """Return what a cell says in a column of quantities, angles or wavelengths."""
    if role == "quantity":
        facts, rest = take_setting(text)
        if rest or not facts:
            raise InputError(
                f"the quantity {quoted(text)} is not known. "
                "Write hemispherical, sun-conic or specular."
            )
        return facts
    if role == "polarisation":
        if not re.match(r"(?i)u|no|mean|av|s ?[+&/] ?p", text):
            raise InputError(
                f"the polarisation is {quoted(text)}. Give values for unpolarised light, "
                "which are the mean of s and p."
            )
        return {}
    if role in ("wavelength_nm", "band"):
        return _light(text, heading, decimal_mark)
    return _angle(role, text, heading)


def _take_plain_statements(text: str, found: dict[str, list[Any]]) -> str:
    text = _take_ranges(text, found)
    for field, pattern in _NUMBERED.items():
        for number in _numbers(field, text):
            if field == "wavelength_nm" and _is_light(number):
                found.setdefault("light", []).append(SOLAR | {field: number})
            elif field == "acceptance_mrad" or (field == "incidence_deg" and number < 90):
                found.setdefault(field, []).append(number)
        text = re.sub(pattern, " ", text, flags=re.I)
    for letter in _WEIGHTED_BAND.findall(text):
        found.setdefault("light", []).append(SOLAR | {"band": f"uv{letter.lower()}"})
    if re.search(r"(?i)solar[ -]?weighted", text):
        found.setdefault("light", []).append(SOLAR)
    text = _WEIGHTED_BAND.sub(" ", text)
    for quantity, pattern in _QUANTITIES.items():
        text, count = re.subn(rf"\b(?:{pattern})\b", " ", text, flags=re.I)
        if count:
            found.setdefault("quantity", []).append(quantity)
    return text


def _take_ranges(text: str, found: dict[str, list[Any]]) -> str:
    ranges, rest = take_ranges(text)
    for each in BANDS.keys() & set(ranges):
        found.setdefault("light", []).append(SOLAR | {"band": BANDS[each]})
    # Beside one wavelength, a narrow range is the width of a filter.
    has_wavelength = bool(_numbers("wavelength_nm", rest))
    weighted = [r for r in ranges if r not in BANDS and (is_wide(r) or not has_wavelength)]
    if weighted:
        found.setdefault("light", []).append(SOLAR)
        found["range_nm"] = [weighted_range(weighted)]
    return rest


def _take_abbreviations(text: str, found: dict[str, list[Any]]) -> str:
    for quantity, pattern in _ABBREVIATIONS.items():
        text, count = re.subn(rf"\b(?:{pattern})\b", " ", text, flags=re.I)
        if count:
            found.setdefault("quantity", []).append(quantity)
    if letters := _BAND.findall(text):
        found["light"] = [SOLAR | {"band": f"uv{letter.lower()}"} for letter in letters]
    elif _SOLAR.search(text):
        found["light"] = [SOLAR]
    for words in (_BAND, _SOLAR, _VALUE, _FILLER):
        text = words.sub(" ", text)
    return text.strip()


def _numbers(field: str, text: str) -> list[float]:
    each_with_unit = _LISTED.sub(r"\1 nm", text)  # "550 and 660 nm"
    matches = re.findall(_NUMBERED[field], each_with_unit, re.I)
    return [float("".join(groups).replace(",", ".")) for groups in matches]


def _agree(values: list[Any]) -> bool:
    return all(value == values[0] for value in values)


def _trimmed(text: str) -> str:
    text = re.sub(r"[(\[][\s,;/]*[)\]]", " ", text)
    return re.sub(r" (?:at|@)$", "", " ".join(text.split()).strip(" ,;:/-–"))


def _is_light(wavelength_nm: float) -> bool:
    return WAVELENGTHS_NM[0] <= wavelength_nm <= WAVELENGTHS_NM[1]


def _light(text: str, heading: str, decimal_mark: str) -> Facts:
    micrometres = r"(?i)[µμu]m\b"
    if is_in_micrometres := re.search(micrometres, f"{heading} {text}"):
        number = 1000 * (parse_number(re.sub(micrometres, "", text)) or math.nan)
    else:
        number = float(parse_numbers([text], decimal_mark)[0][0])
    if _is_light(number):
        return SOLAR | {"wavelength_nm": round(number, 6)}
    if is_in_micrometres and text[0].isdecimal():
        text = f"{re.sub(micrometres, '', text)} µm"
    facts, rest = take_setting(f"{text} nm" if _BARE_RANGE.fullmatch(text) else text)
    if "band" in facts and not rest:
        return facts
    raise InputError(
        f"{quoted(text)} is not a wavelength from {WAVELENGTHS_NM[0]:g} to "
        f"{WAVELENGTHS_NM[1]:g} nm, nor a range, nor one of solar, UV, UVA and UVB."
    )


def _angle(field: str, text: str, heading: str) -> Facts:
    incidence = field == "incidence_deg"
    if not incidence and re.fullmatch(r"(?i)h|hem\w*\.?|2 ?(π|pi)", text):
        return {"quantity": "hemispherical"}
    units = {"mrad": 0.18 / math.pi, r"\brad\b": 180 / math.pi, r"[°º˚]|deg\w*\.?|grad": 1.0}
    number = parse_number(re.sub("|".join(units), "", text, flags=re.I))
    if number is None:
        raise InputError(f"column {quoted(heading)} holds {quoted(text)}, which is not a number.")
    stated = (deg for t in (text, heading) for u, deg in units.items() if re.search(u, t, re.I))
    wanted_deg = 1.0 if incidence else units["mrad"]
    number = round(number * (next(stated, wanted_deg) / wanted_deg), 6)
    if incidence and not 0 <= number < 90:
        raise InputError(f"the incidence angle is {number:g}°. It must be from 0 to below 90°.")
    if not incidence and number < 0:
        raise InputError(f"the acceptance angle is {number:g} mrad. It must be above 0.")
    return {field: number} if incidence or 0 < number < _HEMISPHERE_MRAD else {}
