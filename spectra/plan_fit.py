"""The conditions that a spectrum stands at, and the words for why it does not serve one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

from django.utils.text import get_text_list

from labs.models import Band, Campaign, Quantity
from sunconic.arrays import FloatArray
from sunconic.optics import Weighting, is_discrete
from sunconic.reduction import Target, Tolerance, match_target
from sunconic.reduction.matching import same_light

Setting = tuple[str, float, float | None]
"""A quantity, an incidence angle in degrees and an acceptance angle in mrad."""

OFF_THE_PLAN = "These angles match no condition of the plan, so labs are not compared on them."
SHARED_RANGE = "All specimens, and s and p, are read over the range that they share."
OTHER_CONE: dict[str, str] = {
    Quantity.SUN_CONIC: Quantity.SPECULAR,
    Quantity.SPECULAR: Quantity.SUN_CONIC,
}
BEAMS: dict[str, str] = {
    Quantity.SUN_CONIC: "a beam as divergent as the sun's",
    Quantity.SPECULAR: "a parallel beam",
}


@dataclass(frozen=True)
class PlanFit:
    """A campaign's plan, matched by the rules that the reduction follows."""

    plan: Sequence[Target]
    tolerance: Tolerance
    weighting: Weighting

    @classmethod
    def of(cls, campaign: Campaign) -> Self:
        plan = [condition.target for condition in campaign.conditions.all()]
        return cls(plan, campaign.tolerance, campaign.weighting)

    def targets_at(self, setting: Setting) -> list[Target]:
        """Return the nearest target in each light, a solar-weighted one first."""
        lights = {(target.wavelength_nm, target.band): target for target in self.plan}
        rivals = (same_light(target, self.plan) for target in lights.values())
        nearest = (match_target(*setting, each, self.tolerance) for each in rivals)
        return sorted(filter(None, nearest), key=lambda each: not each.is_solar_weighted)

    def narrow_targets_at(self, setting: Setting) -> list[Target]:
        """Return those of `targets_at` that name a wavelength or a band."""
        return [each for each in self.targets_at(setting) if not each.is_solar_weighted]

    def of_other_beam(self, setting: Setting) -> list[Target]:
        """Return the specular targets at a sun-conic setting's angles, or the reverse."""
        other = OTHER_CONE.get(setting[0])
        return self.targets_at((other, *setting[1:])) if other else []

    def why_off_the_plan(self, setting: Setting) -> str:
        if not self.of_other_beam(setting):
            return OFF_THE_PLAN
        own, planned = setting[0], OTHER_CONE[setting[0]]
        return (
            f"It is {name_of(own)}, but at these angles the plan asks for {name_of(planned)} "
            f"reflectance, which takes {BEAMS[planned]}. If it was measured so, correct its "
            "quantity."
        )

    def why_uncovered(self, setting: Setting, wavelength_nm: FloatArray) -> str:
        """Return a sentence on the planned wavelengths and bands that a spectrum misses, or "".

        A few separate wavelengths are not meant to serve them all.
        """
        narrow = self.narrow_targets_at(setting)
        missed = [t for t in narrow if not t.light(self.weighting).is_covered_by(wavelength_nm)]
        if not missed or (is_discrete(wavelength_nm) and missed != self.targets_at(setting)):
            return ""
        return f"{extent_of(wavelength_nm)} {no_value_for(missed)}"


def name_of(quantity: str) -> str:
    return str(Quantity(quantity).label).lower()


def extent_of(wavelength_nm: FloatArray) -> str:
    if is_discrete(wavelength_nm):
        return "It has only separate wavelengths."
    return f"It runs from {wavelength_nm.min():g} to {wavelength_nm.max():g} nm."


def no_value_for(targets: Iterable[Target]) -> str:
    return f"It gives no value for {lights_of(targets)}, which the plan asks for at these angles."


def lights_of(targets: Iterable[Target]) -> str:
    """Return the targets' wavelengths and bands as a phrase, such as "450 nm and UVB"."""
    names = [Band(t.band).label if t.band else f"{t.wavelength_nm:g} nm" for t in targets]
    return str(get_text_list([*names], "and"))
