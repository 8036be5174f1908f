"""Proposing what a series is a measurement of, from its header, its title and its file's path."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from typing import Any

from sunconic.readers import labels
from sunconic.readers.series import Series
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
_ANGLES = {
    "incidence_deg": rf"(?<![\d.])({_NUMBER}) ?(?:°|deg(?:rees?)?(?![a-z])|grad\b)(?! ?c\b)"
    rf"|\b(?:aoi|theta|θ) ?({_NUMBER})",
    "acceptance_mrad": rf"(?<![\d.])({_NUMBER}) ?mrad|\b(?:phi|φ) ?({_NUMBER})",
}
_REPLICATE = r"\b(?:rep(?:licate|eat)?|run|spot|pos|r(?=\d)) ?0*([1-9]\d?)\b"
_SPECIMEN = r"(?:specimen|piece|coupon)(?: no)?"
_LAST_PLAIN_REPLICATE = 9  # a larger number at the end is more likely an angle or a counter
_HEMISPHERE_MRAD = 1571
_AGREEING = {"incidence_deg": 2.5, "acceptance_mrad": 1.0}
_FILLING_IN = ("title", "folder name", "plan")  # often shared by many spectra, or out of date
_NAMES = {"incidence_deg": "incidence angle", "acceptance_mrad": "acceptance angle"}


@dataclass(frozen=True)
class Expected:
    """What a campaign expects a series to be a measurement of."""

    samples: Sequence[str] = ()
    plan: Sequence[Target] = ()
    specimens: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """The labels of each sample's specimens."""
    tests_homogeneity: bool = False
    """Whether the number after a sample's code is a specimen's, and not a replicate's."""


@dataclass(frozen=True)
class Proposal:
    values: dict[str, Any]
    """The proposed values by field: any of sample, specimen, quantity, incidence_deg,
    acceptance_mrad, polarisation, replicate, and baseline ("zero" or "full").
    """
    sources: dict[str, str]
    """The source of each value: column, header, column title, file name, title, folder name, list
    of files or plan.
    """
    disputes: dict[str, str]
    """A sentence for each field that is left open because its sources disagree."""

    def add(self, source: str, hints: Mapping[str, Any]) -> None:
        """Take in what one more source states, and leave open what it contradicts."""
        for name, value in hints.items():
            if name in self.disputes:
                continue
            earlier = self.sources.get(name)
            if earlier is None or (earlier in _FILLING_IN and source not in _FILLING_IN):
                self.values[name], self.sources[name] = value, source
            elif source not in _FILLING_IN and _disagree(name, self.values[name], value):
                self.disputes[name] = (
                    f"The {self.sources.pop(name)} gives the {_NAMES.get(name, name)} as "
                    f"{_shown(self.values.pop(name))}, and the {source} as {_shown(value)}."
                )


def propose(path: str, series: Series, expected: Expected) -> Proposal:
    """Propose a series' sample and conditions from its file, or from the plan if only one fits.

    Nothing is proposed where two sources contradict each other; a table's title and a folder's
    name only fill in what is left open.
    """
    proposal = Proposal({}, {}, {})
    for source, hints in _statements(path, series, expected):
        proposal.add(source, hints)
    if proposal.values.get("quantity") == "hemispherical":
        proposal.values.pop("acceptance_mrad", None)
        proposal.sources.pop("acceptance_mrad", None)
    _settle_specimen(proposal, expected)
    if "baseline" not in proposal.values:
        proposal.add("plan", left_no_choice(proposal.values, proposal.disputes, expected))
    return proposal


def left_no_choice(
    known: Mapping[str, Any], disputed: Iterable[str], expected: Expected
) -> dict[str, Any]:
    """Return the open fields for which the plan has only one value, given the `known` ones.

    Conditions that differ only in their wavelength or band are one choice.
    """
    setting = ("quantity", "acceptance_mrad", "incidence_deg")
    fitting = list(expected.plan) if set(setting).isdisjoint(disputed) else []
    if "acceptance_mrad" in known:
        fitting = [target for target in fitting if target.quantity != "hemispherical"]
    for name in (name for name in setting if name in known):
        alike = [t for t in fitting if not _disagree(name, getattr(t, name), known[name])]
        # An angle off the plan rules nothing out.
        fitting = alike if alike or name == "quantity" else fitting
    only = {name: _only(getattr(target, name) for target in fitting) for name in setting}
    only["sample"] = _only(expected.samples)
    return {
        name: value
        for name, value in only.items()
        if value is not None and name not in known and name not in disputed
    }


def read_names(names: Mapping[str, str], expected: Expected) -> dict[str, Any]:
    """Return the fields that a table's cells state under the headings of `Series.names`."""
    hints = _read_words(names.get("sample", ""), expected)
    hints = {name: hints[name] for name in ("sample", "specimen") if name in hints}
    for name, heading in (("specimen", "specimen"), ("quantity", ""), ("replicate", "spot")):
        found = _read_words(f"{heading} {names.get(name, '')}", expected)
        hints |= {name: found[name]} if name in found else {}
    return hints


def _statements(
    path: str, series: Series, expected: Expected
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield each source's name and the fields that it states, the most specific source first."""
    file = PurePosixPath(path)
    titled = series.name.casefold() not in (file.name.casefold(), path.casefold())
    processed = series.name == "P" and series.metadata.instrument  # Ocean Optics' result column
    title = _read_words(series.name, expected) if titled and not processed else {}
    named = read_names(series.names, expected)
    yield "column", named
    yield "column title", {name: title[name] for name in title if name not in named}
    stated = {name: getattr(series.metadata, name) for name in (*_ANGLES, "polarisation")}
    if (stated["acceptance_mrad"] or 0) > _HEMISPHERE_MRAD:
        del stated["acceptance_mrad"]
    if stated["polarisation"] == "unpolarised":  # also said of a polariser that is turned by hand
        del stated["polarisation"]
    yield (
        "header",
        {f: value for f, value in stated.items() if value is not None and f not in title},
    )
    stem = re.sub(r"(\.(sample|probe|raw))*\.[a-z]\w{0,4}$", "", file.name, flags=re.I)
    yield "file name", _read_words(stem, expected, plain_numbers=True)
    yield "title", _read_words(series.title, expected)
    for folder in reversed(file.parent.parts):
        hints = _read_words(folder, expected)
        yield "folder name", {name: hints[name] for name in hints.keys() - {"baseline"}}


def _read_words(text: str, expected: Expected, *, plain_numbers: bool = False) -> dict[str, Any]:
    words = _words(text)
    hints: dict[str, Any] = {}
    hints["sample"], rest = _take_sample(words, expected.samples)
    hints["specimen"], rest_of_both = _take_specimen(words, expected)
    words = _take_sample(rest_of_both, expected.samples)[1] if hints["specimen"] else rest
    hints["baseline"] = next((k for k, rule in _BASELINES.items() if re.search(rule, words)), None)
    hints["quantity"] = _only(k for k, r in _QUANTITIES.items() if re.search(rf"\b({r})\b", words))
    for name, rule in _ANGLES.items():
        hints[name] = _only(float(before or after) for before, after in re.findall(rule, words))
        words = re.sub(rule, " ", words)
    hints["polarisation"] = labels.conditions(words).polarisation or _only(
        re.findall(r"(?<!\S)([sp])(?!\S)", words)
    )
    hints["replicate"] = _only(map(int, re.findall(_REPLICATE, words)))
    if plain_numbers and expected.plan and not hints["baseline"]:
        _read_plain_numbers(re.sub(_REPLICATE, " ", words), hints, expected.plan)
    return {name: value for name, value in hints.items() if value is not None}


def _words(text: str) -> str:
    """Return the text as lower-case words separated by spaces, with 12,3 and 12p3 as 12.3."""
    text = re.sub(r"(?<=\d)[,p](?=\d+[ _]?(?:mrad|deg|°))", ".", text.lower())
    text = re.sub(r"\d{4}-\d\d-\d\d|\(\d+\)", " ", text)  # a date; a file manager's copy
    text = re.sub(r"(deg(?:rees?)?|mrad)(?=\d|[sp]\b)", r"\1 ", text.replace("_", " "))
    return " ".join(re.sub(r"[^\w.%°]|(?<!\d)\.|\.(?!\d)", " ", text).split())


def _take_sample(words: str, samples: Sequence[str]) -> tuple[str | None, str]:
    """Return the only sample code in the words, however hyphenated, and the words without it."""
    found = []
    for code in sorted(samples, key=len, reverse=True):  # "glass-2" before "glass"
        letters = " ?".join(map(re.escape, re.sub(r"[\W_]", "", code.lower())))
        ends = r"(?![a-z])" if code[-1].isalpha() and len(code) > 2 else r"(?![\w.°]| ?(deg|mrad))"
        words, count = re.subn(rf"(?<![\w.]){letters}{ends}", " ", words, count=1)
        if count and letters:
            found.append(code)
    return _only(found), words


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
    return _only(found), words


def _spelt(label: str) -> str:
    """Return a pattern for a label as `_words` leaves it: G-1, g1 and G_01 are the same."""
    parts = re.findall(r"\d+|[^\W\d_]+", label.lower())
    spelt = " ?".join(f"0*{part.lstrip('0') or 0}" if part.isdigit() else part for part in parts)
    return re.sub(r"(?<=\d) \?(?=0\*)", "[ .]", spelt)


def _settle_specimen(proposal: Proposal, expected: Expected) -> None:
    """Take the sample from a label that only one sample has, and drop a label that it lacks."""
    values, sources = proposal.values, proposal.sources
    label = values.get("specimen", "").casefold()
    owners = [code for code, of in expected.specimens.items() if label in map(str.casefold, of)]
    if "sample" in values and label and values["sample"] not in owners:
        del values["specimen"], sources["specimen"]
    elif "sample" not in values and len(owners) == 1 and len(label) > 1:
        proposal.add(sources["specimen"], {"sample": owners[0]})


def _read_plain_numbers(words: str, hints: dict[str, Any], plan: Sequence[Target]) -> None:
    """Read bare numbers, as in glass_30_15_2, as planned incidence, acceptance and replicate."""
    numbers = [float(word) for word in words.split() if re.fullmatch(_NUMBER, word)]
    for name in _ANGLES:
        if hints[name] is None and numbers and numbers[0] in {getattr(t, name) for t in plan}:
            hints[name] = numbers.pop(0)
    if hints["replicate"] is None and len(numbers) == 1:
        in_range = numbers[0] in range(1, _LAST_PLAIN_REPLICATE + 1)
        hints["replicate"] = int(numbers[0]) if in_range else None


def _disagree(name: str, one: Any, other: Any) -> bool:
    if name in _AGREEING and None not in (one, other):
        return bool(abs(one - other) > _AGREEING[name])
    return bool(one != other)


def _only(values: Iterable[Any]) -> Any:
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None


def _shown(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value).replace("_", "-")
