"""The part of `publication.json` on which the numbers depend."""

import json
from dataclasses import dataclass
from typing import Any

from sunconic.archive.layout import (
    FIRST_WITH_COMPLETION,
    FIRST_WITH_SURFACES,
    FORMAT,
    FORMAT_VERSION,
    METADATA,
)
from sunconic.errors import ReadError
from sunconic.optics import MIRROR_TYPES, MODELS, Cover, MirrorType, Model, Weighting
from sunconic.reduction import Target, Tolerance
from sunconic.reduction.records import BANDS_NM


@dataclass(frozen=True)
class Metadata:
    title: str
    version: int
    simulated: bool
    software_version: str
    rivals: bool
    """Whether model uncertainties hold the rival causes. Under method version 1 they do not."""
    completes: bool
    """Whether the method completes a nearly whole spectrum from the other labs'."""
    consensus: str
    sigma_pt: float | None
    weighting: Weighting
    tolerance: Tolerance
    targets: list[Target]
    stacks: dict[str, tuple[MirrorType | None, Cover]]
    """Each sample's mirror type and cover, keyed by its code."""
    sources: dict[str, tuple[str, Model | None]]
    """The code that an entry's spectra are listed under, and its model, keyed by the entry's code.

    Only entries whose spectra are included are here.
    """
    labs: dict[str, str]
    """The code of each entry's lab, keyed by the entry's code."""
    has_surfaces: bool
    """Whether the method gives each sample with a sun-conic assigned value a surface."""
    failed_surfaces: frozenset[str]
    """The samples whose surface could not be made."""
    surface_labs: dict[str, frozenset[str]]
    """The entries whose cones are in a sample's surface, keyed by the sample's code.

    A sample is here only if the spectra of all of them are included.
    """


def read_metadata(content: bytes) -> Metadata:
    try:
        found = json.loads(content)
        if found["format"] != FORMAT:
            raise ValueError(f"its format is not {FORMAT}")
        if found["format_version"] == FORMAT_VERSION:
            return _metadata(found)
    except KeyError as error:
        raise ReadError(f"it lacks {error}", METADATA) from None
    except (TypeError, ValueError, OverflowError, RecursionError) as error:
        raise ReadError(f"it cannot be understood ({error})", METADATA) from None
    raise ReadError(
        f"it is in version {found['format_version']} of the format, and this Sunconic reads "
        f"version {FORMAT_VERSION}. Upgrade Sunconic.",
        METADATA,
    )


def _metadata(found: dict[str, Any]) -> Metadata:
    method = found["method"]
    range_nm = method["range_start_nm"], method["range_end_nm"]
    method_version = int(method.get("version", 1))
    has_surfaces = method_version >= FIRST_WITH_SURFACES
    surfaces = found["surfaces"] if has_surfaces else []
    return Metadata(
        title=str(found["title"]),
        version=int(found["version"]),
        simulated=bool(found["simulated"]),
        software_version=str(found["sunconic_version"]),
        rivals=method_version > 1,
        completes=method_version >= FIRST_WITH_COMPLETION,
        consensus=str(method["consensus"]),
        sigma_pt=_optional(method["sigma_pt"]),
        weighting=Weighting(method["irradiance"], range_nm, method["rule"]),
        tolerance=Tolerance(
            float(method["incidence_tolerance_deg"]), float(method["acceptance_tolerance_mrad"])
        ),
        targets=[_target(str(place), each) for place, each in enumerate(found["conditions"])],
        stacks={sample["code"]: _stack(sample) for sample in found["samples"]},
        sources={
            entry["code"]: (str(entry["spectra_of"]), _one_of(entry["model"], [None, *MODELS]))
            for entry in found["entries"]
            if entry["spectra_of"] is not None
        },
        labs={entry["code"]: str(entry.get("lab", entry["code"])) for entry in found["entries"]},
        has_surfaces=has_surfaces,
        failed_surfaces=frozenset(each["sample"] for each in surfaces if not each["made"]),
        surface_labs={
            each["sample"]: frozenset(map(str, each["labs"]))
            for each in surfaces
            if each["labs"] is not None
        },
    )


def _target(key: str, condition: dict[str, Any]) -> Target:
    quantity = _one_of(condition["quantity"], ["hemispherical", "sun_conic", "specular"])
    angles = float(condition["incidence_deg"]), _optional(condition["acceptance_mrad"])
    band = _one_of(condition.get("band") or None, [None, *BANDS_NM])
    return Target(key, quantity, *angles, _optional(condition.get("wavelength_nm")), band)


def _stack(sample: dict[str, Any]) -> tuple[MirrorType | None, Cover]:
    cover = Cover(_optional(sample["cover_index"]), _optional(sample["cover_thickness_mm"]))
    return _one_of(sample["mirror"], [None, *MIRROR_TYPES]), cover


def _optional(number: Any) -> float | None:
    return None if number is None else float(number)


def _one_of(value: Any, choices: list[Any]) -> Any:
    if value not in choices:
        raise ValueError(f"{value!r} is none of {', '.join(filter(None, choices))}")
    return value
