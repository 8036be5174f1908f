"""How often the uncertainty of a modelled value holds the truth. All mirrors are simulated."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.harness import report
from tests.independent.cases import (
    STATED,
    Case,
    assorted_mirrors,
    clean_mirrors,
    modelled_cases,
    share,
)

SEED = 0
REPEATS = 6  # of each of four kinds with each of six causes
CLEAN_MIRRORS = 20
GROUPS: dict[str, Callable[[Case], str]] = {
    "all": lambda case: "all",
    "kind": lambda case: case.mirror.kind,
    "cause": lambda case: case.mirror.cause,
    "loss": lambda case: f"loss {'under' if case.mirror.scatter_loss < 0.02 else 'over'} 2 %-p",
    "design": lambda case: case.design,
    "hardest": lambda case: (
        f"dust, {case.design}"
        if case.mirror.cause == "dust" and case.design in ("660 nm alone", "hemispherical only")
        else "all but those two"
    ),
    "model": lambda case: "stack" if case.design == "hemispherical only" else case.model,
    "angle": lambda case: "near normal" if case.incidence_deg < 20 else f"{case.incidence_deg:g}°",
    "mark": lambda case: "doubtful or refused" if case.doubtful or case.refused else "not marked",
}


def mirrors() -> None:
    """Modelled values of independently simulated mirrors, against their true values."""
    assorted = assorted_mirrors(SEED, REPEATS)
    studies = {
        "exact labs": modelled_cases(assorted, SEED),
        "labs that err": modelled_cases(assorted, SEED, stated=STATED),
        "exact, no rivals": modelled_cases(assorted, SEED, rivals=False),
    }
    print(
        f"  {len(assorted)} mirrors. Exact labs are judged by the model uncertainty, and labs that"
        f" err\n  by {100 * STATED:g} %-p, as they state, by the total. Each study shows the share"
        " of values within twice\n  that of the truth, and its median in %-p."
    )
    print_table(studies)
    for name in ("exact labs", "labs that err"):
        given = [case for case in studies[name] if not case.refused]
        report(f"{name}: share that holds", share(case.holds for case in given), at_least=0.92)
        report(
            f"{name}: share of model uncertainties under 1 %-p plus 0.6 of the scatter loss",
            share(case.narrow for case in given),
            at_least=0.9,
        )
    glass = clean_mirrors(SEED, CLEAN_MIRRORS)
    dusty = [mirror for mirror in glass if "dust" in mirror.causes]
    at_60 = [
        case for case in studies["exact labs"] if case.incidence_deg == 60 and not case.refused
    ]
    report("exact labs: the same at 60 degrees alone", share(case.narrow for case in at_60))
    clean = partial(modelled_cases, [mirror for mirror in glass if mirror not in dusty], at_deg=60)
    _report_clean("exact labs", clean(None), at_most=0.45)
    _report_clean("exact labs that state an uncertainty", clean(None, stated=STATED), at_most=0.45)
    # To a lab whose sphere and reflectometer disagree, the mirror does not look clean.
    _report_clean("labs that err", clean(SEED, stated=STATED), at_most=None)
    # A trace of dust puts TIS_E off by up to 0.7 %-p, which the uncertainty has to hold.
    _report_clean("with a trace of dust", modelled_cases(dusty, None, at_deg=60), at_most=None)


def print_table(studies: dict[str, list[Case]]) -> None:
    """Print a row for each group. The counts are those of the first study."""
    print(f"  {'':28}{'values':>7}{'refused':>8}" + "".join(f"{name:>18}" for name in studies))
    for group_of in GROUPS.values():
        grouped = [_grouped(cases, group_of) for cases in studies.values()]
        for label, cases in grouped[0].items():
            refused = sum(case.refused for case in cases)
            cells = "".join(_cell(each[label]) for each in grouped)
            print(f"  {label:28}{len(cases) - refused:7}{refused:8}{cells}")
        print()


def _grouped(cases: list[Case], group_of: Callable[[Case], str]) -> dict[str, list[Case]]:
    groups = defaultdict(list)
    for case in cases:
        groups[group_of(case)].append(case)
    return groups


def _cell(cases: list[Case]) -> str:
    given = [case for case in cases if not case.refused]
    if not given:
        return " " * 18
    median = np.median([case.uncertainty for case in given])
    return f"{100 * share(case.holds for case in given):10.1f} %{100 * median:6.2f}"


def _report_clean(name: str, cases: list[Case], at_most: float | None) -> None:
    given = [case for case in cases if not case.refused]
    widths = [100 * case.model_uncertainty for case in given]
    what = f"{name}: clean silvered glass at 60 degrees"
    report(f"{what}, share of {len(given)} that holds", share(case.holds for case in given))
    report(f"{what}, median model uncertainty, %-p", float(np.median(widths)))
    report(f"{what}, largest model uncertainty, %-p", max(widths), at_most=at_most)
