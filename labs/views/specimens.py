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
from labs.visibility import SignedInRequest, coordinator_viewpoint, viewpoint
from sitekit.pagekit.forms import outcome_shown

HANDOVERS_A_PAGE = 50


@require_safe
def specimens(request: SignedInRequest, slug: str) -> HttpResponse:
    view = viewpoint(request.user, slug)
    handovers = view.handovers().select_related("lab", "specimen__sample")
    page = Paginator(handovers, HANDOVERS_A_PAGE).get_page(request.GET.get("page"))
    context = {"view": view, "places": whereabouts(view), "page": page}
    return render(request, "labs/specimens.html", context)


@shows_and_takes_form
def add(request: SignedInRequest, slug: str) -> HttpResponse:
    view = coordinator_viewpoint(request.user, slug)
    page = FormPage("Add specimens", reverse("specimens", args=[slug]), view)
    return page.respond(request, SpecimensForm(posted(request), view=view), add_specimens)


@shows_and_takes_form
def hand_over(request: SignedInRequest, slug: str) -> HttpResponse:
    view = viewpoint(request.user, slug)
    page = FormPage("Record a hand-over", reverse("specimens", args=[slug]), view)
    form = HandoverForm(posted(request), view=view)
    return page.respond(request, form, partial(record_handover, view))


@require_POST
def delete(request: SignedInRequest, slug: str, specimen_id: UUID) -> HttpResponse:
    view = coordinator_viewpoint(request.user, slug)
    specimen = get_object_or_404(view.specimens(), id=specimen_id)
    with outcome_shown(request, "Deleted."):
        remove_specimen(specimen)
    return redirect("specimens", slug)
