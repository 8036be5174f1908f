"""A reference mirror's near-normal certificate, carried to a scan's angle and polarisation."""

from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics import Cover, Hemispherical, MirrorType, Scan, Weighting
from sunconic.optics.equivalent import CalibratedStack, calibrate
from sunconic.optics.light import Light, Sunlight
from sunconic.optics.sampling import covers
from sunconic.optics.scan import NEAR_NORMAL_DEG

_SIDES = {"s": 1, "unpolarised": 0, "p": -1}
_NO_COVER = Cover(refractive_index=1.001)
_ALUMINIUM_DIP_NM = np.array([740.0, 830, 920])
_SHALLOWEST_DIP = 0.01  # iron in a glass bends the curve there by less
_SILVER_EDGE_NM = np.array([320.0, 450])
_SILVER_EDGE = (0.3, 0.8)  # silver is darker than the first there, and brighter than the second
# An error in the split between s and p cancels in their mean, except for half of the difference
# between the two relative scans. For a solar mirror against a metal, that half stays below this.
_SPLIT_IN_MEAN = 0.1


@dataclass(frozen=True, eq=False)
class CarriedCertificate:
    """A certificate at another angle. Its errors are standard uncertainties, as fractions."""

    wavelength_nm: FloatArray
    value: FloatArray
    mirror: MirrorType
    """The type of the stack that carried it."""
    errors: FloatArray
    """Independent errors (rows) of unpolarised reflectance, or of the mean of s and p."""
    split_errors: FloatArray
    """Independent errors (rows) that have opposite signs in s and p. Zero if unpolarised."""


def carry_certificate(
    certificate: Scan, incidence_deg: float, polarisation: str, mirror: MirrorType | None
) -> CarriedCertificate:
    """Return the certificate at this angle and polarisation, by the mirror stack.

    With no type of `mirror`, the stack is the one that the curve suggests, or else silvered glass,
    and the errors also allow for a front-surface mirror. Raise InputError if the certificate is not
    for near-normal incidence, or the angle is beyond the stack.
    """
    if certificate.incidence_deg > NEAR_NORMAL_DEG:
        raise InputError(f"only a certificate for up to {NEAR_NORMAL_DEG:g}° can be carried")
    used = mirror or likely_mirror(certificate) or "silvered-glass"
    whole, wavelength_nm = Hemispherical(certificate, used), certificate.wavelength_nm
    value = whole.predict(incidence_deg).value
    errors = whole.rival_shifts(incidence_deg, wavelength_nm)
    rivals = calibrate(certificate, used, Cover())[1:]
    if mirror is None and used != "aluminium":  # whose rivals hold front-surface mirrors already
        *_, bare = calibrate(certificate, used, _NO_COVER)
        rivals.append(bare)
        errors = np.vstack([errors, bare.reflectance(incidence_deg) - value])
    side, split = _SIDES[polarisation], _split(whole.stack, incidence_deg)
    split_errors = side * np.array([_split(each, incidence_deg) - split for each in rivals])
    errors = np.vstack([errors, _SPLIT_IN_MEAN * split_errors])
    return CarriedCertificate(wavelength_nm, value + side * split, used, errors, split_errors)


def likely_mirror(certificate: Scan) -> MirrorType | None:
    """Return the type that a curve suggests, by aluminium's dip or silver's dark edge, or None."""

    def read(at_nm: FloatArray) -> FloatArray:
        value = np.interp(at_nm, certificate.wavelength_nm, certificate.value)
        return np.where(covers(certificate.wavelength_nm, at_nm), value, np.nan)

    before, dip, after = read(_ALUMINIUM_DIP_NM)
    if dip < (before + after) / 2 - _SHALLOWEST_DIP:
        return "aluminium"
    dark, bright = read(_SILVER_EDGE_NM)
    return "silvered-glass" if dark < _SILVER_EDGE[0] and bright > _SILVER_EDGE[1] else None


def uncertainty_from(
    errors: tuple[FloatArray, FloatArray],
    relative: tuple[FloatArray, FloatArray],
    weighting: Weighting,
) -> float:
    """Return the standard uncertainty that a certificate's errors give a scan that it multiplies.

    Each argument has wavelengths in nm: `errors` with rows of independent errors, each of which is
    correlated across wavelength, and `relative` with the scan. They are weighted like the
    reflectance. Where a scan has no solar-weighted value, its wavelengths count alike.
    """
    try:
        return uncertainty_in(Sunlight(weighting), errors, relative)
    except InputError:
        return float(np.linalg.norm(_effects(errors, relative), axis=0).mean())


def uncertainty_in(
    light: Light, errors: tuple[FloatArray, FloatArray], relative: tuple[FloatArray, FloatArray]
) -> float:
    """Return `uncertainty_from` in any light. Raise InputError if the scan has no value in it."""
    return float(np.linalg.norm(_effects(errors, relative) @ light.weights(relative[0])))


def _effects(
    errors: tuple[FloatArray, FloatArray], relative: tuple[FloatArray, FloatArray]
) -> FloatArray:
    scan_nm, scan = relative
    return np.array([scan * np.interp(scan_nm, errors[0], row) for row in errors[1]])


def _split(stack: CalibratedStack, incidence_deg: float) -> FloatArray:
    """Return how far s lies above the unpolarised reflectance, and p below."""
    s, p = stack.polarised(incidence_deg)
    return np.asarray((s - p) / 2)
