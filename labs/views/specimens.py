"""Views of a campaign's specimens and their hand-overs."""

from functools import partial
from uuid import UUID

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from labs.forms.specimens import HandoverForm, SpecimensForm
from labs.specimens import add_specimens, record_handover, remove_specimen, whereabouts
from labs.views.forms import FormPage, posted, shows_and_takes_form
from labs.visibility import SignedInRequest, campaign_viewpoint, coordinator_viewpoint
from sitekit.pagekit.forms import outcome_shown

HANDOVERS_A_PAGE = 50


@require_safe
def specimens(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = campaign_viewpoint(request.user, slug)
    handovers = viewpoint.handovers().select_related("lab", "specimen__sample")
    page = Paginator(handovers, HANDOVERS_A_PAGE).get_page(request.GET.get("page"))
    context = {"viewpoint": viewpoint, "places": whereabouts(viewpoint), "page": page}
    return render(request, "labs/specimens.html", context)


@shows_and_takes_form
def add(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    page = FormPage("Add specimens", reverse("specimens", args=[slug]), viewpoint)
    return page.respond(request, SpecimensForm(posted(request), viewpoint=viewpoint), add_specimens)


@shows_and_takes_form
def hand_over(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = campaign_viewpoint(request.user, slug)
    page = FormPage("Record a hand-over", reverse("specimens", args=[slug]), viewpoint)
    form = HandoverForm(posted(request), viewpoint=viewpoint)
    return page.respond(request, form, partial(record_handover, viewpoint))


@require_POST
def delete(request: SignedInRequest, slug: str, specimen_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    specimen = get_object_or_404(viewpoint.specimens(), id=specimen_id)
    with outcome_shown(request, "Deleted."):
        remove_specimen(specimen)
    return redirect("specimens", slug)
