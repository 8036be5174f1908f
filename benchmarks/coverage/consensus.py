"""How often the assigned value's interval holds the truth. All labs are simulated."""

import math

from benchmarks.harness import report
from tests.independent.lab_rounds import compared, coverage, mean_uncertainty, signal_rate
from tests.independent.labs import HONEST, ONE_OFF, OTHERS, STATED, WITH_TARGETS, Labs

ROUNDS = 2000  # a share near 90 % is then known to 0.7 %


def consensus() -> None:
    """Labs that state 0.35 %-p: the share of rounds in which k = 2 holds the truth, and u."""
    for name, (labs, target) in WITH_TARGETS.items():
        _both(name, labs, target)
    for name, labs in OTHERS.items():
        _both(name, labs, None)


def signals() -> None:
    """Four labs under `robust`: the width, and the signals of En and z."""
    honest, one_off = (compared(labs, "robust", ROUNDS) for labs in (HONEST, ONE_OFF))
    widening = mean_uncertainty(honest) / (STATED / math.sqrt(HONEST.count))
    report("u of honest labs, over the weighted mean's", widening, at_most=1.4)
    report("signals for a lab among honest ones", signal_rate(honest, slice(None)), at_most=0.05)
    report("signals for a lab 1.3 %-p off", signal_rate(one_off, slice(1)), at_least=0.75)
    report("signals for a lab beside that one", signal_rate(one_off, slice(1, None)), at_most=0.05)


def _both(name: str, labs: Labs, target: float | None) -> None:
    robust, majority = (compared(labs, method, ROUNDS) for method in ("robust", "majority"))
    report(f"{name}: robust, u {mean_uncertainty(robust):.2f}", coverage(robust), at_least=target)
    warned = sum(bool(each.warnings) for each in majority) / ROUNDS
    about = f"majority, u {mean_uncertainty(majority):.2f}, warned in {warned:.0%}"
    report(f"{name}: {about}", coverage(majority))
