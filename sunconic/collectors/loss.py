"""A collector's optical loss to dust or age between two measurements."""

from dataclasses import dataclass
from typing import Any

from sunconic.collectors.modifier import ModifierFit
from sunconic.collectors.regression import Coefficient


@dataclass(frozen=True)
class OpticalLoss:
    absolute: Coefficient
    """tau_alpha_normal before, minus tau_alpha_normal after."""
    relative: Coefficient
    """The absolute loss as a fraction of the value before."""
    b0_change: Coefficient
    """b0 after, minus b0 before."""

    def as_dict(self) -> dict[str, Any]:
        return {name: estimate.as_dict() for name, estimate in vars(self).items()}


def optical_loss(before: ModifierFit, after: ModifierFit) -> OpticalLoss:
    """Compare two fits, whose errors are taken as independent (Tian et al. 2020, section 3.4)."""
    old, new = before.tau_alpha_normal, after.tau_alpha_normal
    kept = new.value / old.value
    return OpticalLoss(
        absolute=_combined(old.value - new.value, (1, old), (1, new)),
        relative=_combined(1 - kept, (kept / old.value, old), (1 / old.value, new)),
        b0_change=_combined(after.b0.value - before.b0.value, (1, before.b0), (1, after.b0)),
    )


def _combined(value: float, *inputs: tuple[float, Coefficient]) -> Coefficient:
    """Return `value` with the uncertainty propagated from (sensitivity, coefficient) pairs.

    The degrees of freedom are Welch and Satterthwaite's.
    """
    variance = spread = 0.0
    for sensitivity, estimate in inputs:
        if estimate.standard_uncertainty is None:
            return Coefficient(value, None, 0)
        part = (sensitivity * estimate.standard_uncertainty) ** 2
        variance += part
        spread += part**2 / estimate.degrees_of_freedom
    return Coefficient(value, variance**0.5, variance**2 / spread if spread else 1)
