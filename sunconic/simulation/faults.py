"""Simulated results of any number of labs with one planted fault, to try the findings on."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.interlab import Observation
from sunconic.optics import solar_weighted

Condition = tuple[str, float, float | None]

HEMISPHERICAL: list[Condition] = [("hemispherical", 8, None)]
USUAL_PLAN: list[Condition] = HEMISPHERICAL + [("sun_conic", a, 15) for a in (10, 30, 60)]
STATED, SHARED, NOISE = 0.0035, 0.0025, 0.001
GRID_NM = np.arange(300.0, 2501.0, 5)


def mirror(wavelength_nm: FloatArray) -> FloatArray:
    """Return a spectrum like silvered glass's: an ultraviolet edge, and iron's band at 1050 nm."""
    edge = 1 / (1 + np.exp((335 - wavelength_nm) / 12))
    return 0.1 + 0.86 * edge - 0.03 * np.exp(-(((wavelength_nm - 1050) / 250) ** 2))


def campaign(
    seed: int,
    labs: int = 4,
    samples: int = 4,
    plan: Sequence[Condition] = USUAL_PLAN,
    *,
    spectra: bool = False,
    first_lab_errs: float = 1.0,
) -> list[Observation]:
    """Simulate the results of labs L0, L1 and so on, whose errors are as large as they state.

    Part of a lab's error is shared by all its results of a quantity.
    """
    random = np.random.default_rng(seed)
    truth = mirror(GRID_NM)
    level = solar_weighted(GRID_NM, truth).value
    observations = []
    for lab in range(labs):
        shared = {quantity: random.normal(0, SHARED) for quantity, _, _ in plan}
        for sample, condition in ((s, c) for s in range(samples) for c in plan):
            error = shared[condition[0]] + random.normal(0, np.sqrt(STATED**2 - SHARED**2))
            error *= first_lab_errs if lab == 0 else 1
            result = Observation(f"L{lab}", f"s{sample}", *condition, level + error, STATED)
            if spectra:
                noise = random.normal(0, NOISE, truth.size)
                result = with_spectrum(result, truth * (1 + error / level) + noise)
            observations.append(result)
    return observations


def with_spectrum(observation: Observation, reflectance: FloatArray) -> Observation:
    value = solar_weighted(GRID_NM, reflectance).value
    return replace(observation, value=value, wavelength_nm=GRID_NM, reflectance=reflectance)


def moved(
    observations: Iterable[Observation], by: Callable[[Observation], float], lab: str = "L0"
) -> list[Observation]:
    return [replace(o, value=o.value + by(o)) if o.lab == lab else o for o in observations]


def distorted(observations: Iterable[Observation], by: FloatArray) -> list[Observation]:
    return [
        with_spectrum(o, by + np.asarray(o.reflectance)) if o.lab == "L0" else o
        for o in observations
    ]


def planted(kind: str, size: float, seed: int) -> list[Observation]:
    """Simulate the usual campaign, in which lab L0 has a fault of this kind and size.

    The fault is in one quantity, except that `uncertainty_too_small` is in both.
    """
    distortions: dict[str, np.ndarray] = {
        "spectral_band": size * (GRID_NM < 400),
        "wavelength_shift": mirror(GRID_NM - size) - mirror(GRID_NM),
        "detector_step": size * (GRID_NM > 860),
    }
    if kind in distortions:
        conic = campaign(seed + 10**6, plan=USUAL_PLAN[1:])
        spectra = campaign(seed, plan=HEMISPHERICAL, spectra=True)
        return distorted(spectra, distortions[kind]) + conic
    if kind == "uncertainty_too_small":
        return campaign(seed, first_lab_errs=size)
    share: dict[str, Callable[[Observation], float]] = {
        "systematic_offset": lambda o: 1,
        "sample_specific": lambda o: o.sample == "s2",
        "angular_trend": lambda o: (o.incidence_deg - 10) / 50,
    }
    return moved(campaign(seed), lambda o: size * share[kind](o) * (o.quantity == "sun_conic"))
