"""Beam power through the glass of a flat plate and of a row of tubes (Kocsány et al.)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.collectors.checks import points
from sunconic.collectors.curve import AngleCurve
from sunconic.collectors.geometry import ProjectedAngles
from sunconic.errors import InputError
from sunconic.fields.checks import require_positive

QUADRATURE_POINTS = 96


@dataclass(frozen=True)
class Glass:
    """A glass's transmittance against incidence angle, with warnings about the measured curve."""

    transmittance: AngleCurve
    warnings: tuple[str, ...] = ()

    @classmethod
    def measured(cls, incidence_deg: ArrayLike, transmittance: ArrayLike) -> Glass:
        """Return the glass with these measured transmittances.

        Beyond the steepest angle given, the transmittance falls linearly to 0 at 90 degrees.
        """
        incidence_deg, transmittance = points(incidence_deg, transmittance, "transmittance")
        curve = AngleCurve.through(np.abs(incidence_deg), transmittance)
        warnings = []
        if curve.value[-1] > curve.value[0]:
            warnings.append(
                "the transmittance rises toward grazing incidence; if the angles are measured "
                "from the surface, head their column elevation_deg"
            )
        if (last_deg := curve.angle_deg[-1]) < 90:
            curve = AngleCurve(np.r_[curve.angle_deg, 90], np.r_[curve.value, 0])
            warnings.append(f"beyond {last_deg:g}° the transmittance is taken to fall to 0 at 90°")
        return cls(curve, tuple(warnings))


def flat_plate_share(angles: ProjectedAngles, glass: Glass) -> FloatArray:
    """Return the power through a flat cover per unit area and DNI, tau cos(theta) (eq. 6)."""
    cosine = np.maximum(np.cos(np.radians(angles.incidence_deg)), 0)
    return glass.transmittance.at(angles.incidence_deg) * cosine


def tube_share(
    angles: ProjectedAngles, glass: Glass, diameter_mm: float, pitch_mm: float
) -> FloatArray:
    """Return the power into a long row of tubes, per unit of DNI and of the area that it covers.

    This is the integral of tau(phi) cos(phi) over a tube's lit surface (eq. 9), divided by the
    pitch. At an angle psi round the tube from the sun, cos(phi) = c cos(psi), where c is the
    cosine between the sun and the tube's cross-section. The neighbour's shadow leaves the arc
    from sin(psi) = -1 to 2 pitch cos(theta_T) / diameter - 1.
    """
    require_positive("tubes' diameter", diameter_mm, "mm")
    require_positive("tubes' pitch", pitch_mm, "mm")
    if pitch_mm < diameter_mm:
        raise InputError(
            f"tubes of {diameter_mm:g} mm do not fit at a pitch of {pitch_mm:g} mm; "
            "the pitch is measured from centre to centre"
        )
    incidence, transverse = np.radians(angles.incidence_deg), np.radians(angles.transverse_deg)
    in_section = np.clip(np.cos(incidence) / np.cos(transverse), 0, 1)
    shadow_edge = np.clip(2 * pitch_mm * np.cos(transverse) / diameter_mm - 1, -1, 1)
    half_arc = (np.arcsin(shadow_edge) + np.pi / 2) / 2
    nodes, weights = np.polynomial.legendre.leggauss(QUADRATURE_POINTS)
    psi = half_arc[..., None] * (nodes + 1) - np.pi / 2
    cosine = in_section[..., None] * np.cos(psi)
    entering = glass.transmittance.at(np.degrees(np.arccos(cosine))) * cosine
    return entering @ weights * half_arc * diameter_mm / 2 / pitch_mm
