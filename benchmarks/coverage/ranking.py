"""Whether measurements outrank models in an assigned value. All rounds are simulated."""

import numpy as np

from benchmarks.harness import report
from tests.independent.cases import STATED, share
from tests.independent.rounds import SIGMA_PT, Outcome, Plan, simulate_rounds

SEED = 0
ROUNDS = 200
CAREFUL = 0.001
HAZY = Plan("polymer", "haze", measuring=2, modelling=3)
STUDIES = {
    "hazy": ("hazy polymer, two measuring and three TIS_E labs", HAZY, STATED),
    "careful": ("hazy polymer, two measuring and three TIS_E labs", HAZY, CAREFUL),
    # Two labs that alone make the assigned value are not scored, so the signals need a third.
    "hazy, three measure": (
        "hazy polymer, three measuring and three TIS_E labs",
        Plan("polymer", "haze", 3, 3),
        STATED,
    ),
    "chance": ("hazy polymer, five measuring labs", Plan("polymer", "haze", 5, 0), STATED),
    "aluminium": (
        "aluminium with any loss, one measuring and two TIS_E labs",
        Plan("aluminium", None, 1, 2),
        STATED,
    ),
    "all model": (
        "polymer with any loss, five TIS_E labs of one design",
        Plan("polymer", None, 0, 5, ("3 wavelengths",)),
        STATED,
    ),
}
_COLUMNS = ("mean error", "rms", "within 0.3", "median u", "k = 2 holds", "signals")


def ranking() -> None:
    """The assigned value at 60 degrees where some labs measure and the others model."""
    print(
        f"  {ROUNDS} rounds each, with sigma_pt {100 * SIGMA_PT:g} %-p. Errors and u are in %-p."
        "\n  The signals are the measuring labs'; where all five measure, they are those of chance."
    )
    robust = {}
    for name, (title, plan, stated) in STUDIES.items():
        print(f"  {title}, which err by {100 * stated:g} %-p")
        print(" " * 26 + "".join(f"{column:>13}" for column in _COLUMNS))
        rounds = simulate_rounds(plan, ROUNDS, SEED, stated)
        robust[name] = [each.compared("robust") for each in rounds]
        _print_row("robust", robust[name])
        _print_row("majority", [each.compared("majority") for each in rounds])
        if plan.modelling:
            rounds = simulate_rounds(plan, ROUNDS, SEED, stated, rivals=False)
            _print_row("majority, no rivals", [each.compared("majority") for each in rounds])

    bias = np.mean([each.error for each in robust["hazy"]])
    report("hazy polymer: size of the mean error, %-p", 100 * abs(bias), at_most=0.3)
    # The mean of two labs that err by 0.35 %-p is within 0.3 in only 77 % of rounds.
    report(
        "hazy polymer: share within 0.3 %-p, careful labs", _near(robust["careful"]), at_least=0.95
    )
    for name in ("hazy", "hazy, three measure", "aluminium"):
        report(f"{name}: measuring labs' signal rate", _signal_rate(robust[name]), at_most=0.05)
    for name in ("hazy", "aluminium", "all model"):
        holds = share(each.holds for each in robust[name])
        report(f"{name}: share in which k = 2 holds the truth", holds, at_least=0.88)


def _near(outcomes: list[Outcome]) -> float:
    return share(abs(each.error) <= 0.003 for each in outcomes)


def _signal_rate(outcomes: list[Outcome]) -> float:
    return share(signal for each in outcomes for signal in each.measuring_signals)


def _print_row(label: str, outcomes: list[Outcome]) -> None:
    errors = 100 * np.array([each.error for each in outcomes])
    scored = any(lab.z is not None for each in outcomes for lab in each.measuring)
    cells = [
        f"{errors.mean():+.2f}",
        f"{np.sqrt(np.mean(errors**2)):.2f}",
        f"{100 * _near(outcomes):.1f} %",
        f"{100 * np.median([each.comparison.standard_uncertainty for each in outcomes]):.2f}",
        f"{100 * share(each.holds for each in outcomes):.1f} %",
        f"{100 * _signal_rate(outcomes):.1f} %" if scored else "not scored",
    ]
    print(f"    {label:22}" + "".join(f"{cell:>13}" for cell in cells), flush=True)
