"""Proposing what a series is a measurement of, from its header, its title and its file's path."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

from sunconic.readers.names import ANGLES, Expected, file_stem, only, read_names, read_words
from sunconic.readers.series import Series
from sunconic.readers.stray_numbers import stray_numbers

_HEMISPHERE_MRAD = 1571
_AGREEING = {"incidence_deg": 2.5, "acceptance_mrad": 1.0}
_FILLING_IN = ("title", "folder name", "plan")  # often shared by many spectra, or out of date
_NAMES = {"incidence_deg": "incidence angle", "acceptance_mrad": "acceptance angle"}
_UNITS = {"incidence_deg": "°", "acceptance_mrad": " mrad"}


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


@dataclass(frozen=True)
class Planned:
    values: dict[str, Any]
    """The values that the plan fills in, by field."""
    withheld: dict[str, str]
    """A sentence for each angle that it would fill in, but for a number in a name."""


def propose(path: str, series: Series, expected: Expected) -> Proposal:
    """Propose a series' sample and conditions from its file, or from the plan if only one fits.

    Nothing is proposed where two sources contradict each other; a table's title and a folder's
    name only fill in what is left open. See `from_the_plan` for what stops a guess from the plan.
    """
    proposal = Proposal({}, {}, {})
    for source, hints in _statements(path, series, expected):
        proposal.add(source, hints)
    if proposal.values.get("quantity") == "hemispherical":
        proposal.values.pop("acceptance_mrad", None)
        proposal.sources.pop("acceptance_mrad", None)
    _settle_specimen(proposal, expected)
    if "baseline" not in proposal.values:
        planned = from_the_plan(path, series.name, proposal.values, proposal.disputes, expected)
        proposal.add("plan", planned.values)
    return proposal


def from_the_plan(
    path: str, heading: str, known: Mapping[str, Any], disputed: Iterable[str], expected: Expected
) -> Planned:
    """Return what the plan fills in for a series, given its `known` and its `disputed` fields.

    It fills in no angle while the path or the heading holds a number that could be that angle.
    """
    values = _left_no_choice(known, disputed, expected)
    withheld: dict[str, str] = {}
    if angles := [name for name in ANGLES if name in values]:
        for number in stray_numbers(path, heading, {**known, **values}, expected):
            doubted = [name for name in angles if name in number.could_be and name not in withheld]
            planned = " and ".join(f"{values[name]:g}{_UNITS[name]}" for name in doubted)
            withheld |= dict.fromkeys(
                doubted,
                f"The number {number.value:g} in the {number.source} could be an angle, so "
                f"Sunconic does not assume the plan's {planned}.",
            )
    return Planned({name: values[name] for name in values if name not in withheld}, withheld)


def _left_no_choice(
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
    sole = {name: only(getattr(target, name) for target in fitting) for name in setting}
    sole["sample"] = only(expected.samples)
    return {
        name: value
        for name, value in sole.items()
        if value is not None and name not in known and name not in disputed
    }


def _statements(
    path: str, series: Series, expected: Expected
) -> Iterator[tuple[str, dict[str, Any]]]:
    """Yield each source's name and the fields that it states, the most specific source first."""
    file = PurePosixPath(path)
    titled = series.name.casefold() not in (file.name.casefold(), path.casefold())
    processed = series.name == "P" and series.metadata.instrument  # Ocean Optics' result column
    title = read_words(series.name, expected) if titled and not processed else {}
    named = read_names(series.names, expected)
    yield "column", named
    yield "column title", {name: title[name] for name in title if name not in named}
    stated = {name: getattr(series.metadata, name) for name in (*ANGLES, "polarisation")}
    if (stated["acceptance_mrad"] or 0) > _HEMISPHERE_MRAD:
        del stated["acceptance_mrad"]
    if stated["polarisation"] == "unpolarised":  # also said of a polariser that is turned by hand
        del stated["polarisation"]
    yield (
        "header",
        {f: value for f, value in stated.items() if value is not None and f not in title},
    )
    yield "file name", read_words(file_stem(file.name), expected, plain_numbers=True)
    yield "title", read_words(series.title, expected)
    for folder in reversed(file.parent.parts):
        hints = read_words(folder, expected)
        yield "folder name", {name: hints[name] for name in hints.keys() - {"baseline"}}


def _settle_specimen(proposal: Proposal, expected: Expected) -> None:
    """Take the sample from a label that only one sample has, and drop a label that it lacks."""
    values, sources = proposal.values, proposal.sources
    label = values.get("specimen", "").casefold()
    owners = [code for code, of in expected.specimens.items() if label in map(str.casefold, of)]
    if "sample" in values and label and values["sample"] not in owners:
        del values["specimen"], sources["specimen"]
    elif "sample" not in values and len(owners) == 1 and len(label) > 1:
        proposal.add(sources["specimen"], {"sample": owners[0]})


def _disagree(name: str, one: Any, other: Any) -> bool:
    if name in _AGREEING and None not in (one, other):
        return bool(abs(one - other) > _AGREEING[name])
    return bool(one != other)


def _shown(value: Any) -> str:
    return f"{value:g}" if isinstance(value, float) else str(value).replace("_", "-")
