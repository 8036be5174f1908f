"""A lab's scores against the assigned value, and the signal that they give."""

import math
from dataclasses import dataclass

from sunconic.interlab.consensus import WEIGHTED, Assignment
from sunconic.interlab.majority import Majority
from sunconic.interlab.values import LabValue

EN_LIMITS = (1.0, 1.5)
Z_LIMITS = (2.0, 3.0)
SIGNALS = ("none", "warning", "action")


@dataclass(frozen=True)
class LabScore:
    """A score that cannot be had, for want of an uncertainty, a sigma_pt or labs, is None."""

    lab: str
    value: float
    standard_uncertainty: float | None
    counts: bool
    in_consensus: bool
    deviation: float | None
    """The value less the assigned value."""
    deviation_uncertainty: float | None = None
    """Standard. With `deviation`, the lab's degree of equivalence."""
    en: float | None = None
    z: float | None = None
    z_prime: float | None = None
    zeta: float | None = None
    signal: str = "none"
    """`none`, `warning` or `action`: the worse of what En and z say."""


@dataclass(frozen=True)
class Scoring:
    """What the labs of one cell are scored against. ISO 13528, section 9."""

    assigned: Assignment
    majority: Majority | None
    centre: float | None
    """Of z: the reference or the median, which one wild lab cannot drag. None scores no lab."""
    sigma_pt: float | None
    extra_uncertainty: float

    def score(self, lab: LabValue) -> LabScore:
        inside = lab.lab in self.assigned.members
        deviation = None if self.assigned.value is None else lab.value - self.assigned.value
        known = (lab.lab, lab.value, lab.standard_uncertainty, lab.counts, inside, deviation)
        if self.centre is None or deviation is None:
            return LabScore(*known)
        u_pt = math.hypot(self.assigned.standard_uncertainty or 0.0, self.extra_uncertainty)
        z = z_prime = zeta = en = u_d = None
        if self.sigma_pt is not None:
            z = (lab.value - self.centre) / math.hypot(self.sigma_pt, self.extra_uncertainty)
            z_prime = (lab.value - self.centre) / math.hypot(self.sigma_pt, u_pt)
        if (u := lab.standard_uncertainty) is not None:
            zeta = deviation / math.hypot(u, u_pt)
            u_d = self._deviation_uncertainty(u, inside)
            if self.assigned.method == "reference":
                en = deviation / math.hypot(lab.coverage_factor * u, 2 * u_pt)
            elif self.majority:
                en = self.majority.en[lab.lab]
        signal = SIGNALS[max(_limits_passed(en, EN_LIMITS), _limits_passed(z, Z_LIMITS))]
        return LabScore(*known, u_d, en, z, z_prime, zeta, signal)

    def _deviation_uncertainty(self, u: float, inside: bool) -> float:
        """u_d^2 = u^2 + tau^2 - u_m^2 for a lab inside a weighted mean, and + u_m^2 otherwise."""
        weighted = self.assigned.method in WEIGHTED
        tau = (self.assigned.spread or 0.0) if weighted else 0.0
        u_m = self.assigned.standard_uncertainty or 0.0
        variance = u**2 + tau**2 + (-(u_m**2) if weighted and inside else u_m**2)
        return math.sqrt(max(variance, 0.0) + self.extra_uncertainty**2)


def _limits_passed(score: float | None, limits: tuple[float, float]) -> int:
    # Rounded, so that (94.2 - 94.0) / 0.1 is 2 and not a hair above.
    return 0 if score is None else sum(round(abs(score), 9) > limit for limit in limits)
