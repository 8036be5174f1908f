"""Specimens' labels for readers who may not know a lab's or a product's name."""

import re
from collections.abc import Iterable
from dataclasses import replace

from sunconic.interlab import Homogeneity

_NEUTRAL_WORDS = {"specimen", "sample", "piece", "coupon", "kit", "set", "spare"}


def without_names(found: Homogeneity, sample_code: str) -> Homogeneity:
    """Return the test with numbers for labels, if a label has a word that could be a name.

    The rule knows no names, so that a lab's new name cannot change what was published.
    """
    if _words_in(found.specimens) <= _NEUTRAL_WORDS | _words_in([sample_code]):
        return found
    # By mean, since the labels' own order would give them away.
    means, readings, labels = zip(
        *sorted(zip(found.means, found.readings, found.specimens, strict=True)), strict=True
    )
    numbers = {label: f"no. {number}" for number, label in enumerate(labels, start=1)}
    odd = tuple(sorted(numbers[label] for label in found.odd))
    return replace(
        found, specimens=tuple(numbers.values()), means=means, readings=readings, odd=odd
    )


def _words_in(texts: Iterable[str]) -> set[str]:
    """Return the runs of three letters or more. Shorter ones are labels such as A or GL-3."""
    return {word for text in texts for word in re.findall(r"[^\W\d_]{3,}", text.casefold())}
