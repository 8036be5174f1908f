"""The surface of a round robin: its level from the assigned values, its shape from labs' ratios."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from sunconic.errors import InputError
from sunconic.fields.lobes import Cone, HemisphericalValue, fit_lobes, possible_limits, series_of
from sunconic.fields.whole import (
    WholeSurface,
    grid_through_mrad,
    measured_range_mrad,
    whole_surface,
)
from sunconic.interlab import LabValue, compare
from sunconic.optics.scan import SUN_MRAD

_OWN_SHARE = 0.7  # of a lab's stated uncertainty, which its other results do not share
_FEWEST_LABS_TO_LINK = 3


@dataclass(frozen=True)
class AssignedPoint:
    """A cell's assigned value. Without an acceptance angle it is hemispherical."""

    incidence_deg: float
    acceptance_mrad: float | None
    value: float
    standard_uncertainty: float | None
    labs: tuple[LabValue, ...] = ()
    """The values of the labs that count in it."""

    @property
    def holds_the_sun(self) -> bool:
        """Whether it can set a surface's level. A cone narrower than the sun cuts the beam."""
        return (self.acceptance_mrad or 0) >= SUN_MRAD


def assigned_surface(
    points: Iterable[AssignedPoint], cones: Iterable[Cone], *, like: WholeSurface | None = None
) -> WholeSurface:
    """Return a sample's reflectance against both angles.

    At each incidence angle it passes through the assigned values of the most labs. Other acceptance
    angles follow from ratios within each lab, in which its offset cancels. With `like`, the change
    with acceptance angle is that surface's, and the cones are not used.
    """
    points = sorted(points, key=lambda each: (each.incidence_deg, each.acceptance_mrad or 0))
    conic = [point for point in points if point.holds_the_sun]
    if not conic:
        raise InputError("a surface needs a sun-conic assigned value in a cone as wide as the sun")
    limits = [
        HemisphericalValue(point.incidence_deg, point.value, point.standard_uncertainty)
        for point in points
        if point.acceptance_mrad is None
    ]
    firm = [point for point in conic if len(point.labs) == _most_labs(conic, point.incidence_deg)]
    anchors = [_as_cone(_cross_checked(point, firm)) for point in firm]
    limits = possible_limits(limits, anchors)
    if like is not None:
        if not _share_a_grid(anchors, like):
            raise InputError("the surface does not have the angles of the assigned values")
        return whole_surface(anchors, like, limits, like.measured_mrad)
    own = series_of(cone for cone in cones if cone.acceptance_mrad >= SUN_MRAD)
    # Assigned values of different labs show a change only together with those labs' offsets.
    known = anchors if own else [_as_cone(point) for point in conic]
    lobes = fit_lobes(own or series_of(known), anchors, limits)
    return whole_surface(anchors, lobes, limits, measured_range_mrad(known, own))


def _most_labs(points: Sequence[AssignedPoint], incidence_deg: float) -> int:
    return max(len(point.labs) for point in points if point.incidence_deg == incidence_deg)


def _cross_checked(point: AssignedPoint, points: Sequence[AssignedPoint]) -> AssignedPoint:
    """Return the point, with a smaller uncertainty if the surest one vouches for its value.

    Labs that disagree on the level can still agree on the change from one angle to another. The
    surest value and that change give a second estimate, and the distance to it bounds the error.
    """
    surest = min(points, key=lambda each: each.standard_uncertainty or math.inf)
    there = {lab.lab: lab for lab in surest.labs}
    changes = sorted(
        (_change(there[lab.lab], lab) for lab in point.labs if lab.lab in there),
        key=lambda each: each.lab,
    )
    if point is surest or len(changes) < _FEWEST_LABS_TO_LINK or not point.standard_uncertainty:
        return point
    change = compare(changes, consensus="robust")
    if change.assigned_value is None or change.standard_uncertainty is None:
        return point
    distance = surest.value + change.assigned_value - point.value
    bound = math.hypot(surest.standard_uncertainty or 0, change.standard_uncertainty, distance)
    return replace(point, standard_uncertainty=min(point.standard_uncertainty, bound))


def _change(start: LabValue, end: LabValue) -> LabValue:
    parts = [
        math.hypot(_OWN_SHARE * lab.measurement_uncertainty, lab.model_uncertainty)
        for lab in (start, end)
        if lab.measurement_uncertainty
    ]
    return LabValue(end.lab, end.value - start.value, math.hypot(*parts) if parts[1:] else None)


def _as_cone(point: AssignedPoint) -> Cone:
    acceptance_mrad = point.acceptance_mrad or 0
    return Cone("", point.incidence_deg, acceptance_mrad, point.value, point.standard_uncertainty)


def _share_a_grid(anchors: Sequence[Cone], surface: WholeSurface) -> bool:
    incidence_deg = sorted({anchor.incidence_deg for anchor in anchors})
    grid_mrad = grid_through_mrad(anchors)
    return [incidence_deg, grid_mrad.tolist()] == [
        surface.incidence_deg.tolist(),
        surface.acceptance_mrad.tolist(),
    ]
