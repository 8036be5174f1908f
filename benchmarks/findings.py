"""How often findings are right, and what size they need. All data is simulated."""

from collections import Counter
from statistics import mean

from benchmarks.harness import main, report
from sunconic.interlab import diagnose
from sunconic.simulation.faults import planted
from sunconic.simulation.reduced import PLANTED, demo_observations, named
from tests.independent.campaigns import FAULTS, diagnosed_campaign

SEEDS = range(200)
LADDERS = {  # the step between the sizes tried, and the factor and unit that show it
    "systematic_offset": (0.001, 100, "%-p"),
    "sample_specific": (0.001, 100, "%-p"),
    "angular_trend": (0.001, 100, "%-p"),
    "spectral_band": (0.001, 100, "%-p"),
    "wavelength_shift": (0.1, 1, "nm"),
    "detector_step": (0.0005, 100, "%-p"),
    "uncertainty_too_small": (0.2, 1, "times the stated error"),
}


def demo() -> None:
    """The demo's round robin under 200 seeds."""
    alarms = sum(bool(diagnose(demo_observations(seed, planted=False))) for seed in SEEDS)
    report("share of faultless campaigns with a finding", alarms / len(SEEDS), at_most=0.1)
    campaigns = [named(diagnose(demo_observations(seed))) for seed in SEEDS]
    times = Counter(finding for found in campaigns for finding in found)
    for finding, target in PLANTED.items():
        report(f"share with {' '.join(finding)}", times[finding] / len(SEEDS), at_least=target)
    spurious = sum(bool(found - PLANTED.keys()) for found in campaigns)
    report("share with any other finding", spurious / len(SEEDS), at_most=0.1)


def independent() -> None:
    """Campaigns of four labs on mirrors from `tmm`, under 200 seeds."""
    for modelling in (0, 1, 3):
        outcomes = [diagnosed_campaign(seed, modelling=modelling) for seed in SEEDS]
        what = f"share of faultless campaigns, with {modelling} of the labs modelling, that show"
        report(f"{what} a false finding", mean(bool(o.unexplained) for o in outcomes), at_most=0.1)
        if modelling:
            report(f"{what} a model's real trend", mean(bool(o.real) for o in outcomes))
    blamed = []
    for kind, size in FAULTS.items():
        outcomes = [diagnosed_campaign(seed, kind) for seed in SEEDS]
        _, factor, unit = LADDERS[kind]
        what = f"share in which {kind} of {size * factor:g} {unit} is found"
        report(what, mean(outcome.names(kind) for outcome in outcomes), at_least=0.8)
        blamed += [outcome.blames_another_lab for outcome in outcomes]
    report("share of those with a finding for a faultless lab", mean(blamed), at_most=0.1)
    steps = mean(diagnosed_campaign(seed, "ripple").names("detector_step") for seed in SEEDS)
    report("share in which a ripple is taken for a detector_step", steps, at_most=0.02)


def sizes() -> None:
    """The least size of each fault that is found 8 times in 10."""
    for kind, (step, factor, unit) in LADDERS.items():
        missed, found = 0, 32
        if not _found_often(kind, found * step):
            print(f"  {kind}: not found 8 times in 10 at {found * step * factor:.3g} {unit}")
            continue
        while found - missed > 1:
            middle = (missed + found) // 2
            if _found_often(kind, middle * step):
                found = middle
            else:
                missed = middle
        report(f"{kind}, {unit}", found * step * factor)


def _found_often(kind: str, size: float) -> bool:
    misses = 0
    for seed in SEEDS:
        findings = diagnose(planted(kind, size, seed))
        misses += not any((finding.lab, finding.kind) == ("L0", kind) for finding in findings)
        if misses > 0.2 * len(SEEDS):
            return False
    return True


if __name__ == "__main__":
    main(demo, independent, sizes)
