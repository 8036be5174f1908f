"""A test's evidence, the significance level that it must reach, and shared wording."""

from collections.abc import Mapping
from dataclasses import dataclass

from scipy import special

from sunconic.interlab.observations import Observation

FINDING_LEVELS = {
    "systematic_offset": 0.04,
    "sample_specific": 0.015,
    "angular_trend": 0.015,
    "spectral_band": 0.005,
    "wavelength_shift": 0.005,
    "detector_step": 0.005,
    "uncertainty_too_small": 0.015,
}
"""Each kind's share of the 10 % chance that a faultless campaign shows a finding."""


@dataclass(frozen=True)
class Evidence:
    kind: str
    best_seen: Observation
    size: float
    p_value: float
    """The p-value, adjusted for the samples, bands or wavelengths searched, not for the entries."""
    statement: str
    z: float = 0.0
    """The test statistic, which ranks evidence whose p-values are too small to tell apart."""
    sample: str | None = None
    """The sample, where the evidence is about one sample only."""
    place: int | None = None
    """The band or window, where the evidence is about a part of the spectrum."""
    within_model: bool = False
    """Whether the pattern is a trend that the entry's model uncertainty covers."""

    def campaign_p_value(self, entries: Mapping[str, int]) -> float:
        """Return Bonferroni's bound on the p-value over the entries tested for this kind.

        An entry is counted once in each quantity.
        """
        return min(1.0, self.p_value * entries[self.kind])

    def is_significant(self, entries: Mapping[str, int]) -> bool:
        return self.campaign_p_value(entries) < FINDING_LEVELS[self.kind]


def two_sided(z: float, searched: int = 1) -> float:
    return min(1.0, 2 * float(special.ndtr(-abs(z))) * searched)


def points(fraction: float) -> str:
    """Format a fraction's magnitude in percentage points."""
    return f"{100 * abs(fraction):.2f} %-p"


def signed_points(fraction: float) -> str:
    return f"{'−' if round(fraction, 4) < 0 else '+'}{points(fraction)}"


def above_or_below(size: float) -> str:
    return "above" if size > 0 else "below"


def quantity_in_words(observation: Observation) -> str:
    return observation.quantity.replace("_", "-")


def cell_in_words(observation: Observation) -> str:
    acceptance = observation.acceptance_mrad
    cone = "" if acceptance is None else f" and {acceptance:g} mrad"
    return f"{observation.sample} at {observation.incidence_deg:g}°{cone}"
