"""The calculator's result: several mirrors weighted in one field, and ranked."""

from collections import Counter
from dataclasses import dataclass, replace

from django.utils.http import urlencode

from computations.plants.spec import FieldSpec
from publications.catalogue.calculator.forms import Choice
from publications.catalogue.mirrors import MirrorCurve, mirror_of
from sunconic import fields
from sunconic.fields.caveats import COVERAGE_FACTOR
from sunconic.fields.ranking import ranked

EXPORTS = ("reflectance", "months", "heliostats", "soltrace-optics", "sam")


@dataclass(frozen=True)
class Weighted:
    choice: Choice
    colour: int
    mirror: MirrorCurve
    result: fields.FieldReflectance
    months: list[fields.MonthReflectance]
    rank: int | None
    """None if the interval is open downward."""
    tied_with: list[str]
    urls: dict[str, str]
    """The API URLs that give the same numbers, keyed by export, with the version pinned."""

    @property
    def interval(self) -> tuple[float, float] | None:
        """The ends of the effective reflectance's interval at k = 2, if it has an uncertainty."""
        result = self.result
        if result.effective_uncertainty is None or result.effective_upper_limit is None:
            return None
        value, reach = result.effective_reflectance, COVERAGE_FACTOR * result.effective_uncertainty
        if result.effective_open_downward:
            return 0, result.effective_upper_limit
        return max(value - reach, 0), min(value + reach, max(value, 1))


def weigh(
    choices: list[Choice], spec: FieldSpec, angles: fields.AngleDistribution
) -> list[Weighted]:
    """Weight each mirror in the field, and return them ranked by effective reflectance."""
    choices = _told_apart(choices)
    mirrors = [mirror_of(choice.source) for choice in choices]
    results = [
        fields.field_reflectance(mirror.table, angles, cleanliness=spec.cleanliness)
        for mirror in mirrors
    ]
    return [
        Weighted(
            choice=choices[place.index],
            colour=place.index,
            mirror=mirrors[place.index],
            result=results[place.index],
            months=fields.reflectance_by_month(
                mirrors[place.index].table, angles, cleanliness=spec.cleanliness
            ),
            rank=place.rank,
            tied_with=[choices[other].name for other in place.tied_with],
            urls=_urls(choices[place.index], spec),
        )
        for place in ranked(results)
    ]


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
    paths = {name: choice.source.api_path(f"field-{name}") for name in EXPORTS}
    return {name.replace("-", "_"): f"{path}?{query}" for name, path in paths.items()}
