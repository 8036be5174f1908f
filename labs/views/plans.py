"""Views that edit a campaign's plan."""

from collections.abc import Callable
from functools import partial
from typing import Any
from uuid import UUID

from django.forms import Form, model_to_dict
from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from labs import plans
from labs.forms.campaigns import DetailsForm, InstructionsForm, MethodForm
from labs.forms.fields import reason_field
from labs.forms.plans import ConditionsForm, MaterialForm, SampleForm
from labs.materials import change_material
from labs.models import State
from labs.usage import why_condition_stays, why_sample_stays
from labs.views.forms import FormPage, posted, shows_and_takes_form
from labs.visibility import SignedInRequest, Viewpoint, coordinator_viewpoint


@shows_and_takes_form
def details(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    campaign = viewpoint.campaign
    form = DetailsForm(posted(request), campaign=campaign, initial=model_to_dict(campaign))
    back, refusal = campaign.get_absolute_url(), plans.why_plan_is_fixed(campaign)
    page = FormPage("Title, deadline and names", back, viewpoint, refusal=refusal)
    return page.respond(request, form, partial(plans.change_details, campaign, viewpoint.user))


@shows_and_takes_form
def instructions(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    form = InstructionsForm(posted(request), initial=model_to_dict(viewpoint.campaign))
    save = partial(plans.change_instructions, viewpoint.campaign)
    return _amending(request, viewpoint, "Handling instructions", form, save)


@shows_and_takes_form
def method(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    form = MethodForm(posted(request), initial=viewpoint.campaign.method)
    return _amending(
        request, viewpoint, "Method", form, partial(plans.change_method, viewpoint.campaign)
    )


@shows_and_takes_form
def add_conditions(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    form = ConditionsForm(posted(request), initial=request.GET.dict())
    save = partial(plans.add_conditions, viewpoint.campaign)
    return _amending(
        request, viewpoint, "Add conditions", form, save, template="labs/conditions_form.html"
    )


@shows_and_takes_form
def delete_condition(request: SignedInRequest, slug: str, condition_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    condition = get_object_or_404(viewpoint.campaign.conditions, id=condition_id)
    delete = partial(plans.remove_condition, condition)
    return _deleting(request, viewpoint, f"“{condition}”", delete, why_condition_stays(condition))


@shows_and_takes_form
def add_sample(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    form = SampleForm(posted(request), user=viewpoint.user)
    save = partial(plans.add_sample, viewpoint.campaign)
    return _amending(
        request, viewpoint, "Add a sample", form, save, template="labs/sample_form.html"
    )


@shows_and_takes_form
def sample(request: SignedInRequest, slug: str, sample_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    sample = get_object_or_404(viewpoint.campaign.samples, id=sample_id)
    form = SampleForm(posted(request), user=viewpoint.user, initial=model_to_dict(sample))
    form.fields["code"].disabled = viewpoint.campaign.state != State.DRAFT
    save = partial(plans.change_sample, sample)
    return _amending(
        request, viewpoint, f"Sample {sample}", form, save, template="labs/sample_form.html"
    )


@shows_and_takes_form
def delete_sample(request: SignedInRequest, slug: str, sample_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    sample = get_object_or_404(viewpoint.campaign.samples, id=sample_id)
    delete = partial(plans.remove_sample, sample)
    return _deleting(request, viewpoint, f"the sample {sample}", delete, why_sample_stays(sample))


@shows_and_takes_form
def material(request: SignedInRequest, slug: str, sample_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    material = get_object_or_404(viewpoint.campaign.samples, id=sample_id).material
    form = MaterialForm(posted(request), initial=model_to_dict(material))
    intro = (
        "A change holds in every campaign with this material. "
        "Where one has opened, a change of type or cover needs a reason, as it moves results."
    )
    if material.samples.exclude(campaign__state=State.DRAFT).exists():
        form.fields["reason"] = reason_field(required=False)
    page = FormPage(f"Material {material}", viewpoint.campaign.get_absolute_url(), viewpoint, intro)
    return page.respond(request, form, partial(change_material, material, viewpoint.user))


def _amending(
    request: SignedInRequest,
    viewpoint: Viewpoint,
    title: str,
    form: Form,
    save: Callable[..., object],
    refusal: str | None = None,
    **page: Any,
) -> HttpResponse:
    if viewpoint.campaign.state != State.DRAFT:
        form.fields["reason"] = reason_field()
    back = viewpoint.campaign.get_absolute_url()
    refusal = refusal or plans.why_plan_is_fixed(viewpoint.campaign)
    return FormPage(title, back, viewpoint, refusal=refusal, **page).respond(
        request, form, partial(save, viewpoint.user)
    )


def _deleting(
    request: SignedInRequest,
    viewpoint: Viewpoint,
    what: str,
    delete: Callable[..., None],
    refusal: str | None,
) -> HttpResponse:
    page = {"button": "Delete", "done": "Deleted.", "is_final": True}
    title = f"Delete {what}" if refusal else f"Delete {what}?"
    return _amending(request, viewpoint, title, Form(posted(request)), delete, refusal, **page)
