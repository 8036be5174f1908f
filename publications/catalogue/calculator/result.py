"""The calculator's result: several mirrors weighted in one field, and ranked."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from django.utils.http import urlencode

from computations.plants.spec import FieldSpec
from publications.catalogue.calculator.forms import Choice
from publications.catalogue.mirrors import MirrorCurve, mirror_of
from sunconic import fields
from sunconic.fields.ranking import ranked

EXPORTS = ("reflectance", "months", "heliostats", "soltrace", "sam")


@dataclass(frozen=True)
class Weighted:
    choice: Choice
    colour: int
    mirror: MirrorCurve
    result: fields.FieldReflectance
    months: list[fields.MonthReflectance]
    rank: int
    tied_with: list[str]
    urls: dict[str, str]
    """The API URLs that give the same numbers, keyed by export, with the version pinned."""


def weigh(
    choices: list[Choice], spec: FieldSpec, angles: fields.AngleDistribution
) -> list[Weighted]:
    """Weight each mirror in the field, and return them ranked, highest reflectance first."""
    choices = _told_apart(choices)
    mirrors = [mirror_of(choice.source) for choice in choices]
    results = [fields.field_reflectance(mirror.table, angles) for mirror in mirrors]
    return [
        Weighted(
            choice=choices[place.index],
            colour=place.index,
            mirror=mirrors[place.index],
            result=results[place.index],
            months=fields.reflectance_by_month(mirrors[place.index].table, angles),
            rank=place.rank,
            tied_with=[choices[other].name for other in place.tied_with],
            urls=_urls(choices[place.index], spec),
        )
        for place in ranked(results)
    ]


def warnings_of(weighted: list[Weighted]) -> list[str]:
    """Return each warning once, naming the mirrors that it concerns unless it concerns all."""
    concerned = defaultdict(list)
    for each in weighted:
        for warning in dict.fromkeys(each.result.warnings):
            concerned[warning].append(each.choice)
    everything = [each.choice for each in weighted]
    return [
        warning if some == everything else f"{warning} (For {_in_short(some, everything)}.)"
        for warning, some in concerned.items()
    ]


def _in_short(some: list[Choice], everything: list[Choice]) -> str:
    """Return the names of `some` mirrors, using a group's name where all its mirrors are meant."""
    partly = {choice.group for choice in everything if choice not in some}
    names = (choice.name if choice.group in partly else choice.group for choice in some)
    return "; ".join(f"“{name}”" for name in dict.fromkeys(names))


def _told_apart(choices: list[Choice]) -> list[Choice]:
    uses = Counter(choice.name for choice in choices)
    return [
        replace(choice, name=f"{choice.name} [{choice.source.token}]")
        if uses[choice.name] > 1
        else choice
        for choice in choices
    ]


def _urls(choice: Choice, spec: FieldSpec) -> dict[str, str]:
    query = urlencode({**spec.as_query(), **choice.source.pin})
    return {name: f"{choice.source.api_path(f'field-{name}')}?{query}" for name in EXPORTS}
