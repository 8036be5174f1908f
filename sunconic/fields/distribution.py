"""The annual joint distribution of incidence and acceptance angle on a field's mirrors."""

from dataclasses import dataclass, field

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.binning import INCIDENCE_NODES_DEG
from sunconic.fields.collectors.base import Collector
from sunconic.fields.collectors.tower import Tower
from sunconic.fields.packing import pack, unpack
from sunconic.fields.rays import SUN_CELL_DEG, Rays, cells_of, unit_vectors
from sunconic.fields.site import Site
from sunconic.fields.weather.series import Weather

WEIGHTINGS = ("energy", "dni", "time")


@dataclass(frozen=True, eq=False)
class AngleDistribution:
    """It does not depend on the mirror, so compute it once for a site and collector and keep it."""

    weight: FloatArray = field(repr=False)
    """By incidence node and acceptance node; it sums to 1."""
    acceptance_nodes_mrad: FloatArray = field(repr=False)
    sun_by_month: tuple[Rays, ...] = field(repr=False)
    collector: Collector
    site: Site
    weighting: str
    label: str
    """Where sun and DNI came from: "clear sky", or a weather file's name and format."""
    warnings: tuple[str, ...]

    @property
    def incidence_nodes_deg(self) -> FloatArray:
        return INCIDENCE_NODES_DEG

    @property
    def acceptance_mrad(self) -> tuple[float, float]:
        return float(self.acceptance_nodes_mrad[0]), float(self.acceptance_nodes_mrad[-1])

    @property
    def mean_incidence_deg(self) -> float:
        return float(INCIDENCE_NODES_DEG @ self.weight.sum(axis=1))

    @property
    def mode_incidence_deg(self) -> float:
        centres_deg, share = self.incidence_histogram()
        return float(centres_deg[share.argmax()])

    def incidence_histogram(self) -> tuple[FloatArray, FloatArray]:
        """The centres of 90 bins of one degree, and each bin's share of the weight."""
        at_nodes = self.weight.sum(axis=1)
        at_edges = at_nodes[::2].copy()
        at_edges[1:-1] /= 2
        return INCIDENCE_NODES_DEG[1::2], at_nodes[1::2] + at_edges[:-1] + at_edges[1:]

    def to_bytes(self) -> bytes:
        return pack(vars(self))

    @staticmethod
    def from_bytes(data: bytes | memoryview) -> "AngleDistribution":
        """Raises `InputError` for bytes that are damaged or of another version."""
        return AngleDistribution(**unpack(bytes(data)))


def angle_distribution(
    collector: Collector, weather: Weather, weighting: str = "energy"
) -> AngleDistribution:
    """A field's angles, over its mirror area and the steps with the sun up and DNI above 0.

    `weighting` is "energy" (DNI times the cosine on the aperture or heliostat), "dni" or "time".
    Shading, blocking, attenuation and stow are not modelled.
    """
    if weighting not in WEIGHTINGS:
        raise InputError(f"the weighting must be one of {', '.join(WEIGHTINGS)}, not {weighting!r}")
    lit = (weather.sun_zenith_deg < 90) & (weather.dni_w_m2 > 0)
    if not lit.any():
        raise InputError(f"{weather.label}: no step has the sun up and DNI above 0")
    step_weight = weather.step_h * (1 if weighting == "time" else weather.dni_w_m2)
    sun = Rays(
        unit_vectors(weather.sun_zenith_deg[lit], weather.sun_azimuth_deg[lit]), step_weight[lit]
    )
    nodes_mrad = collector.acceptance_nodes_mrad()
    weight = collector.joint_weight(sun, nodes_mrad, cosine=weighting == "energy")
    return AngleDistribution(
        weight=weight / weight.sum(),
        acceptance_nodes_mrad=nodes_mrad,
        sun_by_month=_by_month(sun, weather.month[lit]),
        collector=collector,
        site=weather.site,
        weighting=weighting,
        label=weather.label,
        warnings=weather.warnings + _layout_warnings(collector, weather.site),
    )


def _by_month(sun: Rays, month: np.ndarray) -> tuple[Rays, ...]:
    cell = cells_of(sun.direction, SUN_CELL_DEG, apart=month - 1)
    merged = sun.merged(cell)
    cell_month = np.empty(len(merged.weight), dtype=int)
    cell_month[cell] = month
    return tuple(
        Rays(merged.direction[:, cell_month == number], merged.weight[cell_month == number])
        for number in range(1, 13)
    )


def _layout_warnings(collector: Collector, site: Site) -> tuple[str, ...]:
    if not isinstance(collector, Tower):
        return ()
    layout = collector.layout
    warnings = layout.warnings
    if collector.receiver_size_m > collector.aim_height_m:
        warnings += (
            "The receiver is wider than the aim point is high. Check that both are in metres, "
            "and not swapped.",
        )
    if abs(site.latitude_deg) >= 15 and np.mean(layout.y_m * site.latitude_deg < 0) >= 0.8:
        side = "south" if site.latitude_deg > 0 else "north"
        warnings += (
            f"Most heliostats stand {side} of the tower, on the sun's side, which is unusual at "
            "this latitude. Check that y points north and that the latitude has the right sign.",
        )
    return warnings
