"""Simulated labs that err as they state, or do not. The true value is 0, and the unit is %-p."""

from dataclasses import dataclass

import numpy as np

STATED = 0.35  # by the labs of Sutter et al. 2019, who scattered by 0.5 to 2


@dataclass(frozen=True)
class Labs:
    """A round's labs. Each errs by `scatter`, and states `STATED` unless it is in `stated`."""

    count: int
    scatter: float = STATED
    stated: tuple[float | None, ...] = ()
    """What the first labs state."""
    bias: float = 0.0
    """The first lab's gross error."""
    sharing: int = 0
    """How many labs have one reference mirror, whose error is half of their variance."""

    def draw(self, random: np.random.Generator) -> list[tuple[str, float, float | None]]:
        """Return each lab's name, value and stated standard uncertainty."""
        own, mirror = random.normal(0, self.scatter / np.sqrt(2), (2, self.count))
        mirror[: self.sharing] = mirror[0]
        values = own + mirror
        values[0] += self.bias
        stated = [*self.stated, *[STATED] * (self.count - len(self.stated))]
        return [(f"L{i}", float(values[i]), stated[i]) for i in range(self.count)]


HONEST = Labs(4)
ONE_OFF = Labs(4, bias=1.3)
WITH_TARGETS = {
    "4 that scatter by 0.35": (HONEST, 0.88),
    "4 that scatter by 0.78": (Labs(4, 0.78), 0.88),
    "8 that scatter by 0.78": (Labs(8, 0.78), 0.88),
    "4 that scatter by 1.99": (Labs(4, 1.99), 0.80),
    "8 that scatter by 1.99": (Labs(8, 1.99), 0.88),
    "4, of which one states 0.03": (Labs(4, stated=(0.03,)), 0.88),
    "4, of which one states none": (Labs(4, stated=(None,)), 0.88),
}
"""Rounds, each with the least share in which k = 2 must hold the truth."""
OTHERS = {
    "2 that scatter by 0.78": Labs(2, 0.78),
    "3 that scatter by 0.78": Labs(3, 0.78),
    "12 that scatter by 0.78": Labs(12, 0.78),
    "4 that scatter by 0.78 and state none": Labs(4, 0.78, (None,) * 4),
    "4, of which one mistypes 0.0035": Labs(4, stated=(0.0035,)),
    "4, of which one mistypes 35": Labs(4, stated=(35.0,)),
    "4, of which one is 1.3 off": ONE_OFF,
    "4, of which one is 50 off": Labs(4, bias=-50.0),
    "4, of which two share a reference mirror": Labs(4, sharing=2),
    "8, of which four share a reference mirror": Labs(8, sharing=4),
    "4 that all share a reference mirror": Labs(4, sharing=4),
}
