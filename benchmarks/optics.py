"""Solar weighting and the mirror stack against plain baselines."""

from collections.abc import Callable

import numpy as np
import tmm
from numpy.typing import ArrayLike

from benchmarks.harness import best_seconds, main, report
from sunconic.optics import Weighting, solar_weighted_many, stack_reflectance
from sunconic.optics.metals import SILVER

WAVELENGTH_NM = np.arange(320.0, 2501, 5)


def weighting() -> None:
    """10,000 spectra in one call, against a loop of `numpy.interp` and `numpy.trapezoid`."""
    spectra = np.random.default_rng(0).uniform(0.8, 1, (10_000, WAVELENGTH_NM.size))
    grid_nm, sun = Weighting().grid
    power = np.trapezoid(sun, grid_nm)

    def loop() -> ArrayLike:
        return [
            np.trapezoid(np.interp(grid_nm, WAVELENGTH_NM, row) * sun, grid_nm) / power
            for row in spectra
        ]

    def ours() -> ArrayLike:
        return solar_weighted_many(WAVELENGTH_NM, spectra).values

    _race(ours, loop, at_least=10)


def stack() -> None:
    """A silvered glass at 9 angles, against the `tmm` package."""
    angles_deg = np.arange(0, 81, 10)
    silver = SILVER.index(WAVELENGTH_NM)
    n, k, thickness_nm = 1.52, 1e-7, 4e6
    layers = [np.inf, thickness_nm, np.inf]

    def by_tmm() -> ArrayLike:
        return [
            tmm.inc_tmm(polarisation, [1, n + 1j * k, metal], layers, "iii", angle, nm)["R"]
            for polarisation in "sp"
            for angle in np.radians(angles_deg)
            for metal, nm in zip(silver, WAVELENGTH_NM, strict=True)
        ]

    def ours() -> ArrayLike:
        two_way = np.exp(-8 * np.pi * k * thickness_nm / WAVELENGTH_NM)
        return stack_reflectance(angles_deg[:, None], n, silver, two_way).ravel()

    _race(ours, by_tmm, at_least=100)


def _race(
    ours: Callable[[], ArrayLike], baseline: Callable[[], ArrayLike], at_least: float
) -> None:
    np.testing.assert_allclose(np.asarray(ours()), np.asarray(baseline()), rtol=0, atol=1e-6)
    report("times faster", best_seconds(baseline, 2) / best_seconds(ours, 10), at_least=at_least)


if __name__ == "__main__":
    main(weighting, stack)
