"""The b0 incidence angle modifier, and its fit to a collector's reflectance (Tian et al. 2020)."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.collectors.checks import points
from sunconic.collectors.regression import Coefficient, regress
from sunconic.errors import InputError
from sunconic.fields.checks import require_between

# 1/cos grows without bound, so one steeper point would outweigh all the others, just where real
# covers leave the line.
MAX_INCIDENCE_DEG = 70.0
WIDE_ENOUGH_DEG = 45.0
POOR_RMS = 0.02  # about twice the misfit of a plain pane of glass up to 70 degrees
STEEPEST_B0 = 0.5
NO_SPARE_POINT = "a line through two points has no uncertainty; measure a third angle"


def excess_path(incidence_deg: ArrayLike) -> FloatArray:
    """Return 1/cos(theta) - 1, in which the b0 modifier is a straight line."""
    return 1 / np.cos(np.radians(np.asarray(incidence_deg, float))) - 1


def b0_modifier(incidence_deg: ArrayLike, b0: ArrayLike) -> FloatArray:
    """Return K = 1 - b0 (1/cos(theta) - 1), never below zero, and zero from 90 degrees on.

    Tian et al. 2020, eq. 3; Helgesson's thesis, eq. 6.2.
    """
    line = 1 - np.asarray(b0, float) * excess_path(incidence_deg)
    return np.where(np.abs(np.asarray(incidence_deg, float)) >= 90, 0.0, np.maximum(line, 0))


@dataclass(frozen=True)
class ModifierFit:
    """The b0 incidence angle modifier fitted to a collector, as `fit_modifier` returns it.

    The line is tau_alpha = tau_alpha_normal (1 - b0 (1/cos(theta) - 1)), where tau_alpha is the
    transmittance-absorptance product and theta the incidence angle.

    Attributes
    ----------
    tau_alpha_normal : Coefficient
        tau_alpha at normal incidence, as a fraction.
    b0 : Coefficient
        The modifier's coefficient, which has no unit.
    r_squared : float
        The coefficient of determination over the points used.
    rms : float
        The root mean square of their residuals in tau_alpha, as a fraction.
    incidence_deg : numpy.ndarray
        The angles of all points in degrees, in ascending order rather than the order given.
    tau_alpha : numpy.ndarray
        1 - reflectance at each of those angles, as a fraction.
    used : numpy.ndarray of bool
        For each point, whether it entered the fit.
    warnings : tuple of str
        Points left out, and doubts about the fit.

    Examples
    --------
    >>> import sunconic
    >>> fit = sunconic.fit_modifier([0, 60, 80], [0.10, 0.19, 0.45])
    >>> fit.used.tolist(), round(float(fit.tau_alpha_at(60)), 6)
    ([True, True, False], 0.81)
    """

    tau_alpha_normal: Coefficient
    b0: Coefficient
    r_squared: float
    rms: float
    incidence_deg: FloatArray
    tau_alpha: FloatArray
    used: np.ndarray
    warnings: tuple[str, ...]

    def tau_alpha_at(self, incidence_deg: ArrayLike) -> FloatArray:
        """Evaluate the fitted line.

        Parameters
        ----------
        incidence_deg : array-like
            Incidence angles in degrees from the normal.

        Returns
        -------
        numpy.ndarray
            tau_alpha as a fraction. It is never negative, and is 0 from 90 degrees on.
        """
        return self.tau_alpha_normal.value * b0_modifier(incidence_deg, self.b0.value)

    def as_dict(self) -> dict[str, Any]:
        """Return the coefficients, the points and the warnings as plain values for JSON."""
        measured = zip(self.incidence_deg, self.tau_alpha, self.used, strict=True)
        return {
            **_flat("tau_alpha_normal", self.tau_alpha_normal),
            **_flat("b0", self.b0),
            "r_squared": self.r_squared,
            "rms": self.rms,
            "points": [
                {"incidence_deg": float(angle), "tau_alpha": float(value), "used": bool(used)}
                for angle, value, used in measured
            ],
            "warnings": list(self.warnings),
        }


def fit_modifier(
    incidence_deg: ArrayLike,
    reflectance: ArrayLike,
    *,
    max_incidence_deg: float = MAX_INCIDENCE_DEG,
) -> ModifierFit:
    """Fit the b0 incidence angle modifier of a flat-plate collector to its reflectance.

    Parameters
    ----------
    incidence_deg : array-like
        Incidence angles in degrees from the normal. A negative angle lies on its other side.
    reflectance : array-like
        The collector's total reflectance at each angle, as a fraction.
    max_incidence_deg : float, default 70.0
        The steepest angle to fit, from 1 to 89 degrees. Steeper points are left out, with a note
        in the result's `warnings`.

    Returns
    -------
    ModifierFit
        tau_alpha at normal incidence and b0, with their standard uncertainties (k = 1).

    Raises
    ------
    InputError
        If the arrays differ in length, a value is not finite, an angle is beyond 90 degrees, a
        reflectance is outside -0.05 to 1.05, `max_incidence_deg` is outside its range, fewer than
        two different angles can be used, or the line absorbs nothing at normal incidence.

    Notes
    -----
    What the collector does not reflect it absorbs ([1]_, eq. 4 and 5)::

        tau_alpha = 1 - reflectance = tau_alpha_normal (1 - b0 (1/cos(theta) - 1))

    This is a straight line in 1/cos(theta) - 1, with the intercept tau_alpha_normal and
    b0 = -slope / intercept. The fit is unweighted. Its uncertainties come from the scatter about
    the line, so they leave out an error that all points share, and two points give none.

    References
    ----------
    .. [1] Tian, Deng, Zhang, Yao and Shao (2020), "A quick measurement method for determining the
       incidence angle modifier of flat plate solar collectors using spectroradiometer",
       Solar Energy 201, 746-750. doi:10.1016/j.solener.2020.03.059

    Examples
    --------
    At 60 degrees 1/cos(theta) - 1 is 1, so b0 = 1 - 0.81 / 0.90:

    >>> import sunconic
    >>> fit = sunconic.fit_modifier([0, 60], [0.10, 0.19])
    >>> round(fit.tau_alpha_normal.value, 6), round(fit.b0.value, 6)
    (0.9, 0.1)
    """
    incidence_deg, reflectance = points(incidence_deg, reflectance, "reflectance")
    fit = fit_b0_line(incidence_deg, 1 - reflectance, max_incidence_deg)
    if (normal := fit.tau_alpha_normal.value) > 0.5 and fit.b0.value <= STEEPEST_B0:
        return fit
    doubt = (
        f"no collector is likely to have a tau_alpha of {normal:.2f} with a b0 of "
        f"{fit.b0.value:.2f}; check that these are reflectances, and their unit"
    )
    return replace(fit, warnings=(*fit.warnings, doubt))


def fit_b0_line(
    incidence_deg: FloatArray, tau_alpha: FloatArray, max_incidence_deg: float
) -> ModifierFit:
    order = np.lexsort((tau_alpha, incidence_deg))
    incidence_deg, tau_alpha = incidence_deg[order], tau_alpha[order]
    used = within_b0_model(incidence_deg, max_incidence_deg)
    _require_two_angles(np.abs(incidence_deg), used, max_incidence_deg)
    path = excess_path(incidence_deg[used])
    line = regress({"intercept": np.ones_like(path), "fall": -path}, tau_alpha[used])
    normal = line.coefficient("intercept")
    if normal.value < 1e-6:
        raise InputError("the line gives no absorbed light at normal incidence, so b0 is undefined")
    b0 = line.ratio("fall", "intercept")
    warnings = steep_warnings(incidence_deg[~used], max_incidence_deg)
    warnings += _doubts(incidence_deg[used], b0)
    if line.rms > POOR_RMS:
        warnings.append(f"the fit is poor: the points miss the line by {100 * line.rms:.1f} %-p")
    return ModifierFit(
        normal, b0, line.r_squared, line.rms, incidence_deg, tau_alpha, used, tuple(warnings)
    )


def b0_uncertainty(fit: ModifierFit, stated: float | None) -> float | None:
    """Return b0's standard uncertainty, given the stated one of each reflectance.

    Half of the stated variance is taken as shared by all angles, and hardly moves b0. The other
    half is carried through the fit, unless the scatter about the line gives more: on its own, the
    scatter of three or four points is often far too small.
    """
    from_scatter = fit.b0.standard_uncertainty
    if not stated:
        return from_scatter
    path = excess_path(fit.incidence_deg[fit.used])
    normal_by_point, fall_by_point = np.linalg.pinv(np.column_stack([np.ones_like(path), -path]))
    b0_by_point = (fall_by_point - fit.b0.value * normal_by_point) / fit.tau_alpha_normal.value
    half = stated / np.sqrt(2)
    apart = max(half * float(np.linalg.norm(b0_by_point)), from_scatter or 0)
    return float(np.hypot(apart, half * b0_by_point.sum()))


def within_b0_model(incidence_deg: FloatArray, max_incidence_deg: float) -> np.ndarray:
    require_between("steepest angle to fit", max_incidence_deg, 1, 89, "degrees")
    return np.abs(incidence_deg) <= max_incidence_deg


def steep_warnings(left_out_deg: FloatArray, max_incidence_deg: float) -> list[str]:
    if not left_out_deg.size:
        return []
    angles = ", ".join(f"{angle:g}°" for angle in np.unique(left_out_deg))
    return [f"left out as too steep for the b0 model (above {max_incidence_deg:g}°): {angles}"]


def _require_two_angles(angle_deg: FloatArray, used: np.ndarray, max_incidence_deg: float) -> None:
    if len(np.unique(angle_deg)) < 2:
        found = f"only a single angle, {angle_deg[0]:g}°" if angle_deg.size else "none"
        raise InputError(f"a b0 fit needs at least two different angles, and there is {found}")
    if len(np.unique(angle_deg[used])) < 2:
        raise InputError(
            f"a b0 fit needs at least two different angles up to {max_incidence_deg:g}°; "
            "the others are too steep for its model"
        )


def _doubts(incidence_deg: FloatArray, b0: Coefficient) -> list[str]:
    doubts = []
    if incidence_deg.min() < 0:
        doubts.append("negative angles are taken as the same angles on the normal's other side")
    if (widest_deg := np.abs(incidence_deg).max()) < WIDE_ENOUGH_DEG:
        doubts.append(f"the angles end at {widest_deg:g}°; measure up to 60° to determine b0")
    if b0.standard_uncertainty is None:
        doubts.append(NO_SPARE_POINT)
    if b0.may_be_zero:
        doubts.append("b0 cannot be told from zero")
    elif b0.value < -1e-9:
        doubts.append(
            "b0 is negative, which no flat cover gives; check the quantity, and that the angles "
            "are measured from the normal"
        )
    return doubts


def _flat(name: str, estimate: Coefficient) -> dict[str, Any]:
    return {
        name: estimate.value,
        f"{name}_uncertainty": estimate.standard_uncertainty,
        f"{name}_interval": estimate.as_dict()["interval"],
    }
