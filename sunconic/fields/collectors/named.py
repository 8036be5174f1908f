"""The table of collectors, by the names and sizes that people type in a command or on a page."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sunconic.fields.collectors.base import Collector
from sunconic.fields.collectors.fresnel import LinearFresnel
from sunconic.fields.collectors.receivers import SHAPES
from sunconic.fields.collectors.tower import Layout, Tower
from sunconic.fields.collectors.trough import EUROTROUGH, Trough
from sunconic.fields.layouts import FIELD_SHAPES, generate_layout


@dataclass(frozen=True)
class Size:
    """One dimension of a collector, as a form or an option asks for it. A count has no unit."""

    label: str
    hint: str = ""
    unit: str = "m"
    limits: tuple[float, float] = (0.001, 10_000)
    choices: tuple[str, ...] = ()
    """The words of a size that is no number."""
    parameter: str = ""
    """The collector's keyword for it, if it has one."""


@dataclass(frozen=True)
class NamedCollector:
    """One row of `COLLECTORS`.

    Attributes
    ----------
    label : str
        The collector's name on pages.
    geometry : type
        The class that computes its angles.
    needed, optional : tuple of str
        Keys of `SIZES`. The needed ones stand in the order of the class's parameters.
    fixed : tuple of float
        The sizes of a commercial design, which nobody has to type.
    """

    label: str
    geometry: type[Collector]
    needed: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    fixed: tuple[float, ...] = ()

    @property
    def sizes(self) -> tuple[str, ...]:
        return self.needed + self.optional


SIZES = {
    "focal_length": Size("Focal length"),
    "aperture": Size("Aperture width"),
    "absorber_radius": Size("Absorber radius", "The tube's outer radius."),
    "rows": Size("Mirror rows", unit="", limits=(1, 200)),
    "row_pitch": Size("Row pitch", "From one row's middle to the next."),
    "receiver_height": Size("Receiver height", "Above the mirrors."),
    "aim_height": Size("Aim height", "Above the tower's foot."),
    "receiver_size": Size("Receiver width"),
    "field_radius": Size("Field radius", "By default 7.5 aim heights."),
    "axis_azimuth": Size(
        "Axis azimuth",
        "0 is north-south, 90 east-west.",
        "°",
        (-360, 360),
        parameter="axis_azimuth_deg",
    ),
    "receiver_shape": Size(
        "Receiver shape",
        "By default flat, but a cylinder in a surround field.",
        unit="",
        choices=SHAPES,
        parameter="receiver_shape",
    ),
    "receiver_length": Size(
        "Receiver length", "Bottom to top; by default its width.", parameter="receiver_length_m"
    ),
    "receiver_tilt": Size(
        "Receiver tilt",
        "Down, of a flat one; by default 0.",
        "°",
        (0, 90),
        parameter="receiver_tilt_deg",
    ),
    "heliostat_width": Size(
        "Heliostat width",
        "By default 3/4 of the receiver's, up to 12 m.",
        limits=(0.001, 100),
        parameter="heliostat_width_m",
    ),
    "heliostat_height": Size(
        "Heliostat height",
        "By default its width.",
        limits=(0.001, 100),
        parameter="heliostat_height_m",
    ),
    "row_width": Size("Row width", "By default 3/4 of the pitch.", parameter="row_width_m"),
}
_AXIS = ("axis_azimuth",)
_TOWER = ("aim_height", "receiver_size")
_TOWER_OPTICS = (
    "receiver_shape",
    "receiver_length",
    "receiver_tilt",
    "heliostat_width",
    "heliostat_height",
)
COLLECTORS = {
    "eurotrough": NamedCollector(
        "EuroTrough or LS-3",
        Trough,
        optional=_AXIS,
        fixed=(EUROTROUGH.focal_length_m, EUROTROUGH.aperture_m, EUROTROUGH.absorber_radius_m),
    ),
    "trough": NamedCollector(
        "Another parabolic trough", Trough, ("focal_length", "aperture", "absorber_radius"), _AXIS
    ),
    "fresnel": NamedCollector(
        "Linear Fresnel",
        LinearFresnel,
        ("rows", "row_pitch", "receiver_height", "receiver_size"),
        (*_AXIS, "receiver_shape", "row_width"),
    ),
    **{
        shape: NamedCollector(
            f"Tower, typical {shape} field", Tower, _TOWER, ("field_radius", *_TOWER_OPTICS)
        )
        for shape in FIELD_SHAPES
    },
    "layout": NamedCollector("Tower, your own layout", Tower, _TOWER, _TOWER_OPTICS),
}


def missing_sizes(kind: str, given: Mapping[str, Any]) -> list[str]:
    """Return the names of the sizes that this kind of collector needs and was not given."""
    return [name for name in COLLECTORS[kind].needed if given.get(name) is None]


def surplus_sizes(kind: str, given: Mapping[str, Any]) -> list[str]:
    """Return the names of the given sizes that this kind of collector has no use for."""
    unused = set(SIZES) - set(COLLECTORS[kind].sizes)
    return sorted(name for name in unused if given.get(name) is not None)


def named_collector(kind: str, given: Mapping[str, Any], layout: Layout | None = None) -> Collector:
    """Build a collector from its name in `COLLECTORS` and the sizes that were typed.

    Lengths are in metres, angles in degrees, and the three errors in mrad.
    """
    named = COLLECTORS[kind]
    arguments = [*named.fixed, *(given[name] for name in named.needed)]
    keywords = {name: SIZES[name].parameter for name in named.optional if SIZES[name].parameter}
    keywords |= {name: f"{name}_mrad" for name in ("tracking_error", "shape_error", "slope_error")}
    options = {
        keyword: given[name]
        for name, keyword in keywords.items()
        if given.get(name) not in (None, "")
    }
    if named.geometry is Tower:
        if layout is None:
            layout = generate_layout(kind, given["aim_height"], given.get("field_radius"))
        arguments.insert(0, layout)
    return named.geometry(*arguments, **options)
