"""Invented plants, in the names that users give their sizes, and each as the ray tracer sees it."""

from dataclasses import dataclass, field
from functools import cache

import numpy as np

from sunconic.fields import Layout, Site, clear_sky, generate_layout
from tests.independent.tracer import Trace, sun_of
from tests.independent.tracer_collectors import Cylinder, Fresnel, Plate, Tower, Trough


@cache
def _sky(latitude_deg):
    return clear_sky(Site(latitude_deg, 0.0), step_minutes=30)


@dataclass(frozen=True)
class Plant:
    kind: str
    given: dict = field(default_factory=dict)
    layout: Layout | None = None
    latitude_deg: float = 37.0

    @property
    def weather(self):
        return _sky(self.latitude_deg)

    def trace(self, months=range(1, 13), heliostats=slice(None), rays=2**18):
        errors_mrad = [self.given.get(name, 0) for name in ("tracking_error", "shape_error")]
        sun = sun_of(self.weather, months)
        collector = self.collector(heliostats)
        return Trace(collector, sun, self.given["slope_error"], np.hypot(*errors_mrad), rays)

    def collector(self, heliostats=slice(None)):
        def sizes(names):
            return [self.given[name] for name in names.split()]

        if self.kind == "trough":
            return Trough(*sizes("focal_length aperture absorber_radius axis_azimuth"))
        if self.kind == "fresnel":
            rows = sizes("rows row_pitch receiver_height")
            return Fresnel(*rows, *sizes("receiver_size receiver_shape row_width axis_azimuth"))
        position = np.array([self.layout.x_m, self.layout.y_m, self.layout.z_m])
        if self.given["receiver_shape"] == "flat":
            towards_deg = np.degrees(np.arctan2(*position[:2].mean(axis=1)))
            tilt_deg = self.given["receiver_tilt"]
            receiver = Plate(*sizes("receiver_size receiver_length"), towards_deg, tilt_deg)
        else:
            receiver = Cylinder(*sizes("receiver_size receiver_length"), aimed_at="surface")
        mirror = sizes("heliostat_width heliostat_height")
        return Tower(position[:, heliostats], self.given["aim_height"], receiver, *mirror)


def trough(focal_length, aperture, absorber_radius, slope_error, latitude_deg=37.0, **more):
    given = {
        "focal_length": focal_length,
        "aperture": aperture,
        "absorber_radius": absorber_radius,
        "slope_error": slope_error,
    }
    return Plant("trough", {"axis_azimuth": 0} | given | more, None, latitude_deg)


def fresnel(rows, pitch, width, height, receiver, slope_error, latitude_deg=37.0, **more):
    given = {
        "rows": rows,
        "row_pitch": pitch,
        "row_width": width,
        "receiver_height": height,
        "receiver_shape": receiver[0],
        "receiver_size": receiver[1],
        "slope_error": slope_error,
    }
    return Plant("fresnel", {"axis_azimuth": 0} | given | more, None, latitude_deg)


def tower(layout, aim_height, receiver, heliostat, slope_error, latitude_deg=37.0, **more):
    """`receiver` is a shape, a width, a length and, if flat, a tilt."""
    names = "receiver_shape", "receiver_size", "receiver_length", "receiver_tilt"
    given = dict(zip(names, receiver, strict=False)) | {
        "aim_height": aim_height,
        "heliostat_width": heliostat[0],
        "heliostat_height": heliostat[1],
        "slope_error": slope_error,
    }
    return Plant("layout", given | more, layout, latitude_deg)


def fan(middle_deg, half_deg, nearest_m, farthest_m, hills_m=0.0):
    """Return 600 heliostats in a sector, on ground that rises to the north and undulates."""
    azimuth, distance_m = np.meshgrid(
        np.radians(middle_deg + half_deg * np.linspace(-1, 1, 30)),
        np.linspace(nearest_m, farthest_m, 20),
    )
    x_m, y_m = distance_m * np.sin(azimuth), distance_m * np.cos(azimuth)
    return Layout(x_m, y_m, hills_m * (y_m / farthest_m + np.sin(6 * x_m / farthest_m) / 2))


EURO = 1.71, 5.77, 0.035
NORTH, SURROUND = generate_layout("north", 100), generate_layout("surround", 195)

TROUGHS = {
    "east-west": trough(*EURO, 2.5, axis_azimuth=90),
    "no slope error": trough(*EURO, 0),
    "large slope error": trough(*EURO, 8),
    "tracking and shape errors": trough(*EURO, 2, tracking_error=4, shape_error=5),
    "errors beyond the acceptance": trough(*EURO, 3, tracking_error=10, shape_error=12),
    "thin tube, far north": trough(1.71, 5.77, 0.015, 2, latitude_deg=58),
    "deep, askew, south": trough(0.4, 2.4, 0.012, 3.5, latitude_deg=-24, axis_azimuth=35),
}
FRESNELS = {
    "opening": fresnel(16, 1.05, 0.75, 7.4, ("flat", 0.3), 2),
    "opening, east-west": fresnel(16, 1.05, 0.75, 7.4, ("flat", 0.3), 2, axis_azimuth=90),
    "narrow opening, wide field": fresnel(24, 0.8, 0.6, 5, ("flat", 0.14), 3),
    "no slope error": fresnel(11, 0.7, 0.5, 4, ("flat", 0.1), 0),
    "tube": fresnel(11, 0.7, 0.5, 4, ("cylinder", 0.07), 2),
    "tube, east-west, south": fresnel(11, 0.7, 0.5, 4, ("cylinder", 0.07), 2, -30, axis_azimuth=90),
    "tube, wide rows": fresnel(6, 2.6, 2.2, 10, ("cylinder", 0.18), 1.5),
    "tracking error, askew": fresnel(
        10, 1.5, 1, 12, ("flat", 0.35), 2, tracking_error=5, axis_azimuth=20
    ),
}
TOWERS = {
    "north": tower(NORTH, 100, ("flat", 12, 12, 12.5), (12, 10), 1.5),
    "small": tower(fan(0, 50, 15, 90), 25, ("flat", 1.2, 1.0, 25), (2, 1.5), 1.3),
    "large heliostats, near": tower(fan(0, 60, 30, 150), 45, ("flat", 3, 3, 30), (10, 10), 1),
    "southern hemisphere": tower(
        generate_layout("south", 80), 80, ("flat", 8, 10, 20), (6, 6), 2, -28
    ),
    "flat, seen obliquely": tower(fan(0, 80, 60, 400), 90, ("flat", 8, 8, 0), (6, 6), 1.5),
    "flat, facing north-east": tower(fan(50, 40, 80, 500), 90, ("flat", 10, 6, 35), (8, 5), 1.5),
    "flat, no slope error": tower(NORTH, 100, ("flat", 6, 6, 12.5), (4, 4), 0),
    "surround": tower(SURROUND, 195, ("cylinder", 16, 19), (11, 10), 1.5),
    "hilly": tower(fan(0, 174, 120, 800, hills_m=60), 140, ("cylinder", 9, 11), (7, 7), 1.5),
    "spill past a slim cylinder": tower(SURROUND, 195, ("cylinder", 8, 12), (11, 10), 2.5),
    "spill past a squat cylinder": tower(SURROUND, 195, ("cylinder", 16, 8), (11, 10), 1.5),
    "spill from tracking": tower(
        SURROUND, 195, ("cylinder", 16, 19), (11, 10), 1.5, -24, tracking_error=3, shape_error=4
    ),
    "steep view of a cylinder": tower(fan(0, 174, 60, 300), 150, ("cylinder", 8, 9), (5, 5), 1.5),
}
PLANTS = {
    f"{kind}: {name}": plant
    for kind, plants in {"trough": TROUGHS, "Fresnel": FRESNELS, "tower": TOWERS}.items()
    for name, plant in plants.items()
}
