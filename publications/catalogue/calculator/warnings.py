"""The calculator's warnings: the few that matter for the mirror shown, and the rest."""

from collections import defaultdict
from dataclasses import dataclass

from publications.catalogue.calculator.forms import Choice
from publications.catalogue.calculator.result import Weighted
from sunconic.fields.caveats import Caveat, by_effect, folded


@dataclass(frozen=True)
class Warnings:
    """Each warning once, with its effect, and each list in the order of effect."""

    leading: list[Caveat]
    lesser: list[Caveat]
    of_others: list[Caveat]
    """Those that concern other mirrors only. Each names them, and has its largest effect."""

    @property
    def folded_count(self) -> int:
        return len(self.lesser) + len(self.of_others)


def warnings_of(weighted: list[Weighted], shown: Weighted) -> Warnings:
    own = _effects(shown)
    concerned: dict[str, dict[Choice, float | None]] = defaultdict(dict)
    for each in weighted:
        for text, effect in _effects(each).items():
            if text not in own:
                concerned[text][each.choice] = effect
    everything = [each.choice for each in weighted]
    of_others = []
    for text, some in concerned.items():
        named = f"{text} (For {_in_short(list(some), everything)}.)"
        of_others.append(by_effect((named, effect) for effect in some.values())[0])
    return Warnings(*folded(own.items()), by_effect(of_others))


def _effects(mirror: Weighted) -> dict[str, float | None]:
    """Return the effects by text. An assumption that is no warning is a mere note."""
    result = mirror.result
    effects = dict(zip(result.warnings, result.warning_effects, strict=True))
    return effects | {text: 0.0 for text in result.assumptions if text not in effects}


def _in_short(some: list[Choice], everything: list[Choice]) -> str:
    """Return the names of `some` mirrors, using a group's name where all its mirrors are meant."""
    partly = {choice.group for choice in everything if choice not in some}
    names = (choice.name if choice.group in partly else choice.group for choice in some)
    return "; ".join(f"“{name}”" for name in dict.fromkeys(names))
