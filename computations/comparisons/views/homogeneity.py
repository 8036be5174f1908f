"""The page of the samples' homogeneity, and a coordinator's choice of its pilot."""

from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from computations.comparisons import homogeneity
from computations.comparisons.publication import result_jobs
from computations.comparisons.visibility import visible_homogeneity
from labs.campaigns import why_closed_to
from labs.models import Participation, State
from labs.views.forms import FormPage, posted, shows_and_takes_form
from labs.visibility import SignedInRequest, Viewpoint, campaign_viewpoint, coordinator_viewpoint
from sitekit.pagekit.forms import outcome_shown

INTRO = (
    "The lab gets a further entry, to which it or you upload its measurements of all specimens. It "
    "can do so while the campaign is a draft, and so sees the plan from now on."
)
BLINDED = " Your own lab takes part, so you will not see another lab's test until yours is locked."


class LabField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Participation) -> str:
        return obj.lab.name


class PilotForm(forms.Form):
    def __init__(self, data: Any, viewpoint: Viewpoint) -> None:
        super().__init__(data)
        labs = viewpoint.campaign.participations.filter(taken_out_at=None)
        self.fields["lab"] = LabField(
            labs.select_related("lab").order_by("lab__name"), to_field_name="lab_id"
        )


@require_safe
def page(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = campaign_viewpoint(request.user, slug)
    campaign, pilots = viewpoint.campaign, homogeneity.pilot_entries(viewpoint.campaign)
    if not viewpoint.coordinates:
        pilots = pilots.filter(participation__in=viewpoint.own)
    decides = viewpoint.coordinates and campaign.state != State.PUBLISHED
    context = {
        "viewpoint": viewpoint,
        "tests": visible_homogeneity(viewpoint),
        "pilots": [
            {
                "entry": entry,
                "shows_records": viewpoint.sees_records_of(entry.participation),
                "takes_data": entry.participation in viewpoint.represented
                and why_closed_to(entry.participation) is None,
                "may_stop": decides and homogeneity.why_kept(entry, viewpoint) is None,
            }
            for entry in pilots
        ],
        "lost_test": homogeneity.lost_checks(campaign) if viewpoint.coordinates else "",
        "candidates": homogeneity.candidates(viewpoint) if decides else [],
        "may_name": viewpoint.coordinates and campaign.takes_labs,
        "has_specimens": viewpoint.specimens().exists(),
        # A lab must not learn from this when others upload.
        "pending": viewpoint.oversees and result_jobs(campaign).unfinished().exists(),
    }
    return render(request, "comparisons/homogeneity.html", context)


@shows_and_takes_form
def name_pilot(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    competes = viewpoint.campaign.participations.filter(lab__members=request.user, locked_at=None)
    intro = INTRO + (BLINDED if competes.exists() else "")
    back = reverse("homogeneity", args=[slug])
    form_page = FormPage(
        "Name a pilot lab", back, viewpoint, intro, "Name it", "The pilot is named."
    )
    form = PilotForm(posted(request), viewpoint)
    return form_page.respond(request, form, lambda lab: homogeneity.name_pilot(lab, request.user))


@require_POST
def use_entry(request: SignedInRequest, slug: str, entry_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    entry = get_object_or_404(viewpoint.entries(), id=entry_id, counts=True)
    with outcome_shown(request, "Its specimens now test the samples."):
        homogeneity.use_for_homogeneity(entry, request.user)
    return redirect("homogeneity", slug)


@require_POST
def stop_using(request: SignedInRequest, slug: str, entry_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    entry = get_object_or_404(homogeneity.pilot_entries(viewpoint.campaign), id=entry_id)
    with outcome_shown(request, "It no longer tests the samples."):
        homogeneity.stop_using(entry, viewpoint)
    return redirect("homogeneity", slug)
