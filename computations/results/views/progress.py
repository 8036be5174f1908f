"""The progress page: a lab's own grid of the plan, and for a coordinator all labs side by side."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.views.decorators.http import require_POST, require_safe

from computations.results.progress import PlanCell, Progress, Stage, progress_of
from computations.results.reminders import reminder_for, send_reminder
from computations.results.visibility import (
    has_progress_line,
    listed_entries,
    progress_seen_from,
    visible_stages,
)
from labs.campaigns import why_closed_to
from labs.models import Entry
from labs.visibility import SignedInRequest, Viewpoint, campaign_viewpoint, coordinator_viewpoint
from spectra.models import DraftFile


@require_safe
def progress(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = campaign_viewpoint(request.user, slug)
    listed = listed_entries(viewpoint).select_related(
        "participation__lab", "participation__campaign"
    )
    entries = list(listed.order_by("participation__lab__name", "participation", "-counts", "code"))
    found = progress_of(viewpoint.campaign, entries)
    opened = [each for each in found if viewpoint.sees_records_of(each.entry.participation)]
    asked = [e.entry.participation for e in opened if e.entry.code == request.GET.get("entry")]
    detailed = [each for each in opened if each.entry.participation in (asked or viewpoint.own)]
    drafts = DraftFile.objects.filter(entry__in=viewpoint.own_entries())
    context = {
        "viewpoint": viewpoint,
        "samples": viewpoint.campaign.samples.all(),
        "conditions": viewpoint.campaign.conditions.all(),
        "stages": visible_stages(viewpoint),
        "grids": [_grid(viewpoint, each) for each in detailed],
        "labs": [
            _lab_line(viewpoint, each) for each in found if has_progress_line(viewpoint, each.entry)
        ],
        "draft": drafts.values_list("entry__code", flat=True).first(),
        "pending": any(each.count(Stage.COMPUTING) for each in opened),
    }
    return render(request, "computations/progress.html", context)


@require_POST
def remind(request: SignedInRequest, slug: str, participation_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    participation = get_object_or_404(viewpoint.campaign.participations, id=participation_id)
    try:
        reminder = reminder_for(participation)
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
        return redirect("progress", slug)
    if send_reminder(participation, reminder, request.user):
        messages.success(request, f"{participation.lab} is being sent a list of what it lacks.")
        return redirect("progress", slug)
    members = participation.lab.members.filter(is_active=True)
    context = {
        "viewpoint": viewpoint,
        "lab": participation.lab,
        "members": members,
        "reminder": reminder,
    }
    return render(request, "computations/progress_reminder.html", context)


def _grid(viewpoint: Viewpoint, progress: Progress) -> dict[str, Any]:
    participation = progress.entry.participation
    may_upload = participation in viewpoint.own and why_closed_to(participation) is None
    return _summary(progress) | {
        "may_upload": may_upload,
        "rows": [
            [(cell, _link(viewpoint, progress.entry, cell, may_upload)) for cell in cells]
            for cells in progress.by_condition
        ],
    }


def _lab_line(viewpoint: Viewpoint, progress: Progress) -> dict[str, Any]:
    participation = progress.entry.participation
    is_open = viewpoint.sees_records_of(participation)
    may_remind = progress.entry.counts and progress.lacking and not why_closed_to(participation)
    shown = _summary(progress_seen_from(viewpoint, progress))
    return shown | {"is_open": is_open, "may_remind": may_remind}


def _summary(progress: Progress) -> dict[str, Any]:
    return {
        "progress": progress,
        "entry": progress.entry,
        "done": progress.count(Stage.DONE, Stage.MODELLED),
        "to_look_at": progress.count(Stage.LOOK),
    }


def _link(viewpoint: Viewpoint, entry: Entry, cell: PlanCell, may_upload: bool) -> str:
    """Return a cell's URL: its spectrum, a list of spectra, the fit page or the upload form."""
    if len(cell.spectra) == 1:
        return cell.spectra[0].get_absolute_url()
    if cell.result and not cell.spectra:
        return reverse("fits", args=[entry.id, cell.sample.code])
    query = {"entry": entry.code, "sample": cell.sample.code}
    if cell.spectra:
        route, query["condition"] = "spectra", str(cell.condition.id)
    elif cell.stage == Stage.MISSING and may_upload:
        route, planned = "upload-one", cell.condition
        query |= {"quantity": planned.quantity, "incidence_deg": f"{planned.incidence_deg:g}"}
        if planned.acceptance_mrad:
            query["acceptance_mrad"] = f"{planned.acceptance_mrad:g}"
    else:
        route = "spectra"
    return f"{reverse(route, args=[viewpoint.campaign.slug])}?{urlencode(query)}"
