"""Views of a campaign as a whole: its creation, plan page, state changes and audit trail."""

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from labs.campaigns import close_campaign, open_campaign
from labs.descriptions import describe_method
from labs.drafts import create_campaign, require_coordinator
from labs.forms.campaigns import NewCampaignForm
from labs.models import EventKind, Quantity, State
from labs.plans import why_plan_is_fixed
from labs.removal import why_not_deletable
from labs.views.forms import FormPage, posted, shows_and_takes_form
from labs.visibility import SignedInRequest, campaign_viewpoint, coordinator_viewpoint
from sitekit.pagekit.forms import errors_shown_on, outcome_shown

EVENTS_A_PAGE = 100


@shows_and_takes_form
def new(request: SignedInRequest) -> HttpResponse:
    require_coordinator(request.user)
    form = NewCampaignForm(posted(request), user=request.user)
    if form.is_valid():
        with errors_shown_on(form):
            return redirect(create_campaign(request.user, **form.cleaned_data))
    page = FormPage(
        "New campaign",
        reverse("home"),
        intro="It starts as a draft, in which all but its short name can change.",
        button="Create the draft",
        template="labs/new_campaign.html",
    )
    return page.show(request, form)


@require_safe
def campaign(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = campaign_viewpoint(request.user, slug)
    campaign = viewpoint.campaign
    conditions = list(campaign.conditions.all())
    awaits_opening = viewpoint.coordinates and campaign.state == State.DRAFT
    context = {
        "viewpoint": viewpoint,
        "samples": campaign.samples.select_related("material"),
        "conditions": conditions,
        "has_specular": any(each.quantity == Quantity.SPECULAR for each in conditions),
        "method": describe_method(campaign),
        "amendments": viewpoint.events().filter(kind=EventKind.AMENDMENT),
        "coordinators": campaign.coordinators.order_by("email"),
        "editable": viewpoint.coordinates and not why_plan_is_fixed(campaign),
        "deletable": not why_not_deletable(campaign, viewpoint.user),
        "why_not_ready": campaign.why_not_ready() if awaits_opening else None,
        "takes_part": any(each.taken_out_at is None for each in viewpoint.own),
    }
    return render(request, "labs/campaign.html", context)


@require_POST
def open_(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    with outcome_shown(request, "The campaign is open. Its labs can now upload."):
        open_campaign(viewpoint.campaign, request.user)
    return redirect(viewpoint.campaign)


@require_POST
def close(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    with outcome_shown(request, "The campaign is closed. Labs now see each other's values."):
        close_campaign(viewpoint.campaign, request.user)
    return redirect(viewpoint.campaign)


@require_safe
def audit_trail(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = campaign_viewpoint(request.user, slug)
    events = viewpoint.events().select_related("actor", "participation__lab")
    page = Paginator(events, EVENTS_A_PAGE).get_page(request.GET.get("page"))
    lines = [(event, viewpoint.name_of_actor(event)) for event in page]
    return render(
        request, "labs/audit_trail.html", {"viewpoint": viewpoint, "page": page, "lines": lines}
    )
