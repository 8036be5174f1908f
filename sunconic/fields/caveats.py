"""A field value's warnings, ranked by how far their causes may move it."""

from collections.abc import Iterable, Mapping

Caveat = tuple[str, float | None]
"""A warning, and its effect on the effective reflectance as a fraction: None if it has no size."""
Effect = float | Mapping[float, float]
"""An effect on all of a table, or on its values at some incidence angles, in degrees."""

COVERAGE_FACTOR = 2
NOTABLE_EFFECT = 0.001
MOST_SHOWN = 3

ASSUMED = "Assumed: "
IS_OPEN = "The interval is open downward"
CHANGE_RESTS_ON = "The change with acceptance angle rests on"
OF_EFFECTIVE_ONLY = (ASSUMED, IS_OPEN, CHANGE_RESTS_ON)
"""How the warnings begin that say nothing of a table's angle-weighted mean."""


def by_effect(caveats: Iterable[Caveat]) -> list[Caveat]:
    """Return the caveats with the largest effect first, after those whose effect has no bound."""
    return sorted(caveats, key=lambda each: (each[1] is not None, -(each[1] or 0)))


def folded(caveats: Iterable[Caveat]) -> tuple[list[Caveat], list[Caveat]]:
    """Split caveats into those to show, and those to fold away.

    Those without a size are always shown, and up to three in all of 0.1 %-p or more.
    """
    shown: list[Caveat] = []
    rest: list[Caveat] = []
    for text, effect in by_effect(caveats):
        matters = effect is None or (effect >= NOTABLE_EFFECT and len(shown) < MOST_SHOWN)
        (shown if matters else rest).append((text, effect))
    return shown, rest
