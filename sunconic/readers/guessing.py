"""Proposing what a series is a measurement of, from its header, its title and its file's path."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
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
_LAST_PLAIN_REPLICATE = 9  # a larger number at the end is more likely an angle or a counter
_HEMISPHERE_MRAD = 1571
_AGREEING = {"incidence_deg": 2.5, "acceptance_mrad": 1.0}
_FILLING_IN = ("title", "folder name")  # often shared by many spectra, or out of date
_NAMES = {"incidence_deg": "incidence angle", "acceptance_mrad": "acceptance angle"}


@dataclass(frozen=True)
class Proposal:
    values: dict[str, Any]
    """The proposed values by field: any of sample, quantity, incidence_deg, acceptance_mrad,
    polarisation, replicate, and baseline ("zero" or "full").
    """
    sources: dict[str, str]
    """The source of each value: header, column title, file name, title, folder name or plan."""
    disputes: dict[str, str]
    """A sentence for each field that is left open because its sources disagree."""


def propose(
    path: str, series: Series, samples: Sequence[str] = (), plan: Sequence[Target] = ()
) -> Proposal:
    """Propose a series' sample and conditions from its file, or from the plan if only one fits.

    `samples` are the codes to look for. Nothing is proposed where two sources contradict each
    other; a table's title and a folder's name only fill in what is left open.
    """
    proposal = Proposal({}, {}, {})
    for source, hints in _statements(path, series, samples, plan):
        for field, value in hints.items():
            if field not in proposal.sources:
                proposal.values[field], proposal.sources[field] = value, source
            elif source not in _FILLING_IN and _disagree(field, proposal.values[field], value):
                proposal.disputes[field] = (
                    f"The {proposal.sources[field]} gives the {_NAMES.get(field, field)} as "
                    f"{_shown(proposal.values[field])}, and the {source} as {_shown(value)}."
                )
    for field in proposal.disputes:
        del proposal.values[field], proposal.sources[field]
    _complete_from_plan(proposal, plan)
    return proposal


def _statements(
    path: str, series: Series, samples: Sequence[str], plan: Sequence[Target]
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield each source's name and the fields that it states, the most specific source first."""
    file = PurePosixPath(path)
    titled = series.name.casefold() not in (file.name.casefold(), path.casefold())
    processed = series.name == "P" and series.metadata.instrument  # Ocean Optics' result column
    title = _read_words(series.name, samples) if titled and not processed else {}
    yield "column title", title
    stated = {field: getattr(series.metadata, field) for field in (*_ANGLES, "polarisation")}
    if (stated["acceptance_mrad"] or 0) > _HEMISPHERE_MRAD:
        del stated["acceptance_mrad"]
    if stated["polarisation"] == "unpolarised":  # also said of a polariser that is turned by hand
        del stated["polarisation"]
    yield (
        "header",
        {f: value for f, value in stated.items() if value is not None and f not in title},
    )
    stem = re.sub(r"(\.(sample|probe|raw))*\.[a-z]\w{0,4}$", "", file.name, flags=re.I)
    yield "file name", _read_words(stem, samples, plan)
    yield "title", _read_words(series.title, samples)
    for folder in reversed(file.parent.parts):
        hints = _read_words(folder, samples)
        yield "folder name", {field: hints[field] for field in hints.keys() - {"baseline"}}


def _read_words(text: str, samples: Sequence[str], plan: Sequence[Target] = ()) -> dict[str, Any]:
    words = _words(text)
    hints: dict[str, Any] = {}
    hints["sample"], words = _take_sample(words, samples)
    hints["baseline"] = next((k for k, rule in _BASELINES.items() if re.search(rule, words)), None)
    hints["quantity"] = _only(k for k, r in _QUANTITIES.items() if re.search(rf"\b({r})\b", words))
    for field, rule in _ANGLES.items():
        hints[field] = _only(float(before or after) for before, after in re.findall(rule, words))
        words = re.sub(rule, " ", words)
    hints["polarisation"] = labels.conditions(words).polarisation or _only(
        re.findall(r"(?<!\S)([sp])(?!\S)", words)
    )
    hints["replicate"] = _only(map(int, re.findall(_REPLICATE, words)))
    if plan and not hints["baseline"]:
        _read_plain_numbers(re.sub(_REPLICATE, " ", words), hints, plan)
    return {field: value for field, value in hints.items() if value is not None}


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


def _read_plain_numbers(words: str, hints: dict[str, Any], plan: Sequence[Target]) -> None:
    """Read bare numbers, as in glass_30_15_2, as planned incidence, acceptance and replicate."""
    numbers = [float(word) for word in words.split() if re.fullmatch(_NUMBER, word)]
    for field in _ANGLES:
        if hints[field] is None and numbers and numbers[0] in {getattr(t, field) for t in plan}:
            hints[field] = numbers.pop(0)
    if hints["replicate"] is None and len(numbers) == 1:
        in_range = numbers[0] in range(1, _LAST_PLAIN_REPLICATE + 1)
        hints["replicate"] = int(numbers[0]) if in_range else None


def _complete_from_plan(proposal: Proposal, plan: Sequence[Target]) -> None:
    values = proposal.values
    if values.get("quantity") == "hemispherical":
        values.pop("acceptance_mrad", None)
        proposal.sources.pop("acceptance_mrad", None)
    known = [field for field in ("quantity", *_ANGLES) if field in values]
    if proposal.disputes or not known:
        return
    fitting = [t for t in plan if not any(_disagree(f, getattr(t, f), values[f]) for f in known)]
    choices = {field: {getattr(t, field) for t in fitting} for field in ("quantity", *_ANGLES)}
    if not fitting and "acceptance_mrad" in values:  # not planned, but surely not hemispherical
        choices["quantity"] = {target.quantity for target in plan} - {"hemispherical"}
    for field, among in choices.items():
        if field not in values and (only := _only(among)) is not None:
            values[field], proposal.sources[field] = only, "plan"


def _disagree(field: str, one: Any, other: Any) -> bool:
    if field in _AGREEING and None not in (one, other):
        return bool(abs(one - other) > _AGREEING[field])
    return bool(one != other)


def _only(values: Iterable[Any]) -> Any:
    distinct = set(values)
    return distinct.pop() if len(distinct) == 1 else None


def _shown(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value).replace("_", "-")
