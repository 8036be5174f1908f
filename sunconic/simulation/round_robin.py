"""A simulated round robin in the shape of the one that Sutter et al. published in 2019."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.optics import Model
from sunconic.reduction import Measurement, Target
from sunconic.simulation.mirrors import SAMPLES, SPHERE_DEG, WAVELENGTH_NM, truth

Polarisation = Literal["unpolarised", "s", "p"]

_EXPANDED_UNCERTAINTY = 0.007
_COVERAGE_FACTOR = 2.0
_SHARED_ERROR = 0.0025  # shared by all of a lab's results of one quantity
_OWN_ERROR = float(np.sqrt((_EXPANDED_UNCERTAINTY / _COVERAGE_FACTOR) ** 2 - _SHARED_ERROR**2))
# Detectors are noisiest at both ends of the range.
_NOISE = 0.0005 + 0.002 * ((WAVELENGTH_NM - 1100) / 1400) ** 4 + 0.001 * (WAVELENGTH_NM < 360)

_PLANTED = {
    ("A", "aluminium", "sun_conic"): -0.04,
    ("D", "glass", "hemispherical"): 0.011,
    ("D", "antisoiling", "hemispherical"): 0.007,
    ("D", "polymer", "hemispherical"): 0.019,
    ("D", "aluminium", "hemispherical"): 0.015,
}

PLAN = (
    Target("hemispherical-8", "hemispherical", SPHERE_DEG),
    *(Target(f"sun_conic-{angle}", "sun_conic", angle, 15) for angle in (10, 30, 60)),
)


@dataclass(frozen=True)
class SimulatedLab:
    """How an invented lab measures sun-conic reflectance."""

    code: str
    models: tuple[Model | None, ...]
    """The scatter model of each of its entries, which share their spectra. The first counts."""
    incidence_deg: tuple[float, ...]
    acceptance_mrad: tuple[float, ...]
    wavelength_nm: tuple[float, ...] | None = None
    """The few wavelengths that it measures, or None for full spectra."""
    polarisations: tuple[Polarisation, ...] = ("unpolarised",)


LABS = (
    SimulatedLab(
        "A", (None,), (10, 30, 60), (9.8, 12.3, 14.8, 20.2, 35.9, 107.4), None, ("s", "p")
    ),
    SimulatedLab("B", ("tis_f",), (10, 30, 60), (15,), (450, 550, 650)),
    SimulatedLab("C", ("coupled", "tis_e"), (10,), (5, 7.5, 10, 15, 20, 30), (450, 550, 650, 850)),
    SimulatedLab("D", (None,), (10, 30, 60), (15,)),
)


@dataclass(frozen=True, eq=False)
class SimulatedSpectrum:
    lab: str
    sample: str
    quantity: Literal["hemispherical", "sun_conic"]
    incidence_deg: float
    acceptance_mrad: float | None
    polarisation: Polarisation
    wavelength_nm: FloatArray
    value: FloatArray
    expanded_uncertainty: float = _EXPANDED_UNCERTAINTY
    coverage_factor: float = _COVERAGE_FACTOR

    def as_measurement(self) -> Measurement:
        place = (self.lab, self.sample, self.quantity, self.incidence_deg, self.acceptance_mrad)
        return Measurement(
            "/".join(map(str, (*place, self.polarisation))),
            self.quantity,
            self.incidence_deg,
            self.acceptance_mrad,
            self.wavelength_nm,
            self.value,
            self.polarisation,
            standard_uncertainty=self.expanded_uncertainty / self.coverage_factor,
        )


def simulate_round_robin(seed: int, *, planted: bool = True) -> list[SimulatedSpectrum]:
    """Simulate the spectra that four labs submit for four samples. Each errs as it states.

    With `planted`, lab A's sun-conic values are 4 %-p low on aluminium, and lab D's hemispherical
    values are 0.7 to 1.9 %-p high. The random errors of a seed are the same with and without.
    """
    random = np.random.default_rng(seed)
    return [spectrum for lab in LABS for spectrum in _submissions(lab, random, planted)]


def _submissions(
    lab: SimulatedLab, random: np.random.Generator, planted: bool
) -> Iterator[SimulatedSpectrum]:
    shared = {each: random.normal(0, _SHARED_ERROR) for each in ("hemispherical", "sun_conic")}
    settings = [(SPHERE_DEG, None), *product(lab.incidence_deg, lab.acceptance_mrad)]
    for sample, (incidence_deg, acceptance_mrad) in product(SAMPLES, settings):
        sphere = acceptance_mrad is None
        quantity: Literal["hemispherical", "sun_conic"] = "hemispherical" if sphere else "sun_conic"
        error = shared[quantity] + random.normal(0, _OWN_ERROR)
        error += planted * _PLANTED.get((lab.code, sample.code, quantity), 0)
        weighted, (s, p) = truth(sample.code, incidence_deg, acceptance_mrad)
        spectra = {"s": s, "p": p, "unpolarised": (s + p) / 2}
        few_nm = None if sphere else lab.wavelength_nm
        wavelength_nm = np.array(few_nm or WAVELENGTH_NM, dtype=float)
        polarisations: tuple[Polarisation, ...] = ("unpolarised",) if sphere else lab.polarisations
        for polarisation in polarisations:
            # An error of calibration is a factor, so the dark ultraviolet stays above zero.
            value = spectra[polarisation] * (1 + error / weighted) + random.normal(0, _NOISE)
            yield SimulatedSpectrum(
                lab.code,
                sample.code,
                quantity,
                incidence_deg,
                acceptance_mrad,
                polarisation,
                wavelength_nm,
                np.interp(wavelength_nm, WAVELENGTH_NM, value).round(5),
            )
