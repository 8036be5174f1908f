"""A campaign as a whole: starting it, its plan's page, its moves and its audit trail."""

from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from labs.campaigns import close_campaign, open_campaign
from labs.facts import method_facts
from labs.forms.campaigns import NewCampaignForm
from labs.models import EventKind
from labs.starting import create_campaign, delete_draft
from labs.views.forms import FormPage, posted, shows_and_takes_form
from labs.visibility import SignedInRequest, coordinator_viewpoint, viewpoint
from sitekit.pagekit.forms import errors_shown_on, outcome_shown

EVENTS_A_PAGE = 100


@shows_and_takes_form
def new(request: SignedInRequest) -> HttpResponse:
    if not request.user.is_coordinator:
        raise PermissionDenied("Only a coordinator can set up a campaign.")
    form = NewCampaignForm(posted(request), user=request.user)
    if form.is_valid():
        with errors_shown_on(form):
            return redirect(create_campaign(request.user, **form.cleaned_data))
    intro = "It starts as a draft, in which all but its short name can change."
    page = FormPage("New campaign", reverse("home"), intro=intro, button="Create the draft")
    return page.show(request, form)


@require_safe
def campaign(request: SignedInRequest, slug: str) -> HttpResponse:
    view = viewpoint(request.user, slug)
    context = {
        "view": view,
        "samples": view.campaign.samples.select_related("material"),
        "conditions": view.campaign.conditions.all(),
        "method": method_facts(view.campaign),
        "amendments": view.events().filter(kind=EventKind.AMENDMENT),
        "coordinators": view.campaign.coordinators.order_by("email"),
        "editable": view.coordinates and view.campaign.state != "published",
    }
    return render(request, "labs/campaign.html", context)


@require_POST
def open_(request: SignedInRequest, slug: str) -> HttpResponse:
    view = coordinator_viewpoint(request.user, slug)
    with outcome_shown(request, "The campaign is open. Its labs can now upload."):
        open_campaign(view.campaign, request.user)
    return redirect(view.campaign)


@require_POST
def close(request: SignedInRequest, slug: str) -> HttpResponse:
    view = coordinator_viewpoint(request.user, slug)
    with outcome_shown(request, "The campaign is closed. Labs now see each other's values."):
        close_campaign(view.campaign, request.user)
    return redirect(view.campaign)


@require_POST
def delete(request: SignedInRequest, slug: str) -> HttpResponse:
    view = coordinator_viewpoint(request.user, slug)
    with outcome_shown(request, "The draft is deleted."):
        delete_draft(view.campaign)
    return redirect("home")


@require_safe
def audit_trail(request: SignedInRequest, slug: str) -> HttpResponse:
    view = viewpoint(request.user, slug)
    events = view.events().select_related("actor", "participation__lab")
    page = Paginator(events, EVENTS_A_PAGE).get_page(request.GET.get("page"))
    lines = [(event, view.name_of_actor(event)) for event in page]
    return render(request, "labs/audit_trail.html", {"view": view, "page": page, "lines": lines})
