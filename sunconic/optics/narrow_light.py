"""The errors of a model that sunlight averages away, and one wavelength or band does not."""

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.bands import FRINGE_WINDOW, fringes
from sunconic.optics.hemispherical import LARGEST_INCIDENCE_DEG, Hemispherical
from sunconic.optics.light import Light, Monochromatic, Sunlight
from sunconic.optics.scatter import Geometry

_EITHER_OR = 0.6  # of an error that is made in full or not at all, so that k = 2 holds it
_MOSTLY_FRONT = 1 / 3  # the front face's share of the light, from which all of it is in doubt
_SHORTEST_FOR_FILMS_NM = 380.0
_SAME_FOR_FILMS_DEG = 2.0


def check_films(hemispherical: Hemispherical, incidence_deg: float, light: Light) -> None:
    """Raise InputError if the value would rest on a prediction of aluminium in the ultraviolet.

    Titania absorbs there, as the rival films do not, and the stack errs by up to 30 %-p.
    """
    if isinstance(light, Sunlight) or hemispherical.mirror != "aluminium":
        return
    scans = hemispherical.scans
    away_deg = min(abs(scan.incidence_deg - incidence_deg) for scan in scans)
    mean_nm = light.weights(scans[0].wavelength_nm) @ scans[0].wavelength_nm
    if away_deg > _SAME_FOR_FILMS_DEG and mean_nm < _SHORTEST_FOR_FILMS_NM:
        raise InputError(
            f"below {_SHORTEST_FOR_FILMS_NM:g} nm no model carries an aluminium mirror to another "
            f"angle; measure a hemispherical spectrum at {incidence_deg:g} degrees"
        )


def moved_fringes(hemispherical: Hemispherical, incidence_deg: float, light: Light) -> float:
    """Return the uncertainty from a coat's fringes, which move with the angle. Bands have none."""
    if not isinstance(light, Monochromatic):
        return 0.0
    (error,) = fringes(hemispherical, incidence_deg, np.array([light.wavelength_nm]))
    # An absorption edge departs from a smooth curve too, but fringes both rise and fall.
    sphere = hemispherical.measured_at(incidence_deg) or hemispherical.scans[0]
    near = sphere.value[np.abs(sphere.wavelength_nm / light.wavelength_nm - 1) <= FRINGE_WINDOW]
    rise = np.max(near - np.minimum.accumulate(near), initial=0)
    fall = np.max(np.maximum.accumulate(near) - near, initial=0)
    return float(min(error, rise, fall))


def borrowed_angle_shifts(at: Geometry) -> FloatArray:
    """Return the errors (rows) of a hemispherical spectrum that stands in from a nearby angle.

    From 8 to 15 degrees the solar-weighted value hardly changes, but edges and films' bands move.
    """
    mirror, nm = at.mirror, at.wavelength_nm
    angle_deg = min(at.incidence_deg, LARGEST_INCIDENCE_DEG)
    by_stack = mirror.predict(angle_deg)
    moved = np.interp(nm, by_stack.wavelength_nm, by_stack.value) - at.hemispherical
    by_rivals = mirror.rival_shifts(angle_deg, nm) - mirror.unmeasured_shifts(angle_deg, nm)
    return np.vstack([moved, by_rivals])


def front_face_error(at: Geometry, weights: FloatArray, loss: float) -> float:
    """Return the uncertainty from not knowing whether a loss also dims the cover's front face.

    Dust does, and a loss under the cover does not. That matters only where the metal is dark or
    hidden, as behind a polymer in the ultraviolet: elsewhere the fit makes up for it.
    """
    in_doubt = (at.share_left(np.zeros_like(weights)) / _MOSTLY_FRONT).clip(max=1) ** 2
    return _EITHER_OR * loss * float(weights @ (at.hemispherical * in_doubt))
