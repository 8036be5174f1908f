"""A surface as the rows of an archive's table, and back."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from sunconic.archive.layout import SurfacePoint
from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.whole import WholeSurface


def surface_points(sample: str, whole: WholeSurface, *, simulated: bool) -> Iterator[SurfacePoint]:
    """Yield a record for each pair of angles, by incidence and then by acceptance angle."""
    total, level = whole.standard_uncertainty, whole.level_uncertainty
    for row, column in np.ndindex(whole.reflectance.shape):
        at = row, column
        yield SurfacePoint(
            sample=sample,
            incidence_deg=float(whole.incidence_deg[row]),
            acceptance_mrad=float(whole.acceptance_mrad[column]),
            reflectance=float(whole.reflectance[at]),
            standard_uncertainty=None if total is None else float(total[at]),
            level_uncertainty=None if level is None else float(level[at]),
            ratio=float(whole.ratio[at]),
            change_uncertainty=float(whole.change_uncertainty[at]),
            measured_from_mrad=whole.measured_mrad[0],
            measured_to_mrad=whole.measured_mrad[1],
            simulated=simulated,
        )


def surface_of(points: Sequence[SurfacePoint]) -> WholeSurface:
    """Return the surface of one sample's records. Raise InputError unless they form a grid."""
    points = sorted(points, key=angles_of)
    incidence_deg = np.unique([point.incidence_deg for point in points])
    acceptance_mrad = np.unique([point.acceptance_mrad for point in points])
    if len(points) != incidence_deg.size * acceptance_mrad.size or any(
        angles_of(point) != angles
        for point, angles in zip(points, product(incidence_deg, acceptance_mrad), strict=True)
    ):
        raise InputError("its rows do not hold each pair of angles once")

    def part(name: str) -> FloatArray:
        values = [getattr(point, name) for point in points]
        return np.array(values, dtype=float).reshape(incidence_deg.size, -1)

    level = part("level_uncertainty")
    return WholeSurface(
        incidence_deg=incidence_deg,
        acceptance_mrad=acceptance_mrad,
        reflectance=part("reflectance"),
        level_uncertainty=None if np.isnan(level).any() else level,
        ratio=part("ratio"),
        change_uncertainty=part("change_uncertainty"),
        measured_mrad=(points[0].measured_from_mrad, points[0].measured_to_mrad),
    )


def angles_of(point: SurfacePoint) -> tuple[float, float]:
    return point.incidence_deg, point.acceptance_mrad
