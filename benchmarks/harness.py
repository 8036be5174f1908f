"""Timing, reporting and the command line, shared by the benchmarks."""

import argparse
import os
import sys
import time
from collections.abc import Callable, Iterable

_missed: list[str] = []


def main(*parts: Callable[[], None]) -> None:
    """Run the parts that the command line names, or all. A part's docstring is its heading."""
    by_name = {part.__name__: part for part in parts}
    parser = argparse.ArgumentParser(description=sys.modules["__main__"].__doc__)
    parser.add_argument("part", nargs="*", help=f"any of {', '.join(by_name)} (default: all)")
    names = parser.parse_args().part or list(by_name)
    if unknown := set(names) - set(by_name):
        parser.error(f"there is no part {min(unknown)}. The parts are {', '.join(by_name)}")
    for name in names:
        print(f"{name}: {str(by_name[name].__doc__).splitlines()[0]}", flush=True)
        by_name[name]()
    sys.exit(f"Missed: {'; '.join(_missed)}" if _missed else 0)


def report(
    what: str, figure: float, *, at_least: float | None = None, at_most: float | None = None
) -> None:
    """Print a figure with its target, if any. A missed target makes `main` exit with status 1."""
    line = f"  {what}: {figure:,.0f}" if figure >= 1000 else f"  {what}: {figure:.3g}"
    if at_least is not None or at_most is not None:
        holds = (at_least is None or figure >= at_least) and (at_most is None or figure <= at_most)
        target = f"at least {at_least:g}" if at_least is not None else f"at most {at_most:g}"
        line += f" (target {target}: {'holds' if holds else 'MISSED'})"
        if not holds:
            _missed.append(what)
    print(line, flush=True)


def best_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """Return the least processor time of several runs, which other load disturbs least."""
    return in_turns(work, rounds=repeats)[0]


def in_turns(
    *works: Callable[[], object],
    rounds: int,
    clock: Callable[[], float] = time.process_time,
    pick: Callable[[Iterable[float]], float] = min,
) -> list[float]:
    """Time each callable `rounds` times, and return the `pick` of each one's times in seconds.

    The callables take turns, so that a busy moment affects them all equally.
    """

    def seconds(work: Callable[[], object]) -> float:
        start = clock()
        work()
        return clock() - start

    times = [[seconds(work) for work in works] for _ in range(rounds)]
    return [pick(of_one) for of_one in zip(*times, strict=True)]


def set_up_django() -> None:
    """Set up Django with a throw-away SQLite database, whatever site the environment names."""
    import django

    os.environ.pop("DATABASE_URL", None)
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
