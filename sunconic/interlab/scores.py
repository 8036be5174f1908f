"""A lab's scores against the assigned value, and the signal that they give."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sunconic.interlab.consensus import WEIGHTED, Assignment
from sunconic.interlab.robust import Posterior
from sunconic.interlab.values import LabValue, Reference, Yardstick

EN_LIMITS = (1.0, 1.5)
Z_LIMITS = (2.0, 3.0)
SIGNALS = ("none", "warning", "action")


@dataclass(frozen=True)
class LabScore:
    """One lab's deviation and scores in a `Comparison`.

    Values and uncertainties are in the unit of the labs' values, and the scores have no unit. If
    fewer than three labs count and there is no reference, `deviation_uncertainty` and all scores
    are None. Under "robust", two labs are enough to score a result that is not one of theirs.

    Attributes
    ----------
    lab : str
        The lab's name or code.
    value : float
        Its value x.
    standard_uncertainty : float or None
        Its standard uncertainty u (k = 1). None if it states none.
    counts : bool
        Whether the result was allowed to enter the consensus. False if it is `outranked`.
    in_consensus : bool
        Whether it entered the assigned value. False for every lab if there is a reference.
    deviation : float or None
        d, the value minus the assigned value. None if no value is assigned.
    deviation_uncertainty : float or None
        The standard uncertainty (k = 1) of d. The two are the lab's degree of equivalence.
        None without u.
    en : float or None
        En, which tests the stated uncertainty. None without u, or if there is nothing to compare
        the lab with, such as a consistent majority.
    z : float or None
        z, which tests whether the lab is close enough. None without a `sigma_pt`.
    z_prime : float or None
        z', which also allows for the assigned value's uncertainty. None without a `sigma_pt`.
    zeta : float or None
        zeta, which is too small for a lab in the consensus. None without u.
    signal : {"none", "warning", "action"}
        The worse of the signals of En and z. In size, En warns above 1 and calls for action above
        1.5; z above 2 and 3. A lab with neither score has "none", which then says nothing.
    en_centre : float or None
        The value that En compares the lab with. None without En.
    en_uncertainty : float or None
        The standard uncertainty (k = 1) of the lab's difference from `en_centre`. None without En.
    outranked : bool
        Whether the result is a doubtful one that stays out because two labs have better.

    Notes
    -----
    The scores follow [1]_. With u_pt the comparison's `standard_uncertainty`, u_extra its
    `extra_uncertainty`, and c its `z_centre`::

        En   = (x - en_centre) / (2 en_uncertainty)
        z    = (x - c) / sqrt(sigma_pt^2 + u_extra^2)
        z'   = (x - c) / sqrt(sigma_pt^2 + u_pt^2)
        zeta = d / sqrt(u^2 + u_pt^2)

    Against a reference, En = d / sqrt((k u)^2 + (2 u_pt)^2) with the lab's coverage factor k.
    Under "robust", `en_centre` is the robust value of the other labs, with the uncertainty u_m, and
    en_uncertainty^2 = u^2 + u_m^2 + u_extra^2. Under every other method it is the weighted mean of
    the other labs of the consistent majority, and en_uncertainty^2 = u^2 + u_m^2, where each lab's
    u includes u_extra.

    References
    ----------
    .. [1] ISO 13528, section 9, taken at second hand. En against other labs is Sunconic's own.

    Examples
    --------
    Lab D lies 2 above the three that agree, and z = 2 / 0.5:

    >>> import sunconic
    >>> values = {"A": 94.0, "B": 94.0, "C": 94.0, "D": 96.0}
    >>> labs = [sunconic.LabValue(lab, value, 0.35) for lab, value in values.items()]
    >>> score = sunconic.compare(labs, sigma_pt=0.5).labs[3]
    >>> score.in_consensus, score.deviation, score.z, score.signal
    (False, 2.0, 4.0, 'action')
    """

    lab: str
    value: float
    standard_uncertainty: float | None
    counts: bool
    in_consensus: bool
    deviation: float | None
    deviation_uncertainty: float | None = None
    en: float | None = None
    z: float | None = None
    z_prime: float | None = None
    zeta: float | None = None
    signal: str = "none"
    en_centre: float | None = None
    en_uncertainty: float | None = None
    outranked: bool = False


@dataclass(frozen=True)
class Scoring:
    """What the labs of one cell are scored against. ISO 13528, section 9."""

    assigned: Assignment
    yardsticks: Mapping[str, Yardstick]
    """The two parts of En, for each lab that has one."""
    centre: float | None
    """The centre of z. If it is None, no lab is scored."""
    sigma_pt: float | None
    extra_uncertainty: float

    def score(self, lab: LabValue, *, outranked: bool) -> LabScore:
        inside = lab.lab in self.assigned.members
        deviation = None if self.assigned.value is None else lab.value - self.assigned.value
        u = lab.standard_uncertainty
        known = (lab.lab, lab.value, u, lab.counts, inside, deviation)
        one_of_two = inside and self.assigned.outcome == "two_labs"
        if self.centre is None or deviation is None or one_of_two:
            return LabScore(*known, outranked=outranked)
        u_pt = math.hypot(self.assigned.standard_uncertainty or 0.0, self.extra_uncertainty)
        z = z_prime = zeta = u_d = en = en_centre = u_en = None
        if self.sigma_pt is not None:
            z = (lab.value - self.centre) / math.hypot(self.sigma_pt, self.extra_uncertainty)
            z_prime = (lab.value - self.centre) / math.hypot(self.sigma_pt, u_pt)
        if u is not None:
            zeta = deviation / math.hypot(u, u_pt)
            u_d = self._deviation_uncertainty(u, inside)
        if yardstick := self.yardsticks.get(lab.lab):
            difference, u_en = yardstick
            en, en_centre = difference / (2 * u_en), lab.value - difference
        signal = SIGNALS[max(_limits_passed(en, EN_LIMITS), _limits_passed(z, Z_LIMITS))]
        return LabScore(*known, u_d, en, z, z_prime, zeta, signal, en_centre, u_en, outranked)

    def _deviation_uncertainty(self, u: float, inside: bool) -> float:
        """Return the standard uncertainty u_d of a lab's deviation.

        u_d^2 = u^2 + tau^2 - u_m^2 for a lab inside a weighted mean, and + u_m^2 otherwise.
        """
        weighted = self.assigned.method in WEIGHTED
        tau = (self.assigned.spread or 0.0) if weighted else 0.0
        u_m = self.assigned.standard_uncertainty or 0.0
        variance = u**2 + tau**2 + (-(u_m**2) if weighted and inside else u_m**2)
        return math.sqrt(max(variance, 0.0) + self.extra_uncertainty**2)


def against_reference(
    values: Sequence[LabValue], reference: Reference, extra_uncertainty: float
) -> dict[str, Yardstick]:
    """Return the parts of En against a reference, with each lab's own coverage factor."""
    u_pt = math.hypot(reference.standard_uncertainty, extra_uncertainty)
    return {
        lab.lab: Yardstick(
            lab.value - reference.value, math.hypot(lab.coverage_factor * u, 2 * u_pt) / 2
        )
        for lab in values
        if (u := lab.standard_uncertainty) is not None
    }


def against_the_others(
    values: Sequence[LabValue], posterior: Posterior, extra_uncertainty: float
) -> dict[str, Yardstick]:
    """Return the parts of En against the other labs' robust value.

    `posterior` is that of the values that count, in their order. A lab's own value would draw the
    assigned value towards it, and hide half of its errors.
    """
    places = {lab.lab: place for place, lab in enumerate(v for v in values if v.counts)}
    yardsticks = {}
    for lab in values:
        if (u := lab.standard_uncertainty) is not None:
            others = posterior.without(places[lab.lab]) if lab.counts else posterior.estimate
            uncertainty = math.hypot(u, others.standard_uncertainty, extra_uncertainty)
            yardsticks[lab.lab] = Yardstick(lab.value - others.value, uncertainty)
    return yardsticks


def _limits_passed(score: float | None, limits: tuple[float, float]) -> int:
    # Rounded, so that (94.2 - 94.0) / 0.1 is 2 and not a hair above.
    return 0 if score is None else sum(round(abs(score), 9) > limit for limit in limits)
