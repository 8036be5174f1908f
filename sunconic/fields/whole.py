"""A mirror's reflectance at all acceptance angles, from a few values and its scatter's lobes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.fields.binning import interpolation_matrix
from sunconic.fields.lobes import Cone, HemisphericalValue, Lobes, loss_terms
from sunconic.fields.surface import Surface
from sunconic.optics.scan import SUN_MRAD

GRID_MRAD = np.array(
    [
        SUN_MRAD,
        5,
        5.5,
        6,
        6.5,
        7,
        8,
        9,
        10,
        11,
        12,
        14,
        16,
        18,
        20,
        25,
        30,
        40,
        50,
        70,
        100,
        200,
        500,
    ]
)
"""The acceptance angles of every surface. They are fixed, so that they show no lab's apertures."""
COARSE_MRAD = np.array([6.0, 8, 11, 16, 25, 40, 80, 160])
"""The angles to which the range of the labs' apertures is rounded, for the same reason."""


@dataclass(frozen=True, eq=False)
class WholeSurface:
    """Reflectance on a grid, with a row for each incidence and a column for each acceptance angle.

    Below the sun's half-angle it is relative to a lossless mirror's. Uncertainties are standard.
    """

    incidence_deg: FloatArray
    acceptance_mrad: FloatArray
    reflectance: FloatArray
    level_uncertainty: FloatArray | None
    """The uncertainty of the values through which the surface passes. None if one states none."""
    ratio: FloatArray
    """The share of the hemispherical reflectance, which gives the change with acceptance angle."""
    change_uncertainty: FloatArray
    """What the change from those values adds. It is 0 at their own angles."""
    measured_mrad: tuple[float, float]
    """Acceptance angles between which there are measurements."""

    @property
    def standard_uncertainty(self) -> FloatArray | None:
        if self.level_uncertainty is None:
            return None
        return np.hypot(self.level_uncertainty, self.change_uncertainty)

    def surface(self, part: FloatArray) -> Surface:
        """Return one of the arrays as a surface to interpolate."""
        return Surface(self.incidence_deg, self.acceptance_mrad, part)

    def as_dict(self) -> dict[str, Any]:
        """Return the fields as plain values for JSON."""
        return {name: np.array(value).tolist() for name, value in vars(self).items()}

    @classmethod
    def from_dict(cls, fields: Mapping[str, Any]) -> WholeSurface:
        """Return the surface that `as_dict` describes."""
        parts: dict[str, Any] = {
            name: None if value is None else np.array(value, dtype=float)
            for name, value in fields.items()
        }
        parts["measured_mrad"] = tuple(fields["measured_mrad"])
        return cls(**parts)


def whole_surface(
    anchors: Sequence[Cone],
    change: Lobes | WholeSurface,
    limits: Sequence[HemisphericalValue],
    measured_mrad: tuple[float, float],
) -> WholeSurface:
    """Return the surface that passes through the anchors, and changes with acceptance as given.

    `change` is a fit, or a surface on the same grid whose change is taken over. The surface does
    not rise above the hemispherical limit nearest in incidence, unless an anchor does.
    """
    curves = defaultdict(list)
    for anchor in sorted(anchors, key=lambda each: (each.incidence_deg, each.acceptance_mrad)):
        curves[anchor.incidence_deg].append(anchor)
    grid_mrad = grid_through_mrad(anchors)
    rows = []
    for row, (incidence_deg, curve) in enumerate(curves.items()):
        at = np.searchsorted(grid_mrad, [anchor.acceptance_mrad for anchor in curve])
        shares = interpolation_matrix(np.log(grid_mrad), np.log(grid_mrad[at]))
        level = np.array([anchor.value for anchor in curve])
        if isinstance(change, Lobes):
            ratio = np.exp(-change.loss(incidence_deg, grid_mrad))
        else:
            ratio = change.ratio[row]
        value = (shares * (ratio[:, None] / ratio[at])) @ level
        value = np.minimum(value, max(_limit_near(incidence_deg, limits), level.max()))
        if isinstance(change, Lobes):
            terms = loss_terms(incidence_deg, grid_mrad)
            added = np.abs(value) * change.uncertainty(terms - shares @ terms[at])
        else:
            added = change.change_uncertainty[row]
        stated = shares @ [anchor.standard_uncertainty or 0.0 for anchor in curve]
        rows.append((value, stated, ratio, added))
    value, stated, ratio, added = map(np.array, zip(*rows, strict=True))
    is_stated = all(anchor.standard_uncertainty is not None for anchor in anchors)
    return WholeSurface(
        incidence_deg=np.array(list(curves), dtype=float),
        acceptance_mrad=grid_mrad,
        reflectance=value,
        level_uncertainty=stated if is_stated else None,
        ratio=ratio,
        change_uncertainty=added,
        measured_mrad=measured_mrad,
    )


def grid_through_mrad(anchors: Iterable[Cone]) -> FloatArray:
    return np.union1d(GRID_MRAD, [anchor.acceptance_mrad for anchor in anchors])


def measured_range_mrad(
    known: Iterable[Cone], private: Iterable[Sequence[Cone]]
) -> tuple[float, float]:
    """Return the range of the known cones and of labs' series, whose ends are rounded inward."""
    ends = [cone.acceptance_mrad for cone in known]
    low, high = min(ends), max(ends)
    for series in private:
        low = min([low, *COARSE_MRAD[series[0].acceptance_mrad <= COARSE_MRAD]])
        high = max([high, *COARSE_MRAD[series[-1].acceptance_mrad >= COARSE_MRAD]])
    return float(low), float(high)


def _limit_near(incidence_deg: float, limits: Sequence[HemisphericalValue]) -> float:
    nearest = min(limits, key=lambda each: abs(each.incidence_deg - incidence_deg), default=None)
    return 1.0 if nearest is None else nearest.value
