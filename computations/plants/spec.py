"""The specification of a solar field, and the computation of its angle distribution."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from computations.plants.models import FieldFile, FileKind
from sitekit.jobs.digests import digest
from sunconic import fields
from sunconic.errors import InputError
from sunconic.fields.collectors.named import named_collector

WEIGHTED_BY = {"energy": "energy", "dni": "DNI", "time": "time"}
CLEANLINESS = ("cleanliness", "cleanliness_angle")
# Any other parameter that is 0 differs from one that is left out.
DEFAULTS = {
    "altitude": 0,
    "axis_azimuth": 0,
    "tracking_error": 0,
    "shape_error": 0,
    "weighting": "energy",
}


@dataclass(frozen=True)
class FieldSpec:
    """The parameters of `FieldForm`, without empty or default ones. Equal fields compare equal."""

    items: tuple[tuple[str, Any], ...]

    @classmethod
    def of(cls, parameters: Mapping[str, Any]) -> FieldSpec:
        return cls(tuple(sorted(item for item in parameters.items() if _says_something(*item))))

    @cached_property
    def parameters(self) -> dict[str, Any]:
        return dict(self.items)

    @cached_property
    def key(self) -> str:
        """The key of the field's angle distribution, which does not depend on cleanliness."""
        items = [item for item in self.items if item[0] not in CLEANLINESS]
        return digest(fields.DISTRIBUTION_VERSION, items)

    @cached_property
    def cleanliness(self) -> fields.Cleanliness | None:
        """The mirrors' cleanliness, or None if they are taken as clean."""
        given = [self.parameters[name] for name in CLEANLINESS if name in self.parameters]
        return fields.Cleanliness(*given) if "cleanliness" in self.parameters else None

    @cached_property
    def file_ids(self) -> dict[str, Any]:
        """The ids of the field's files, keyed by kind of file."""
        return {name: value for name, value in self.items if name in FileKind.values}

    def as_query(self) -> dict[str, str]:
        """Return the query parameters: the collector first, and numbers at full precision."""
        ordered = sorted(self.items, key=lambda item: item[0] != "collector")
        return {name: str(value).removesuffix(".0") for name, value in ordered}


def _says_something(name: str, value: Any) -> bool:
    return value not in (None, "", DEFAULTS.get(name))


def compute_distribution(spec: FieldSpec) -> fields.AngleDistribution:
    """Compute a field's angle distribution.

    It reads files and computes a year of sun positions, so only jobs call it.
    """
    given = spec.parameters
    layout = fields.read_layout(*_file(given["layout"])) if "layout" in given else None
    collector = named_collector(given["collector"], given, layout)
    if "weather" in given:
        weather = fields.read_weather(*_file(given["weather"]))
    else:
        site = fields.Site(given["latitude"], given["longitude"], given.get("altitude", 0.0))
        weather = fields.clear_sky(site)
    return fields.angle_distribution(collector, weather, given.get("weighting", "energy"))


def describe(distribution: fields.AngleDistribution) -> str:
    """Return a sentence that names a distribution's collector, site, weather and weighting."""
    collector = str(distribution.collector)
    return (
        f"{collector[0].upper()}{collector[1:]}; at {distribution.site}; {distribution.label}; "
        f"weighted by {WEIGHTED_BY[distribution.weighting]}."
    )


def _file(file_id: str) -> tuple[bytes, str]:
    file = FieldFile.objects.filter(id=file_id).first()
    if file is None:
        raise InputError("a file of this field was deleted; upload it again")
    return bytes(file.content), file.name
