"""Simulated rounds at 60 degrees in which some labs measure and the others use TIS_E."""

from dataclasses import dataclass
from itertools import cycle

import numpy as np

from sunconic.interlab import Comparison, LabValue, compare
from sunconic.reduction import Target
from tests.independent.designs import DESIGNS, MEASURING, reduce
from tests.independent.mirrors import ACCEPTANCE_MRAD, draw_mirror, draw_stack

TARGET = Target("60", "sun_conic", 60.0, ACCEPTANCE_MRAD)
SIGMA_PT = 0.005
_ROUNDS_ON_A_STACK = 10


@dataclass(frozen=True)
class Plan:
    """The mirror of a round, which scatters 2 to 8 %-p, and its labs."""

    kind: str
    cause: str | None
    measuring: int
    modelling: int
    designs: tuple[str, ...] = ("3 wavelengths", "spectrum", "660 nm alone")
    """The modelling labs take these in turn."""


@dataclass(frozen=True)
class Round:
    truth: float
    values: tuple[LabValue, ...]

    def compared(self, consensus):
        return Outcome(self.truth, compare(self.values, consensus=consensus, sigma_pt=SIGMA_PT))


@dataclass(frozen=True)
class Outcome:
    truth: float
    comparison: Comparison

    @property
    def error(self):
        return self.comparison.assigned_value - self.truth

    @property
    def holds(self):
        return abs(self.error) <= 2 * self.comparison.standard_uncertainty

    @property
    def measuring(self):
        return [lab for lab in self.comparison.labs if lab.lab.startswith("measuring")]

    @property
    def measuring_signals(self):
        """For each measuring lab, whether it got a signal. One without a score gets none."""
        return [lab.signal != "none" for lab in self.measuring]


def simulate_rounds(plan, count, seed, stated, **options):
    """Return rounds, each on a new mirror, of labs that err by the uncertainty that they state.

    One seed gives the same mirrors and errors whatever the `options` of the reduction.
    """
    rng = np.random.default_rng(seed)
    labs = [(f"measuring {n}", MEASURING, None) for n in range(plan.measuring)] + [
        (f"modelling {n}", DESIGNS[name], "tis_e")
        for n, name in zip(range(plan.modelling), cycle(plan.designs))
    ]
    rounds = []
    for number in range(count):
        if number % _ROUNDS_ON_A_STACK == 0:
            stack = draw_stack(rng, plan.kind, covered=plan.cause == "haze")
        loss = rng.uniform(0.02, 0.08)
        mirror = draw_mirror(rng, cause=plan.cause, scatter_loss=loss, stack=stack)
        values = [
            _lab_value(
                lab, reduce(mirror, design.measure(mirror, rng, stated), [TARGET], model, **options)
            )
            for lab, design, model in labs
        ]
        truth = mirror.solar_weighted(TARGET.incidence_deg, TARGET.acceptance_mrad)
        rounds.append(Round(truth, tuple(values)))
    return rounds


def _lab_value(lab, reduction):
    (reduced,) = reduction.values
    return LabValue(
        lab,
        reduced.value,
        reduced.standard_uncertainty,
        model_uncertainty=reduced.model_uncertainty or 0.0,
        doubtful=reduced.extrapolated or reduced.poor_fit,
    )
