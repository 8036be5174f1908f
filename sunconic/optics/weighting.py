"""Solar weighting: one number from a reflectance spectrum."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.irradiance import WEIGHTING_SPECTRA, Irradiance
from sunconic.optics.sampling import WIDEST_GAP_NM, ascending, covers, finite, gather, is_discrete

Rule = Literal["native", "5nm"]

LEAST_COVERAGE = 0.98
LATEST_START_NM = 2.0  # silver is dark at the short end, so a late start reads high
_FINE_STEP_NM = 20.0  # this step biases a silvered mirror by 0.03 %-p, 100 nm by over 1 %-p
_NOTABLE_ERROR = 0.001


@dataclass(frozen=True)
class Weighting:
    """The irradiance spectrum, wavelength range and integration rule of a solar weighting.

    The parameters are kept as attributes of the same names.

    Parameters
    ----------
    spectrum : str or Irradiance, default "direct"
        "direct", "global" or "extraterrestrial" for that spectrum of ASTM G173 [1]_, or an
        `Irradiance`, which must reach to within 2 nm of both ends of the range.
    range_nm : tuple of float, default (320, 2500)
        The shortest and the longest wavelength that count. [nm]
    rule : {"native", "5nm"}, default "native"
        "native" is the trapezoid rule on the irradiance's own wavelengths, with steps wider than
        5 nm split. "5nm" samples the irradiance at every multiple of 5 nm and takes plain sums; it
        reads about 0.05 to 0.1 percentage points lower on a silvered mirror.

    Raises
    ------
    InputError
        If the spectrum or the rule is unknown, or the range is not two positive wavelengths with
        the shorter first. Whether the irradiance covers the range is checked at first use.

    References
    ----------
    .. [1] ASTM G173 reference spectra, as distributed with pvlib.

    Examples
    --------
    >>> import sunconic
    >>> weighting = sunconic.Weighting("global", rule="5nm")
    >>> round(sunconic.weigh("sphere.csv", weighting).value, 4)
    0.9106
    """

    spectrum: str | Irradiance = "direct"
    range_nm: tuple[float, float] = (320, 2500)
    rule: Rule = "native"

    def __post_init__(self) -> None:
        if not isinstance(self.spectrum, Irradiance) and self.spectrum not in WEIGHTING_SPECTRA:
            names = ", ".join(WEIGHTING_SPECTRA)
            raise InputError(f"the weighting spectrum must be one of {names}")
        if self.rule not in get_args(Rule):
            raise InputError(f"the integration rule must be native or 5nm, not {self.rule!r}")
        ends = finite(self.range_nm, "the ends of the wavelength range")
        if ends.shape != (2,) or not 0 < ends[0] < ends[1]:
            raise InputError("the wavelength range must be two wavelengths in nm, shorter first")
        object.__setattr__(self, "range_nm", tuple(ends.tolist()))

    @cached_property
    def grid(self) -> tuple[FloatArray, FloatArray]:
        """The wavelengths in nm that the rule sums over, and the spectral irradiance at each.

        The irradiance of ASTM G173 is in W/m²/nm; an `Irradiance` keeps its own unit.

        Raises
        ------
        InputError
            If an `Irradiance` does not cover the range, or the range holds no irradiance.
        """
        own = self.spectrum
        sun = own if isinstance(own, Irradiance) else WEIGHTING_SPECTRA[own].load()
        first, last = sun.wavelength_nm[[0, -1]]
        start, end = self.range_nm
        if isinstance(self.spectrum, Irradiance) and (
            first > start + LATEST_START_NM or last < end - LATEST_START_NM
        ):
            raise InputError(
                f"the irradiance spectrum runs from {first:g} to {last:g} nm, which does not "
                f"cover {start:g} to {end:g} nm; narrow the wavelength range"
            )
        if self.rule == "5nm":
            grid_nm = 5 * np.arange(np.ceil(first / 5), last // 5 + 1)
        else:
            grid_nm = sun.fine_wavelengths_nm()
        grid_nm = grid_nm[(grid_nm >= start) & (grid_nm <= end)]
        irradiance = np.interp(grid_nm, sun.wavelength_nm, sun.value)
        if grid_nm.size < 2 or not irradiance.any():
            raise InputError(f"there is no sunlight to weight by from {start:g} to {end:g} nm")
        return grid_nm, irradiance

    def power(self, covered: NDArray[np.bool_]) -> FloatArray:
        """Return each grid wavelength's term in the integral of the irradiance.

        Parameters
        ----------
        covered : numpy.ndarray of bool
            For each wavelength of `grid`, whether it counts. Under the `native` rule a step counts
            only if both of its ends do.

        Returns
        -------
        numpy.ndarray
            The weights, not normalised, and 0 where not covered. Under `native` they are the
            irradiance times a width in nm; under `5nm` they are the irradiance itself.
        """
        grid_nm, irradiance = self.grid
        if self.rule == "5nm":
            return irradiance * covered
        half_steps = np.diff(grid_nm) / 2 * (covered[:-1] & covered[1:])
        return irradiance * (np.append(half_steps, 0) + np.append(0, half_steps))


STANDARD_WEIGHTING = Weighting()


@dataclass(frozen=True)
class SolarWeighted:
    """A solar-weighted reflectance, as `weigh` returns it.

    Attributes
    ----------
    value : float
        The reflectance as a fraction, weighted over the wavelengths that the spectrum covers.
    coverage : float
        The share of the solar weight within the weighting's range that the spectrum covers, from 0
        to 1. A gap wider than 100 nm is not covered.
    partial : bool
        True if too little is covered for the value to be compared with others: the coverage is
        below 0.98, or the spectrum starts more than 2 nm above the short end of the range. Silver
        is dark there, so a late start reads high.
    warnings : tuple of str
        Sentences on what was assumed or left out, and on what may bias the value.

    Examples
    --------
    >>> import sunconic
    >>> result = sunconic.weigh("sphere.csv")
    >>> round(result.value, 4), round(result.coverage, 4), result.partial
    (0.9204, 1.0, False)
    """

    value: float
    coverage: float
    partial: bool
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class SolarWeightedMany:
    values: FloatArray
    coverage: float
    partial: bool
    warnings: tuple[str, ...]


def solar_weighted(
    wavelength_nm: ArrayLike, reflectance: ArrayLike, weighting: Weighting = STANDARD_WEIGHTING
) -> SolarWeighted:
    """Return ∫ R(λ) E(λ) dλ / ∫ E(λ) dλ over what the spectrum covers, interpolating R linearly.

    Reflectance is a fraction. Wavelengths may come in any order; repeated ones are averaged.
    """
    wavelengths, values = ascending(wavelength_nm, reflectance)
    weights, coverage, partial, warnings = _weights(wavelengths, weighting)
    if repeats := np.size(reflectance) - values.size:
        warnings += (f"Repeated wavelengths were averaged ({repeats} in all).",)
    warnings += outside_warnings(wavelengths, values, weights)
    warnings += coarse_warnings(wavelengths, values, weighting)
    return SolarWeighted(float(weights @ values), coverage, partial, warnings)


def solar_weighted_many(
    wavelength_nm: ArrayLike, reflectances: ArrayLike, weighting: Weighting = STANDARD_WEIGHTING
) -> SolarWeightedMany:
    """Solar-weight several spectra that share their wavelengths, one in each row."""
    wavelengths = finite(wavelength_nm, "wavelengths")
    spectra = np.asarray(reflectances, dtype=float)
    if spectra.ndim < 2 or spectra.shape[-1:] != wavelengths.shape:
        raise InputError("each row of the table needs one reflectance for each wavelength")
    unique, place, count = np.unique(wavelengths, return_inverse=True, return_counts=True)
    weights, coverage, partial, warnings = _weights(unique, weighting)
    values = finite(spectra @ (weights / count)[place], "reflectances")
    return SolarWeightedMany(values, coverage, partial, warnings)


def solar_weights(wavelength_nm: FloatArray, weighting: Weighting) -> FloatArray:
    """Return the weight of each of a spectrum's ascending wavelengths. They add up to 1."""
    return _weights(wavelength_nm, weighting)[0]


def _weights(
    wavelength_nm: FloatArray, weighting: Weighting
) -> tuple[FloatArray, float, bool, tuple[str, ...]]:
    """Return the weight of each of a spectrum's points, then its coverage, partial and warnings."""
    if is_discrete(wavelength_nm):
        raise InputError(
            f"a few separate wavelengths (here {wavelength_nm.size}) cannot be solar-weighted; "
            "fit a scatter model to them and a hemispherical spectrum"
        )
    grid_nm, _ = weighting.grid
    covered = covers(wavelength_nm, grid_nm)
    power = weighting.power(covered)
    if not power.any():
        raise InputError(
            f"the spectrum runs from {wavelength_nm[0]:g} to {wavelength_nm[-1]:g} nm and covers "
            f"nothing of {grid_nm[0]:g} to {grid_nm[-1]:g} nm; check its wavelength unit"
        )
    coverage = float(power.sum() / weighting.power(np.ones_like(covered)).sum())
    late = bool(_first_covered_nm(wavelength_nm, grid_nm[0]) > grid_nm[0] + LATEST_START_NM)
    warnings = _coverage_warnings(wavelength_nm, grid_nm, coverage, late)
    weights = gather(power / power.sum(), grid_nm, wavelength_nm)
    return weights, coverage, late or coverage < LEAST_COVERAGE, warnings


def _first_covered_nm(wavelength_nm: FloatArray, start_nm: float) -> float:
    if covers(wavelength_nm, np.array([start_nm]))[0]:
        return start_nm
    return float(wavelength_nm[wavelength_nm > start_nm][0])


def _coverage_warnings(
    wavelength_nm: FloatArray, grid_nm: FloatArray, coverage: float, late: bool
) -> tuple[str, ...]:
    warnings = [
        f"The gap from {below:g} to {above:g} nm is left out."
        for index in np.flatnonzero(np.diff(wavelength_nm) > WIDEST_GAP_NM + 1e-6)
        if (above := wavelength_nm[index + 1]) > grid_nm[0]
        and (below := wavelength_nm[index]) < grid_nm[-1]
    ]
    if coverage < LEAST_COVERAGE:
        warnings.append(
            f"Partial range: the spectrum covers {100 * coverage:.1f} % of the solar weight "
            f"from {grid_nm[0]:g} to {grid_nm[-1]:g} nm."
        )
    elif late:
        warnings.append(
            f"Partial range: the spectrum starts at "
            f"{_first_covered_nm(wavelength_nm, grid_nm[0]):g} nm, not {grid_nm[0]:g} nm, "
            "which raises the value of a silvered mirror."
        )
    return tuple(warnings)


def outside_warnings(
    wavelength_nm: FloatArray, value: FloatArray, weights: FloatArray
) -> tuple[str, ...]:
    """Return a warning if values outside 0 to 1 move the result.

    They are kept, which is right for noise and wrong for a spike.
    """
    if weights[value > 1].sum() > 0.1:
        return (
            "Much of the spectrum lies above 100 %. It is probably relative to a reference "
            "mirror, or in percent where fractions are expected.",
        )
    shifts = np.abs(weights * (value - value.clip(0, 1)))
    if shifts.sum() <= _NOTABLE_ERROR:
        return ()
    worst = shifts.argmax()
    return (
        f"Values outside 0 to 100 %, such as {100 * value[worst]:.4g} % at "
        f"{wavelength_nm[worst]:g} nm, were kept and move the result by about "
        f"{100 * shifts.sum():.1f} %-p. Remove them if they are faults.",
    )


def coarse_warnings(
    wavelength_nm: FloatArray, value: FloatArray, weighting: Weighting
) -> tuple[str, ...]:
    """Return a warning if a wide step lies across a steep edge of the spectrum.

    Linear interpolation can be wrong there by half of the step's rise.
    """
    steps_nm = np.diff(wavelength_nm).round(6)
    wide = (steps_nm > _FINE_STEP_NM) & (steps_nm <= WIDEST_GAP_NM)
    if not wide.any():
        return ()
    grid_nm, _ = weighting.grid
    below = weighting.power(covers(wavelength_nm, grid_nm)).cumsum()
    shares = np.diff(np.interp(wavelength_nm, grid_nm, below / below[-1]))
    errors = wide * shares * np.abs(np.diff(value)) / 2
    if errors[worst := errors.argmax()] <= _NOTABLE_ERROR:
        return ()
    return (
        f"The spectrum is steep from {wavelength_nm[worst]:g} to {wavelength_nm[worst + 1]:g} nm "
        f"and has no point between, which can move the result by {100 * errors[worst]:.1f} %-p. "
        "Measure every 10 nm or finer there.",
    )
