"""How often findings are right, and what size they need. All data is simulated."""

from collections import Counter

from benchmarks.harness import main, report
from sunconic.interlab import diagnose
from sunconic.simulation.faults import planted
from sunconic.simulation.reduced import PLANTED, demo_observations, named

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
    main(demo, sizes)
