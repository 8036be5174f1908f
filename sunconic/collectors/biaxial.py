"""Modifiers of collectors that differ along and across their axis (Helgesson, chapter 8)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.collectors.checks import points
from sunconic.collectors.curve import AngleCurve
from sunconic.collectors.geometry import ProjectedAngles
from sunconic.collectors.modifier import (
    MAX_INCIDENCE_DEG,
    ModifierFit,
    b0_modifier,
    fit_b0_line,
    steep_warnings,
)
from sunconic.errors import InputError
from sunconic.fields.checks import require_between

MODELS = ("single_b0", "product", "glazing_reflector")
# With tubes or side reflectors, the efficiency per aperture area can exceed 1 at oblique angles.
HIGHEST_EFFICIENCY = 2.0


@dataclass(frozen=True)
class BeamOptics:
    """A collector's zero-loss efficiency for beam radiation, from any direction."""

    eta0b: float
    b0: float
    """The b0 of the glazing's modifier f_L."""
    reflector: AngleCurve | None = None
    """The reflector factor g_TL against the transverse angle. A flat plate has none."""
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        require_between("efficiency eta0b", self.eta0b, 0.01, 1.05, "as a fraction")
        require_between("coefficient b0", self.b0, -1, 1, "(flat plates have 0.1 to 0.3)")

    def modifier(self, angles: ProjectedAngles, model: str = "glazing_reflector") -> FloatArray:
        """Return the incidence angle modifier K under one of three models.

        With f_L the b0 modifier of the glazing:

        - `single_b0`: f_L(theta), eq. 6.2
        - `product`: f_L(theta_L) f_L(theta_T) g_TL(theta_T), eq. 8.6
        - `glazing_reflector`: f_L(theta) g_TL(theta_T), eq. 8.3
        """
        if model not in MODELS:
            raise InputError(f"the model must be one of {', '.join(MODELS)}, not {model!r}")
        if model == "product":
            glazing = b0_modifier(angles.longitudinal_deg, self.b0)
            glazing = glazing * b0_modifier(angles.transverse_deg, self.b0)
        else:
            glazing = b0_modifier(angles.incidence_deg, self.b0)
        if model == "single_b0" or self.reflector is None:
            return glazing
        return glazing * self.reflector.at(angles.transverse_deg)


def fit_glazing(incidence_deg: ArrayLike, efficiency: ArrayLike) -> ModifierFit:
    """Fit the b0 line to zero-loss efficiencies measured at one transverse angle.

    The angles are true incidence angles, not their longitudinal projections (section 8.2).
    """
    measured = points(incidence_deg, efficiency, "efficiency", HIGHEST_EFFICIENCY)
    return fit_b0_line(*measured, MAX_INCIDENCE_DEG)


def with_reflector(
    glazing: BeamOptics, transverse_deg: ArrayLike, efficiency: ArrayLike
) -> BeamOptics:
    """Add the reflector factor g_TL = F_T / f_L (eq. 8.5), with F_T = efficiency / eta0b.

    The zero-loss efficiencies are measured in the transverse plane, at signed angles. If all are
    on one side of the normal, the collector is taken as symmetric.
    """
    angle_deg, efficiency = points(transverse_deg, efficiency, "efficiency", HIGHEST_EFFICIENCY)
    flat_plate = glazing.eta0b * b0_modifier(angle_deg, glazing.b0)
    used = (np.abs(angle_deg) <= MAX_INCIDENCE_DEG) & (flat_plate > 0)
    warnings = steep_warnings(angle_deg[~used], MAX_INCIDENCE_DEG)
    reflector = AngleCurve.through(angle_deg[used], efficiency[used] / flat_plate[used])
    if angle_deg.min() >= 0 or angle_deg.max() <= 0:
        reflector = reflector.mirrored()
        warnings.append("the transverse angles have one sign: the collector is taken as symmetric")
    return BeamOptics(glazing.eta0b, glazing.b0, reflector, (*glazing.warnings, *warnings))
