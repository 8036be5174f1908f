"""Reading the words of a file's name, a folder's or a heading: a sample, angles, a replicate."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sunconic.readers.conditions import conditions_in, with_degree_signs
from sunconic.reduction import Target

_QUANTITIES = {
    "hemispherical": r"hemi\w*|hem|rh|sphere",
    "sun_conic": r"sun ?conic|conic|sc|near ?spec\w*|rns\d?",
    "specular": r"(?<!near )spec(?:ular)?",
}
_BASELINES = {
    "full": r"(?<![\d.])100 ?%? ?(?:[tr] |or 0 absorbance )?baseline|baseline ?100(?![\d.])",
    "zero": r"(?<![\d.])0 ?%? ?(?:[tr] |or blocked beam )?baseline|baseline ?0(?![\d.])"
    r"|zero ?(?:base)?line",
}
_NUMBER = r"\d{1,4}(?:\.\d+)?"
ANGLES = {
    "incidence_deg": rf"(?<![\d.])({_NUMBER}) ?(?:°|deg(?:rees?)?(?![a-z])|grad\b)(?! ?c\b)"
    rf"|\b(?:aoi|theta|θ) ?({_NUMBER})",
    "acceptance_mrad": rf"(?<![\d.])({_NUMBER}) ?mrad|\b(?:phi|φ) ?({_NUMBER})",
}
REPLICATE = r"\b(?:rep(?:licate|eat)?|run|spot|pos|r(?=\d)) ?0*([1-9]\d?)\b"
_SIDES = {"TE": "s", "Rp": "p", "TM": "p"}
_SPECIMEN = r"(?:specimen|piece|coupon)(?: no)?"
LAST_PLAIN_REPLICATE = 9  # a larger number at the end is more likely an angle or a counter
_DAY, _MONTH, _YEAR = r"(?:0[1-9]|[12]\d|3[01])", r"(?:0[1-9]|1[0-2])", r"(?:19|20)\d\d"
_MONTH_NAME = (
    r"(?<![a-z])(?:jan(?:uary?)?|feb(?:ruary?)?|mar(?:ch)?|märz|apr(?:il)?|ma[iy]|jun[ei]?|jul[iy]?"
    r"|aug(?:ust)?|sep(?:t|tember)?|o[ck]t(?:ober)?|nov(?:ember)?|de[cz](?:ember)?)(?![a-z])"
)
_DATES = (
    rf"{_YEAR}[-_. ]?{_MONTH}[-_. ]?{_DAY}",
    rf"(?:{_DAY}[-_. ]{_MONTH}|{_MONTH}[-_. ]{_DAY})[-_. ]{_YEAR}",
    rf"\d\d?[./]\d\d?[./](?:{_YEAR}|\d\d)|\d\d-{_MONTH}-\d\d|{_YEAR}-0[1-9]",
    rf"[0-3]?\d[-_. ]?{_MONTH_NAME}(?:[-_. ]?{_YEAR}|-?\d\d)?|{_MONTH_NAME} [0-3]?\d,? {_YEAR}",
)
_CLOCK = r"(?:[-_ t]| at )[0-2]\d(?:[-.][0-5]\d){2}|(?<=_\d\d)_[0-2]\d(?:_[0-5]\d){2}"
_DATE_OR_TIME = re.compile(
    rf"(?<!\d)(?:(?:{'|'.join(_DATES)})(?:{_CLOCK})?|[0-2]?\d[:h][0-5]\d(?:[:m][0-5]\d)?)"
    r"(?!\d|[.,p]\d| ?(?:°|deg|mrad))",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Expected:
    """What a campaign expects a series to be a measurement of."""

    samples: Sequence[str] = ()
    plan: Sequence[Target] = ()
    specimens: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The labels of each sample's specimens."""
    tests_homogeneity: bool = False
    """Whether the number after a sample's code is a specimen's, and not a replicate's."""


def file_stem(name: str) -> str:
    """Return a file's name without its extension, and without PerkinElmer's ".Sample.Raw"."""
    return re.sub(r"(\.(sample|probe|raw))*\.[a-z]\w{0,4}$", "", name, flags=re.IGNORECASE)


def read_names(names: Mapping[str, str], expected: Expected) -> dict[str, Any]:
    """Return the fields that a table's cells state under the headings of `Series.names`."""
    hints = read_words(names.get("sample", ""), expected)
    hints = {name: hints[name] for name in ("sample", "specimen") if name in hints}
    for name, heading in (("specimen", "specimen"), ("quantity", ""), ("replicate", "spot")):
        found = read_words(f"{heading} {names.get(name, '')}", expected)
        hints |= {name: found[name]} if name in found else {}
    return hints


def read_words(text: str, expected: Expected, *, plain_numbers: bool = False) -> dict[str, Any]:
    """Return the fields that a name states. With `plain_numbers`, angles need no unit."""
    hints: dict[str, Any] = {}
    hints["sample"], hints["specimen"], words = _take_labels(_words(text), expected)
    hints["baseline"] = next((k for k, rule in _BASELINES.items() if re.search(rule, words)), None)
    hints["quantity"] = only(k for k, r in _QUANTITIES.items() if re.search(rf"\b({r})\b", words))
    for name, rule in ANGLES.items():
        hints[name] = only(float(before or after) for before, after in re.findall(rule, words))
        words = re.sub(rule, " ", words)
    hints["polarisation"] = _polarisation(words, text)
    hints["replicate"] = only(map(int, re.findall(REPLICATE, words)))
    if plain_numbers and expected.plan and not hints["baseline"]:
        rest = re.sub("|".join([*ANGLES.values(), REPLICATE]), " ", other_words(text, expected))
        _read_plain_numbers(rest, hints, expected.plan)
    return {name: value for name, value in hints.items() if value is not None}


def other_words(text: str, expected: Expected) -> str:
    """Return a name's words without its dates, times, sample's code and specimen's label."""
    return _take_labels(_words(_DATE_OR_TIME.sub(" ", text)), expected)[2]


def _words(text: str) -> str:
    """Return the text as lower-case words separated by spaces, with 12,3 and 12p3 as 12.3."""
    text = with_degree_signs(unicodedata.normalize("NFC", text))
    text = re.sub(r"(?<=\d)[,p](?=\d+[ _]?(?:mrad|deg|°))", ".", text.lower())
    text = re.sub(r"\d{4}-\d\d-\d\d|\(\d+\)", " ", text)  # a date; a file manager's copy
    text = re.sub(r"(deg(?:rees?)?|mrad)(?=\d|[sp]\b)", r"\1 ", text.replace("_", " "))
    return " ".join(re.sub(r"[^\w.%°]|(?<!\d)\.|\.(?!\d)", " ", text).split())


def _take_labels(words: str, expected: Expected) -> tuple[str | None, str | None, str]:
    """Return the sample's code and the specimen's label in the words, and the other words."""
    sample, rest = _take_sample(words, expected.samples)
    specimen, rest_of_both = _take_specimen(words, expected)
    return sample, specimen, _take_sample(rest_of_both, expected.samples)[1] if specimen else rest


def _take_sample(words: str, samples: Sequence[str]) -> tuple[str | None, str]:
    """Return the only sample code in the words, however hyphenated, and the words without it."""
    found = []
    for code in sorted(samples, key=len, reverse=True):  # "glass-2" before "glass"
        letters = " ?".join(map(re.escape, re.sub(r"[\W_]", "", code.lower())))
        ends = r"(?![a-z])" if code[-1].isalpha() and len(code) > 2 else r"(?![\w.°]| ?(deg|mrad))"
        words, count = re.subn(rf"(?<![\w.]){letters}{ends}", " ", words, count=1)
        if count and letters:
            found.append(code)
    return only(found), words


def _take_specimen(words: str, expected: Expected) -> tuple[str | None, str]:
    """Return the only specimen's label in the words, and the words without it.

    A label that could mean something else, such as 2 or S, must be called a specimen, or in a test
    of homogeneity follow the sample's code.
    """
    codes = [_spelt(code) for code in expected.samples]
    leads = "|".join([_SPECIMEN, *(codes if expected.tests_homogeneity else [])])
    known = {label.casefold(): label for each in expected.specimens.values() for label in each}
    found = []
    for label in sorted(known.values(), key=len, reverse=True):
        if not (spelt := _spelt(label)):
            continue
        is_plain = not re.fullmatch(r"[\W\d]+|[sp]|r\d*", label.lower()) and spelt not in codes
        lead = rf"(?:(?:{leads}) ?){'?' if is_plain else ''}"
        rule = rf"(?<![\w.]){lead}{spelt}(?![\w.°%]| (?:deg|mrad|°))"
        words, count = re.subn(rule, " ", words, count=1)
        found += [label] * count
    return only(found), words


def _spelt(label: str) -> str:
    """Return a pattern for a label as `_words` leaves it: G-1, g1 and G_01 are the same."""
    parts = re.findall(r"\d+|[^\W\d_]+", label.lower())
    spelt = " ?".join(f"0*{part.lstrip('0') or 0}" if part.isdigit() else part for part in parts)
    return re.sub(r"(?<=\d) \?(?=0\*)", "[ .]", spelt)


def _polarisation(words: str, text: str) -> str | None:
    """Return the polarisation in the words. Rp, TE and TM need their capitals in the `text`.

    Rs is left out, since many labs mean specular by it.
    """
    typed = set(re.findall(r"[^\W_]+", text))
    left = words.split()
    found = [side for sign, side in _SIDES.items() if sign in typed and sign.lower() in left]
    found += [word for word in left if word in ("s", "p")]
    return conditions_in(words).polarisation or only(found)


def _read_plain_numbers(words: str, hints: dict[str, Any], plan: Sequence[Target]) -> None:
    """Read bare numbers, as in glass_30_15_2, as planned incidence, acceptance and replicate."""
    numbers = [float(word) for word in words.split() if re.fullmatch(_NUMBER, word)]
    for name in ANGLES:
        if hints[name] is None and numbers and numbers[0] in {getattr(t, name) for t in plan}:
            hints[name] = numbers.pop(0)
    if hints["replicate"] is None and len(numbers) == 1:
        in_range = numbers[0] in range(1, LAST_PLAIN_REPLICATE + 1)
        hints["replicate"] = int(numbers[0]) if in_range else None


def only(values: Iterable[Any]) -> Any:
    """Return the one distinct value, or None if there are none or several."""
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None
