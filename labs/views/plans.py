"""Views that edit a campaign's plan."""

from collections.abc import Callable
from functools import partial
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.forms import Form, model_to_dict
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect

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
    if refusal := plans.why_plan_is_fixed(campaign):
        return _refused(request, viewpoint, refusal)
    form = DetailsForm(posted(request), campaign=campaign, initial=model_to_dict(campaign))
    page = FormPage("Title, deadline and names", campaign.get_absolute_url(), viewpoint)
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
    if refusal := why_condition_stays(condition):
        return _refused(request, viewpoint, refusal)
    return _deleting(
        request, viewpoint, f"“{condition}”", partial(plans.remove_condition, condition)
    )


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
    if refusal := why_sample_stays(sample):
        return _refused(request, viewpoint, refusal)
    return _deleting(
        request, viewpoint, f"the sample {sample}", partial(plans.remove_sample, sample)
    )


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
    save: Callable[..., None],
    **page: Any,
) -> HttpResponse:
    if refusal := plans.why_plan_is_fixed(viewpoint.campaign):
        return _refused(request, viewpoint, refusal)
    if viewpoint.campaign.state != State.DRAFT:
        form.fields["reason"] = reason_field()
    back = viewpoint.campaign.get_absolute_url()
    return FormPage(title, back, viewpoint, **page).respond(
        request, form, partial(save, viewpoint.user)
    )


def _refused(request: SignedInRequest, viewpoint: Viewpoint, refusal: str) -> HttpResponse:
    """Say on the plan why a change cannot be made, in place of a form that would be refused."""
    messages.error(request, refusal)
    return redirect(viewpoint.campaign)


def _deleting(
    request: SignedInRequest, viewpoint: Viewpoint, what: str, delete: Callable[..., None]
) -> HttpResponse:
    form = Form(posted(request))
    return _amending(
        request, viewpoint, f"Delete {what}?", form, delete, button="Delete", done="Deleted."
    )
