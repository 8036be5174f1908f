"""Changes to a campaign's plan. A draft changes freely; after opening, a change is an amendment."""

from collections.abc import Sequence
from itertools import product
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from labs.campaigns import locked, record_event
from labs.descriptions import describe_details, describe_method, describe_sample
from labs.edits import assign, delete_unused, differences
from labs.models import Campaign, Condition, EventKind, Quantity, Sample, State, User
from labs.notices import tell
from labs.signals import setup_changed
from labs.usage import why_condition_stays, why_sample_stays, why_weighting_stays
from sunconic.errors import InputError

MOST_CONDITIONS = 500
WAVELENGTH_RANGE_NM = (280, 4000)  # that of the solar spectra


def amend(campaign: Campaign, by: User, change: str, reason: str) -> None:
    """Record a change of the plan as an amendment and notify the labs, unless it is a draft.

    The caller has made the change under the campaign's lock. Raise `ValidationError` if the
    campaign is published or no reason is given.
    """
    if campaign.state == State.DRAFT:
        return
    _refuse_if_published(campaign)
    if not reason.strip():
        raise ValidationError({"reason": "The campaign has opened, so a change needs a reason."})
    text = f"{change}. Reason: {reason.strip()}"
    record_event(campaign, by, text, kind=EventKind.AMENDMENT)
    setup_changed.send(Campaign, campaign=campaign)
    for participation in campaign.participations.filter(taken_out_at=None).select_related("lab"):
        tell(participation, "the plan has changed", text)


@transaction.atomic
def change_details(campaign: Campaign, by: User, **details: Any) -> None:
    """Change the title, the deadline with its time zone, or whether names are open."""
    campaign = locked(campaign)
    _refuse_if_published(campaign)
    before, old_deadline = describe_details(campaign), campaign.deadline
    was_coded = not campaign.open_names
    assign(campaign, details)
    if was_coded and campaign.open_names and campaign.state != State.DRAFT:
        raise ValidationError({"open_names": "The labs were promised codes when it opened."})
    if campaign.deadline != old_deadline:
        _move_deadline(campaign)
    campaign.save()
    if (
        change := differences(before, describe_details(campaign))
    ) and campaign.state != State.DRAFT:
        record_event(campaign, by, f"Changed: {change}.")


@transaction.atomic
def change_instructions(campaign: Campaign, by: User, instructions: str, reason: str = "") -> None:
    campaign = locked(campaign)
    if instructions.splitlines() != campaign.instructions.splitlines():
        if campaign.instructions and campaign.state != State.DRAFT:
            record_event(campaign, by, f"Replaced these instructions:\n{campaign.instructions}")
        campaign.instructions = instructions
        campaign.save()
        amend(campaign, by, "Changed the handling instructions", reason)


@transaction.atomic
def change_method(campaign: Campaign, by: User, reason: str = "", **method: Any) -> None:
    campaign = locked(campaign)
    before, weighting = describe_method(campaign), campaign.weighting
    assign(campaign, method)
    try:
        _ = campaign.weighting.grid
    except InputError as error:
        raise ValidationError({"range_end_nm": f"This cannot be used: {error}."}) from error
    if refusal := why_weighting_stays(campaign, weighting):
        raise ValidationError(refusal)
    campaign.save()
    if change := differences(before, describe_method(campaign)):
        amend(campaign, by, f"Changed the method: {change}", reason)


@transaction.atomic
def add_conditions(
    campaign: Campaign,
    by: User,
    quantity: str,
    incidence_deg: Sequence[float],
    acceptance_mrad: Sequence[float],
    reason: str = "",
    *,
    wavelength_nm: Sequence[float] = (),
    bands: Sequence[str] = (),
) -> None:
    """Add each combination of the angles with a wavelength or band, where the plan lacks it.

    Without any wavelength or band, the conditions are solar-weighted.
    """
    campaign = locked(campaign)
    if (quantity == Quantity.HEMISPHERICAL) == bool(acceptance_mrad):
        refusal = "Sun-conic and specular need an acceptance angle; hemispherical has none."
        raise ValidationError({"acceptance_mrad": refusal})
    shortest_nm, longest_nm = WAVELENGTH_RANGE_NM
    if not all(shortest_nm <= each <= longest_nm for each in wavelength_nm):
        refusal = f"Give a wavelength in nanometres, from {shortest_nm} to {longest_nm}."
        raise ValidationError({"wavelength_nm": refusal})
    cones: list[float | None] = [*acceptance_mrad] or [None]
    lights = [*((each, "") for each in wavelength_nm), *((None, each) for each in bands)]
    found = [
        campaign.conditions.get_or_create(
            quantity=quantity,
            incidence_deg=angle,
            acceptance_mrad=cone,
            wavelength_nm=wavelength,
            band=band,
        )
        for (wavelength, band), angle, cone in product(lights or [(None, "")], incidence_deg, cones)
    ]
    added = [str(condition) for condition, is_new in found if is_new]
    if not added:
        raise ValidationError("The plan has this already.")
    if campaign.conditions.count() > MOST_CONDITIONS:
        raise ValidationError(f"A plan holds at most {MOST_CONDITIONS} conditions.")
    amend(campaign, by, f"Added to the conditions: {'; '.join(added)}", reason)


@transaction.atomic
def remove_condition(condition: Condition, by: User, reason: str = "") -> None:
    campaign = locked(condition.campaign)
    condition.campaign = campaign  # with its tolerances as they are under the lock
    if refusal := why_condition_stays(condition):
        raise ValidationError(refusal)
    condition.delete()
    amend(campaign, by, f"Deleted the condition {condition}", reason)


@transaction.atomic
def add_sample(campaign: Campaign, by: User, reason: str = "", **values: Any) -> Sample:
    """Add a sample to the plan. Its `material` is saved too if it is new."""
    campaign = locked(campaign)
    sample = Sample(campaign=campaign, **values)
    _save_sample(sample)
    amend(campaign, by, f"Added the sample {sample}", reason)
    return sample


@transaction.atomic
def change_sample(sample: Sample, by: User, reason: str = "", **values: Any) -> None:
    campaign = locked(sample.campaign)
    old = campaign.samples.get(id=sample.id)
    sample = campaign.samples.get(id=sample.id)
    assign(sample, values)
    if sample.code != old.code and campaign.state != State.DRAFT:
        raise ValidationError({"code": "Labs use the code already, so it cannot change."})
    _save_sample(sample)
    changes = [
        "it is of another material" if sample.material != old.material else "",
        differences(describe_sample(old), describe_sample(sample)),
    ]
    if change := "; ".join(filter(None, changes)):
        amend(campaign, by, f"Changed the sample {sample}: {change}", reason)


@transaction.atomic
def remove_sample(sample: Sample, by: User, reason: str = "") -> None:
    campaign = locked(sample.campaign)
    if refusal := why_sample_stays(sample):
        raise ValidationError(refusal)
    delete_unused(sample, "This sample has results, so it cannot be deleted.")
    amend(campaign, by, f"Deleted the sample {sample}", reason)


def why_plan_is_fixed(campaign: Campaign) -> str | None:
    """Return why nothing in the plan can change now, or None."""
    if campaign.state == State.PUBLISHED:
        return f"“{campaign}” is published. Start a correction of it first."
    return None


def _refuse_if_published(campaign: Campaign) -> None:
    if refusal := why_plan_is_fixed(campaign):
        raise ValidationError(refusal)


def _move_deadline(campaign: Campaign) -> None:
    deadline = campaign.deadline
    if deadline is not None and deadline <= timezone.now():
        raise ValidationError({"deadline": "Give a time that is still to come."})
    # An extension must not leave a lab with less time than the others.
    overtaken = Q(extended_deadline__lte=deadline) if deadline else Q()
    campaign.participations.filter(overtaken).update(extended_deadline=None)
    if campaign.state == State.OPEN:
        for participation in campaign.participations.filter(
            extended_deadline=None, taken_out_at=None
        ):
            tell(participation, "the deadline has changed", "The coordinator changed the deadline.")


def _save_sample(sample: Sample) -> None:
    if sample.campaign.samples.filter(code__iexact=sample.code).exclude(id=sample.id).exists():
        raise ValidationError({"code": "Another sample has this code."})
    if sample.material._state.adding:
        sample.material.save()
    sample.save()
