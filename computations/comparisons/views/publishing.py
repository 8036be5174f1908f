"""The views with which a coordinator publishes a campaign or starts a correction."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from computations.comparisons.checklist import checklist
from computations.comparisons.forms import CorrectionForm, PublicationForm
from computations.comparisons.publication import (
    compute_again,
    failures,
    obstacle_to_publishing,
    publish,
)
from labs.campaigns import start_correction
from labs.visibility import SignedInRequest, coordinator_viewpoint
from sitekit.pagekit.forms import errors_shown_on


@require_http_methods(["GET", "HEAD", "POST"])
def publishing(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    campaign, corrects = viewpoint.campaign, "correct" in request.POST
    publications = list(campaign.publications.select_related("published_by"))
    publishes = request.method == "POST" and not corrects
    form = PublicationForm(request.POST if publishes else None, is_correction=bool(publications))
    correction_form = CorrectionForm(request.POST if corrects else None)
    if form.is_valid():
        with errors_shown_on(form):
            publication = publish(campaign, request.user, form.cleaned_data.get("reason", ""))
            messages.success(request, f"Version {publication.version} is published.")
            return redirect("comparison", slug)
    if correction_form.is_valid():
        with errors_shown_on(correction_form):
            start_correction(campaign, request.user, correction_form.cleaned_data["reason"])
            messages.success(request, "The campaign is back in review.")
            return redirect("review", slug)
    obstacle = obstacle_to_publishing(campaign)
    context = {
        "viewpoint": viewpoint,
        "form": form,
        "correction_form": correction_form,
        "obstacle": obstacle,
        "checklist": [] if obstacle else list(checklist(viewpoint)),
        "failures": failures(campaign) if viewpoint.oversees else [],
        "publications": publications,
    }
    return render(request, "comparisons/publishing.html", context)


@require_POST
def recompute(request: SignedInRequest, slug: str) -> HttpResponse:
    compute_again(coordinator_viewpoint(request.user, slug).campaign)
    return redirect("publishing", slug)
