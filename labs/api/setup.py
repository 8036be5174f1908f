"""Setting up a whole campaign from one request, through the forms and functions of the pages."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.forms import Form
from rest_framework import serializers

from labs import enrolment, plans
from labs.drafts import create_campaign
from labs.forms.campaigns import InstructionsForm, MethodForm, NewCampaignForm
from labs.forms.plans import ConditionsForm, MaterialForm, SampleForm
from labs.mail import absolute_url
from labs.models import Campaign, Participation, User
from labs.specimens import add_specimens
from labs.visibility import coordinated_campaigns
from sitekit.pagekit.forms import NumberField

Values = Mapping[str, Any]


@dataclass
class Remarks:
    """What the answer says beyond the plan itself."""

    warnings: list[str] = field(default_factory=list)
    invitations: list[dict[str, str | None]] = field(default_factory=list)


class _MethodInFractions(MethodForm):
    sigma_pt: Any = NumberField(
        required=False,
        error_messages={"out_of_range": "Give it as a fraction, from 0.0001 to 0.1."},
    )


@transaction.atomic
def set_up(by: User, plan: Values, remarks: Remarks) -> Campaign:
    """Create the draft that a `NewCampaignSerializer` describes, or refuse it and store nothing."""
    plan = _without_nulls(plan)
    campaign = _create(by, plan)
    if "instructions" in plan:
        plans.change_instructions(campaign, by, **_cleaned(InstructionsForm(plan)))
    add_each: dict[str, Callable[[Campaign, User, Values], object]] = {
        "samples": _add_sample,
        "conditions": _add_condition,
        "labs": partial(add_lab, remarks=remarks),
    }
    refusals: dict[str, Any] = {
        "method": _refusal(partial(_change_method, campaign, by), plan.get("method", {})),
        **{
            key: _refusals_by_place(partial(add, campaign, by), plan.get(key, ()))
            for key, add in add_each.items()
        },
    }
    if any(refusals.values()):
        raise serializers.ValidationError({key: why for key, why in refusals.items() if why})
    return campaign


def add_lab(campaign: Campaign, by: User, lab: Values, remarks: Remarks) -> Participation:
    """Add a lab, and note in `remarks` what was assumed and whom the coordinator must invite."""
    lab = _without_nulls(lab)
    if "uncertainty" in lab and "coverage_factor" not in lab:
        lab["coverage_factor"] = 1.0
        remarks.warnings.append(
            f"The uncertainty of {lab['name']} has no coverage_factor, so it is taken as a "
            "standard uncertainty (k = 1)."
        )
    added, link = enrolment.add_lab_with_contact(campaign, by, **lab)
    if link:  # one that can be mailed is not shown, so that using it proves the address
        url = None if settings.SENDS_MAIL else absolute_url(link)
        remarks.invitations.append({"lab": added.lab.name, "email": lab["email"], "url": url})
    return added


def _create(by: User, plan: Values) -> Campaign:
    source = plan.get("template", "nothing")
    if "copy_of" in plan:
        if "template" in plan:
            raise ValidationError({"copy_of": "Start from a template or a campaign, not both."})
        earlier = coordinated_campaigns(by).filter(slug=plan["copy_of"]).first()
        if earlier is None:
            raise ValidationError({"copy_of": "You coordinate no campaign with this slug."})
        source = str(earlier.id)
    form = NewCampaignForm({"time_zone": "UTC", **plan, "source": source}, user=by)
    return create_campaign(by, **_cleaned(form), is_simulated=plan.get("is_simulated", False))


def _change_method(campaign: Campaign, by: User, changes: Values) -> None:
    plans.change_method(
        campaign, by, **_cleaned(_MethodInFractions({**campaign.method, **changes}))
    )


def _add_sample(campaign: Campaign, by: User, sample: Values) -> None:
    typed = _without_nulls(sample)
    material = {f"new-{key}": typed[key] for key in MaterialForm.base_fields if key in typed}
    if "material_of" in typed:
        if material:
            raise ValidationError({"material_of": "Give this or describe a material, not both."})
        earlier = campaign.samples.filter(code__iexact=typed["material_of"]).first()
        if earlier is None:
            raise ValidationError({"material_of": "No earlier sample has this code."})
        material = {"material": earlier.material_id}
    form = SampleForm(typed | material, user=by)
    if not form.is_valid():
        by_field = {key: why for key, why in form.errors.as_data().items() if key in form.fields}
        raise ValidationError(by_field | form.new_material.errors.as_data())
    added = plans.add_sample(campaign, by, **form.cleaned_data)
    add_specimens([added], typed.get("specimens", []))


def _add_condition(campaign: Campaign, by: User, condition: Values) -> None:
    bands = [condition["band"]] if condition.get("band") else []
    plans.add_conditions(campaign, by, **_cleaned(ConditionsForm({**condition, "bands": bands})))


def _cleaned(form: Form) -> dict[str, Any]:
    if not form.is_valid():
        raise ValidationError(form.errors.as_data())
    return form.cleaned_data


def _refusal(save: Callable[[Values], object], values: Values) -> dict[str, Any]:
    """Save the values, and return the causes by field if they are refused."""
    try:
        save(values)
    except ValidationError as error:
        return serializers.as_serializer_error(error)
    return {}


def _refusals_by_place(save: Callable[[Values], object], items: Sequence[Values]) -> dict[int, Any]:
    return {place: why for place, item in enumerate(items) if (why := _refusal(save, item))}


def _without_nulls(values: Values) -> dict[str, Any]:
    return {key: value for key, value in values.items() if value is not None}
