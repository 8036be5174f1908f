"""Whether labs have sent data that bind a sample, a condition or the weighting to the plan."""

from collections.abc import Iterator
from typing import Any

from labs.models import Campaign, Condition, Sample
from sunconic.errors import InputError
from sunconic.optics import Weighting
from sunconic.reduction.matching import match_target, same_light


def why_sample_stays(sample: Sample) -> str | None:
    """Return why the sample cannot be deleted, or None. Withdrawn data stay on record too."""
    for relation, data in (("spectra", "spectra"), ("reported_values", "reported values")):
        if Sample.objects.filter(id=sample.id, **{f"{relation}__isnull": False}).exists():
            return f"This sample has {data}, so it cannot be deleted."
    return None


def why_condition_stays(condition: Condition) -> str | None:
    """Return why the condition cannot be deleted, or None if no data count for it."""
    spectra = _sent_at_its_angles(condition, "spectra", "wavelength_nm")
    if any(_can_be_read_for(condition, *each) for each in spectra):
        return "This condition has spectra, so it cannot be deleted."
    reported = _sent_at_its_angles(condition, "reported_values", "wavelength_nm", "band")
    if any(condition.target.is_in_light_of(*each) for each in reported):
        return "This condition has reported values, so it cannot be deleted."
    return None


def why_weighting_stays(campaign: Campaign, before: Weighting) -> str | None:
    """Return why the campaign cannot have its weighting in place of `before`, or None.

    Spectra are weighted again, but a reported value would silently stay that of the old one.
    """
    unset = ("wavelength_nm", "withdrawn_at", "replaced_at", "entry__participation__taken_out_at")
    in_force = campaign.samples.filter(
        reported_values__isnull=False, **{f"reported_values__{name}": None for name in unset}
    )
    bands = set(in_force.values_list("reported_values__band", flat=True).distinct())
    now = campaign.weighting
    if (bands and now.spectrum != before.spectrum) or (
        "" in bands and now.range_nm != before.range_nm
    ):
        return (
            "Labs have reported values that they weighted by the present solar spectrum and range, "
            "and those cannot be weighted again. Withdraw them before you change either."
        )
    return None


def _sent_at_its_angles(condition: Condition, relation: str, *fields: str) -> Iterator[list[Any]]:
    """Yield `fields` of the records in force whose angles count for the condition.

    `relation` leads from a sample to those records, which belong to a higher app.
    """
    campaign, target = condition.campaign, condition.target
    rivals = same_light(target, [each.target for each in campaign.conditions.all()])
    in_force = {
        "quantity": condition.quantity,
        "withdrawn_at": None,
        "replaced_at": None,
        "entry__participation__taken_out_at": None,
    }
    sent = campaign.samples.filter(**{f"{relation}__{name}": in_force[name] for name in in_force})
    columns = [f"{relation}__{name}" for name in ("incidence_deg", "acceptance_mrad", *fields)]
    for incidence_deg, acceptance_mrad, *rest in sent.order_by().values_list(*columns).distinct():
        angles = incidence_deg, acceptance_mrad
        if match_target(condition.quantity, *angles, rivals, campaign.tolerance) == target:
            yield rest


def _can_be_read_for(condition: Condition, wavelength_nm: Any) -> bool:
    if condition.is_solar_weighted:  # even a few wavelengths count, through a model
        return True
    try:
        condition.target.light(condition.campaign.weighting).weights(wavelength_nm)
    except InputError:
        return False
    return True
