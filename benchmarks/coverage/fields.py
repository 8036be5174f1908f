"""Whether a publication's field values hold the truth. All rounds are simulated."""

import numpy as np

from benchmarks.harness import report
from tests.independent.cases import share
from tests.independent.fields import (
    APERTURES,
    WIDEST_INTERVAL,
    Outcome,
    demo_outcomes,
    independent_outcomes,
    plants,
)

DEMO_ROUNDS = 100
MIRRORS = 120
_COLUMNS = ("mean error", "rms", "median 2u", "mean holds", "eff. holds", "open")


def fields() -> None:
    """Both field values in three plants. Errors and u are the effective value's, in %-p."""
    print(" " * 46 + "".join(f"{column:>12}" for column in _COLUMNS))
    demo = [each for seed in range(DEMO_ROUNDS) for each in demo_outcomes(seed)]
    studies = {name: [each for each in demo if each.mirror == name] for name in WIDEST_INTERVAL}
    for name in APERTURES:
        studies[name] = [
            each for seed in range(MIRRORS) for each in independent_outcomes(seed, name)
        ]
    lowest = min(
        _print_row(f"{name}, {plant}", [each for each in outcomes if each.plant == plant])
        for name, outcomes in studies.items()
        for plant in plants()
    )
    report("lowest share in which k = 2 holds the truth", lowest, at_least=0.88)
    narrow = share(2 * each.standard_uncertainty <= WIDEST_INTERVAL[each.mirror] for each in demo)
    report("share of the demo's intervals within their limit", narrow, at_least=0.9)


def _print_row(label: str, outcomes: list[Outcome]) -> float:
    """Print a study's figures, and return the lower of its two shares that hold."""
    effective = [each for each in outcomes if each.quantity == "effective"]
    mean = [each for each in outcomes if each.quantity != "effective"]
    errors = 100 * np.array([each.error for each in effective])
    holds = [share(each.holds for each in some) for some in (mean, effective)]
    cells = [
        f"{errors.mean():+.2f}",
        f"{np.sqrt(np.mean(errors**2)):.2f}",
        f"{200 * np.median([each.standard_uncertainty for each in effective]):.2f}",
        *(f"{100 * each:.0f} %" for each in (*holds, share(each.is_open for each in effective))),
    ]
    print(f"    {label:42}" + "".join(f"{cell:>12}" for cell in cells), flush=True)
    return min(holds)
