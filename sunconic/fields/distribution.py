"""The annual joint distribution of incidence and acceptance angle on a field's mirrors."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.binning import INCIDENCE_NODES_DEG
from sunconic.fields.collectors.base import Collector
from sunconic.fields.collectors.tower import Tower
from sunconic.fields.interception import CONES_MRAD, ideal
from sunconic.fields.packing import pack, unpack
from sunconic.fields.rays import SUN_CELL_DEG, Rays, cells_of, joined, unit_vectors
from sunconic.fields.site import Site
from sunconic.fields.weather.series import Weather

WEIGHTINGS = ("energy", "dni", "time")


@dataclass(frozen=True, eq=False)
class AngleDistribution:
    """A year's joint distribution of incidence and acceptance angle on a field's mirrors.

    `angle_distribution` returns one. It does not depend on the mirror's reflectance, so compute
    it once for a site and a collector, and keep it.

    Attributes
    ----------
    weight : numpy.ndarray
        Fractions that sum to 1, with a row for each of `incidence_nodes_deg` and a column for
        each of `acceptance_nodes_mrad`.
    acceptance_nodes_mrad : numpy.ndarray
        Ascending acceptance half-angles in mrad, after the tracking and shape errors.
    sun_by_month : tuple of Rays
        The sun's weighted directions in each month from January, from which the breakdowns by
        month and by heliostat are computed.
    collector : Collector
        The field's geometry.
    site : Site
        The site of the weather.
    weighting : {"energy", "dni", "time"}
        How the time steps were weighted.
    label : str
        Where sun and DNI came from: "clear sky", or a weather file's name and format.
    warnings : tuple of str
        Doubts about the weather, and about a tower's layout and sizes.
    stored_kernel : numpy.ndarray or None
        What `kernel` returns. None until it was stored; it is then computed at first use.

    Examples
    --------
    >>> import sunconic
    >>> sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36), step_minutes=60)
    >>> angles = sunconic.angle_distribution(sunconic.EUROTROUGH, sky)
    >>> angles.weight.shape, round(float(angles.weight.sum()), 6)
    ((181, 96), 1.0)
    >>> stored = angles.to_bytes()
    >>> sunconic.AngleDistribution.from_bytes(stored).collector == sunconic.EUROTROUGH
    True
    """

    weight: FloatArray = field(repr=False)
    acceptance_nodes_mrad: FloatArray = field(repr=False)
    sun_by_month: tuple[Rays, ...] = field(repr=False)
    collector: Collector
    site: Site
    weighting: str
    label: str
    warnings: tuple[str, ...]
    stored_kernel: FloatArray | None = field(default=None, repr=False)

    @property
    def effective_nodes_mrad(self) -> FloatArray:
        """The acceptance half-angles of the columns of `effective_weight`: 0.5 to 1000 mrad."""
        return CONES_MRAD

    @cached_property
    def effective_weight(self) -> FloatArray:
        """The effective reflectance's weight by incidence and acceptance angle. It sums to 1."""
        weight = self.kernel * ideal(CONES_MRAD)
        return weight / weight.sum()

    @cached_property
    def kernel(self) -> FloatArray:
        """The weight by incidence angle and by the deflection at which a ray just misses."""
        if self.stored_kernel is not None:
            return self.stored_kernel
        sun = joined(self.sun_by_month)
        kernel = self.collector.kernel(sun, cosine=self.weighting == "energy")
        return (kernel / kernel.sum()).astype(np.float32).astype(float)  # as it is stored

    @property
    def incidence_nodes_deg(self) -> FloatArray:
        """The incidence angles of the rows of `weight`: 0 to 90 degrees in steps of 0.5."""
        return INCIDENCE_NODES_DEG

    @property
    def acceptance_mrad(self) -> tuple[float, float]:
        """The field's smallest and largest acceptance half-angle, in mrad."""
        return float(self.acceptance_nodes_mrad[0]), float(self.acceptance_nodes_mrad[-1])

    @property
    def mean_incidence_deg(self) -> float:
        """The weighted mean incidence angle on the mirrors, in degrees."""
        return float(INCIDENCE_NODES_DEG @ self.weight.sum(axis=1))

    @property
    def mode_incidence_deg(self) -> float:
        """The centre of the one-degree bin of incidence with the most weight, in degrees."""
        centres_deg, share = self.incidence_histogram()
        return float(centres_deg[share.argmax()])

    def incidence_histogram(self) -> tuple[FloatArray, FloatArray]:
        """Return the distribution of the incidence angle in 90 bins of one degree.

        Returns
        -------
        centres_deg : numpy.ndarray
            The bins' centres, from 0.5 to 89.5 degrees.
        share : numpy.ndarray
            Each bin's fraction of the weight.
        """
        at_nodes = self.weight.sum(axis=1)
        at_edges = at_nodes[::2].copy()
        at_edges[1:-1] /= 2
        return INCIDENCE_NODES_DEG[1::2], at_nodes[1::2] + at_edges[:-1] + at_edges[1:]

    def to_bytes(self) -> bytes:
        """Return the distribution as bytes, for `from_bytes`. Nothing in them is pickled."""
        return pack({**vars(self), "stored_kernel": self.kernel})

    @staticmethod
    def from_bytes(data: bytes | memoryview) -> AngleDistribution:
        """Restore a stored distribution.

        Parameters
        ----------
        data : bytes or memoryview
            What `to_bytes` returned.

        Returns
        -------
        AngleDistribution
            Its `weight` is exact. `sun_by_month` and a tower's layout keep single precision.

        Raises
        ------
        InputError
            If the bytes are cut short or malformed, or of another version of the format.
        """
        return AngleDistribution(**unpack(bytes(data)))


def angle_distribution(
    collector: Collector, weather: Weather, weighting: str = "energy"
) -> AngleDistribution:
    """Compute the distribution of a field's incidence and acceptance angles over a year.

    Parameters
    ----------
    collector : Collector
        A `Trough` such as `EUROTROUGH`, a `LinearFresnel` or a `Tower`.
    weather : Weather
        The sun and the direct normal irradiance (DNI), from `clear_sky` or `read_weather`.
    weighting : {"energy", "dni", "time"}, default "energy"
        What each time step's length is multiplied by. "energy": DNI and the cosine on the
        trough's aperture, the Fresnel row or the heliostat. "dni": DNI. "time": 1.

    Returns
    -------
    AngleDistribution
        The weights, for `field_reflectance` and its breakdowns and exports.

    Raises
    ------
    InputError
        If the weighting is unknown, or no step has the sun up and DNI above 0.

    Notes
    -----
    The weights are summed over the mirror area, and over the steps with the sun's apparent
    position above the horizon and DNI above 0. Weighting by incidence angle follows [1]_.
    Shading, blocking, atmospheric attenuation and stow are not modelled.

    References
    ----------
    .. [1] Sutter et al. (2018), "The effect of incidence angle on the reflectance of solar
       mirrors", Solar Energy Materials and Solar Cells.

    Examples
    --------
    >>> import sunconic
    >>> sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36), step_minutes=60)
    >>> angles = sunconic.angle_distribution(sunconic.EUROTROUGH, sky)
    >>> round(angles.mean_incidence_deg), [round(each, 1) for each in angles.acceptance_mrad]
    (34, [12.0, 20.5])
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
        warnings=weather.warnings + layout_warnings(collector, weather.site),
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


def layout_warnings(collector: Collector, site: Site) -> tuple[str, ...]:
    """Return the doubts about a tower's layout and sizes."""
    if not isinstance(collector, Tower):
        return ()
    layout = collector.layout
    warnings = layout.warnings
    if collector.receiver_size_m > collector.aim_height_m:
        warnings += (
            "The receiver is wider than the aim point is high. Check that both are in metres, "
            "and not swapped.",
        )
    if (collector.receiver_length_m or 0) > collector.aim_height_m:
        warnings += (
            "The receiver is longer than the aim point is high. Check that it is in metres.",
        )
    if (behind := collector.share_behind_receiver()) >= 0.01:
        warnings += (
            f"{100 * behind:.0f} % of the heliostats stand behind the flat receiver, and do not "
            "count in the effective reflectance. A surround field needs a cylinder.",
        )
    if abs(site.latitude_deg) >= 15 and np.mean(layout.y_m * site.latitude_deg < 0) >= 0.8:
        side = "south" if site.latitude_deg > 0 else "north"
        warnings += (
            f"Most heliostats stand {side} of the tower, on the sun's side, which is unusual at "
            "this latitude. Check that y points north and that the latitude has the right sign.",
        )
    return warnings
