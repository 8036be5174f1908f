"""A heliostat field as a few SVG paths, whose size does not grow with the field's."""

from dataclasses import dataclass

import numpy as np

from sunconic.fields import HeliostatReflectance

SIZE = 1000
MOST_DOTS = 4000
CELLS_ACROSS = 70
# Viridis without its two ends, which vanish on a dark page and on a light one.
COLOURS = ("#46489a", "#33679a", "#26838e", "#1f9d89", "#38b977", "#74d055", "#c2df23")
LEAST_SPAN = 1e-4 * len(COLOURS)  # a colour spans at least 0.01 %-p, the precision shown


@dataclass(frozen=True)
class Shade:
    colour: str
    low: float
    high: float
    path: str


@dataclass(frozen=True)
class FieldMap:
    """An SVG map of effective reflectance. North is up, and the longer side is `SIZE` long."""

    view_box: str
    shades: list[Shade]
    dot_size: str
    cell_m: float | None
    """The side of the squares that heliostats were merged into, if they were."""
    extent_m: tuple[float, float]


def field_map(field: HeliostatReflectance) -> FieldMap:
    east_m, north_m = (np.append(each, 0.0) for each in (field.x_m, field.y_m))  # with the tower
    extent_m = (float(np.ptp(east_m)), float(np.ptp(north_m)))
    span_m = max(*extent_m, 1.0)
    scale, cell_m = SIZE / span_m, None
    dot_size = min(30.0, 0.45 * SIZE / np.sqrt(len(field.x_m)))
    if len(field.x_m) > MOST_DOTS:
        cell_m = span_m / CELLS_ACROSS
        field, dot_size = field.merged(cell_m), SIZE / CELLS_ACROSS + 1
    margin = 30
    box = (
        east_m.min() * scale - margin,
        -north_m.max() * scale - margin,
        *(length_m * scale + 2 * margin for length_m in extent_m),
    )
    view_box = " ".join(f"{number:.0f}" for number in box)
    return FieldMap(view_box, _shades(field, scale), f"{dot_size:.1f}", cell_m, extent_m)


def _shades(field: HeliostatReflectance, scale: float) -> list[Shade]:
    reflectance = field.effective_reflectance
    high = reflectance.max()
    edges = np.linspace(min(reflectance.min(), high - LEAST_SPAN), high, len(COLOURS) + 1)
    shade = np.digitize(reflectance, edges[1:-1])
    places = np.column_stack([field.x_m, -field.y_m]) * scale
    return [
        Shade(
            colour,
            float(edges[number]),
            float(edges[number + 1]),
            "".join(f"M{x:.0f} {y:.0f}h0" for x, y in places[shade == number].tolist()),
        )
        for number, colour in enumerate(COLOURS)
        if (shade == number).any()
    ]
