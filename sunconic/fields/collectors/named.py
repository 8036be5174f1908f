"""Collectors by the names and sizes that people type, in a command or on a page."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from sunconic.fields.collectors.base import Collector
from sunconic.fields.collectors.fresnel import LinearFresnel
from sunconic.fields.collectors.tower import Layout, Tower
from sunconic.fields.collectors.trough import EUROTROUGH, Trough
from sunconic.fields.layouts import FIELD_SHAPES, generate_layout

# For each kind of collector: the sizes that it needs, and those that it may have.
GEOMETRY: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "eurotrough": ((), ("axis_azimuth",)),
    "trough": (("focal_length", "aperture", "absorber_radius"), ("axis_azimuth",)),
    "fresnel": (("rows", "row_pitch", "receiver_height", "receiver_size"), ("axis_azimuth",)),
    **dict.fromkeys(FIELD_SHAPES, (("aim_height", "receiver_size"), ("field_radius",))),
    "layout": (("aim_height", "receiver_size"), ()),
}
SIZES = sorted({name for needed, allowed in GEOMETRY.values() for name in needed + allowed})


def missing_sizes(kind: str, given: Mapping[str, Any]) -> list[str]:
    return [name for name in GEOMETRY[kind][0] if given.get(name) is None]


def surplus_sizes(kind: str, given: Mapping[str, Any]) -> list[str]:
    needed, allowed = GEOMETRY[kind]
    return [name for name in SIZES if name not in needed + allowed and given.get(name) is not None]


def named_collector(kind: str, given: Mapping[str, Any], layout: Layout | None = None) -> Collector:
    """Lengths are in metres, `axis_azimuth` in degrees, and the two errors in mrad."""
    errors: dict[str, Any] = {
        f"{name}_mrad": given.get(name) or 0.0 for name in ("tracking_error", "shape_error")
    }
    azimuth_deg = given.get("axis_azimuth") or 0.0
    sizes = [given[name] for name in GEOMETRY[kind][0]]
    if kind == "eurotrough":
        return replace(EUROTROUGH, axis_azimuth_deg=azimuth_deg, **errors)
    if kind == "trough":
        return replace(Trough(*sizes, **errors), axis_azimuth_deg=azimuth_deg)
    if kind == "fresnel":
        return replace(LinearFresnel(*sizes, **errors), axis_azimuth_deg=azimuth_deg)
    if layout is None:
        layout = generate_layout(kind, given["aim_height"], given.get("field_radius"))
    return Tower(layout, *sizes, **errors)
