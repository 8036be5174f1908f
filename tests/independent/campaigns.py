"""Simulated campaigns on independent mirrors, in which lab L0 may have one fault."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from sunconic.interlab import diagnose
from sunconic.reduction import Measurement, Target
from sunconic.simulation.reduced import Entered, observations_of
from tests.independent.designs import DESIGNS, MODELS, Design, reduce
from tests.independent.materials import log_uniform
from tests.independent.mirrors import (
    ACCEPTANCE_MRAD,
    KINDS,
    NEAR_NORMAL_DEG,
    draw_mirror,
    draw_stack,
)

LABS = 4
ANGLES_DEG = (NEAR_NORMAL_DEG, 30.0, 60.0)
PLAN = (
    Target("sphere", "hemispherical", NEAR_NORMAL_DEG),
    *(Target(f"{angle:g}", "sun_conic", angle, ACCEPTANCE_MRAD) for angle in ANGLES_DEG),
)
FAULTS = {
    "systematic_offset": 0.02,
    "sample_specific": 0.03,
    "angular_trend": 0.02,
    "uncertainty_too_small": 6.0,
    "spectral_band": 0.03,
    "wavelength_shift": 2.0,
    "detector_step": 0.01,
}
"""Each fault's size, about one and a half times the least that the manual says is found."""
MODELLING_DESIGNS = (
    DESIGNS["660 nm alone"],
    DESIGNS["3 wavelengths"],
    DESIGNS["4 wavelengths, 3 cones"],
    Design(DESIGNS["3 wavelengths"].wavelength_nm, ANGLES_DEG),
)
_STACKS_OF_A_KIND = 10


@dataclass(frozen=True)
class Outcome:
    findings: list
    real: list
    """Those of the findings that name a trend which a lab's model has even on exact readings."""

    @property
    def unexplained(self):
        return [finding for finding in self.findings if finding not in self.real]

    def names(self, kind):
        return any((f.lab, f.kind) == ("L0", kind) for f in self.findings)

    @property
    def blames_another_lab(self):
        return any(finding.lab != "L0" for finding in self.unexplained)


class Lab:
    """A lab that errs by what it states, 0.25 to 0.45 %-p, and that models if it has a design.

    Its variance is split at random between all its readings of a quantity, a sample's, and one's.
    """

    def __init__(self, rng, modelling=False, fault=None):
        self.rng, self.fault = rng, fault
        self.stated = rng.uniform(0.0025, 0.0045)
        self.parts = self.stated * np.sqrt(rng.dirichlet([4, 2, 2]))
        self.parts *= FAULTS[fault] if fault == "uncertainty_too_small" else 1
        self.calibration = {each: rng.normal() for each in ("hemispherical", "sun_conic")}
        self.grid_nm = np.arange(320.0, 2501, rng.choice([2, 5, 10]))
        self.noise = log_uniform(rng, 0.0003, 0.0015)
        self.design, self.model = Design(tuple(self.grid_nm), ANGLES_DEG), None
        if modelling:
            self.design = MODELLING_DESIGNS[rng.integers(len(MODELLING_DESIGNS))]
            several_angles = len(self.design.incidence_deg) > 1
            self.model = str(rng.choice([m for m in MODELS if several_angles or m != "tis_f"]))
        self.size = rng.choice([-1, 1]) * FAULTS.get(fault, 0)
        self.bad_kind = rng.choice(KINDS)
        self.distortion = self._distortion()

    def measure(self, mirror):
        on_sample = {quantity: self.rng.normal() for quantity in self.calibration}
        settings = [("hemispherical", self.grid_nm, NEAR_NORMAL_DEG, None)] + [
            ("sun_conic", np.array(self.design.wavelength_nm), incidence_deg, acceptance_mrad)
            for incidence_deg in self.design.incidence_deg
            for acceptance_mrad in self.design.acceptance_mrad
        ]
        measurements = []
        for quantity, wavelength_nm, *angles in settings:
            draws = self.calibration[quantity], on_sample[quantity], self.rng.normal()
            error = self.parts @ draws + (quantity == "sun_conic") * self._bias(mirror, angles[0])
            shift_nm = self.size * (self.fault == "wavelength_shift")
            value = mirror.spectrum(wavelength_nm - shift_nm, *angles)
            value *= 1 + error / mirror.solar_weighted(*angles)
            value += np.interp(wavelength_nm, self.grid_nm, self.distortion)
            value += self.rng.normal(0, self.noise, value.size)
            setting = (f"{quantity} {angles}", quantity, *angles, wavelength_nm, value)
            measurements.append(Measurement(*setting, standard_uncertainty=self.stated))
        return measurements

    def model_trend(self, mirror):
        """Return how much the model's error on exact readings grows from the least angle to 60°."""
        reduction = reduce(mirror, self.design.measure(mirror), PLAN[1:], self.model)
        first, *_, last = (
            each.value - mirror.solar_weighted(float(each.target_key), ACCEPTANCE_MRAD)
            for each in reduction.values
        )
        return last - first

    def _bias(self, mirror, incidence_deg):
        """Return the fault's part of the error of a sun-conic value."""
        return self.size * {
            "systematic_offset": 1,
            "sample_specific": mirror.kind == self.bad_kind,
            "angular_trend": (incidence_deg - ANGLES_DEG[0]) / np.ptp(ANGLES_DEG),
        }.get(self.fault, 0)

    def _distortion(self):
        """Return what the fault adds to every spectrum."""
        rng, nm = self.rng, self.grid_nm
        if self.fault == "spectral_band":
            return self.size / (1 + np.exp(np.minimum((nm - 400) / 5, 50)))
        if self.fault == "detector_step":
            return self.size * (nm > rng.uniform(700, 1900))
        if self.fault == "ripple":
            axis = nm if rng.random() < 0.5 else 1000**2 / nm
            phase = 2 * np.pi * (axis / log_uniform(rng, 20, 600) + rng.random())
            return log_uniform(rng, 0.002, 0.02) * np.sin(phase)
        return np.zeros_like(nm)


def diagnosed_campaign(seed, fault=None, *, modelling=0, stacks=_STACKS_OF_A_KIND):
    """Simulate and diagnose a campaign of four labs, with one mirror of each kind.

    The last `modelling` labs read a few wavelengths. `fault` is a key of `FAULTS`, or "ripple".
    """
    rng = np.random.default_rng(seed)
    mirrors = {
        kind: draw_mirror(rng, stack=shared_stack(kind, rng.integers(stacks))) for kind in KINDS
    }
    labs = {f"L{n}": Lab(rng, n >= LABS - modelling, None if n else fault) for n in range(LABS)}
    entered = [
        Entered(code, code, kind, reduce(mirror, lab.measure(mirror), PLAN, lab.model))
        for code, lab in labs.items()
        for kind, mirror in mirrors.items()
    ]
    findings = diagnose(observations_of(entered, PLAN), consensus="robust")
    trends = [f for f in findings if f.kind == "angular_trend" and labs[f.lab].model]
    # A third of the size that is named must be the model's own doing.
    real = [f for f in trends if labs[f.lab].model_trend(mirrors[f.sample]) / f.size > 1 / 3]
    return Outcome(findings, real)


@cache
def shared_stack(kind, number):
    """Return one of a few stacks of a kind. Campaigns share them, since `tmm` is slow."""
    return draw_stack(np.random.default_rng([KINDS.index(kind), number]), kind)
