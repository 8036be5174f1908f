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

from computations.results.mark_tables import mark_tables
from computations.results.progress import PlanCell, Progress, Stage, progress_of
from computations.results.reminders import reachable_labs, reminder_for, send_reminder, takes_data
from computations.results.visibility import (
    has_progress_line,
    listed_entries,
    progress_seen_from,
    visible_stages,
)
from labs.models import State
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
    detailed.sort(key=lambda each: _precedence(viewpoint, each, request.GET.get("entry")))
    drafts = DraftFile.objects.filter(entry__in=viewpoint.own_entries(), by_coordinator=False)
    conditions = viewpoint.campaign.conditions.all()
    reachable = reachable_labs(viewpoint.campaign)
    lines = [each for each in found if has_progress_line(viewpoint, each.entry)]
    samples = viewpoint.campaign.samples.all()
    labs = [_lab_line(viewpoint, each, reachable) for each in lines]
    context = {
        "viewpoint": viewpoint,
        "samples": samples,
        "conditions": conditions,
        "is_all_solar": all(condition.is_solar_weighted for condition in conditions),
        "stages": visible_stages(viewpoint),
        "grids": [_grid(viewpoint, each) for each in detailed],
        "labs": labs,
        "mark_tables": mark_tables(list(samples), list(conditions), labs),
        "taken_out": [e for e in entries if e.counts and e.participation.taken_out_at],
        "draft": drafts.values_list("entry__code", flat=True).first(),
        "pending": any(each.count(Stage.COMPUTING) for each in opened),
    }
    return render(request, "computations/progress.html", context)


@require_POST
def remind(request: SignedInRequest, slug: str, participation_id: UUID) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    participation = get_object_or_404(viewpoint.campaign.participations, id=participation_id)
    try:
        reminder = reminder_for(viewpoint, participation)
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


def _precedence(viewpoint: Viewpoint, progress: Progress, asked: str | None) -> tuple[bool, bool]:
    """Return a sort key: first a draft's pilot, which alone has data, then the entry asked for."""
    is_piloting = viewpoint.campaign.state == State.DRAFT and progress.entry.tests_homogeneity
    return not is_piloting, progress.entry.code != asked


def _grid(viewpoint: Viewpoint, progress: Progress) -> dict[str, Any]:
    entry = progress.entry
    may_upload = entry.participation in viewpoint.represented and takes_data(entry)
    return {
        "progress": progress,
        "entry": entry,
        "may_upload": may_upload,
        "is_acting": entry.participation not in viewpoint.own,
        "rows": [
            [(cell, _link(viewpoint, progress, cell, may_upload)) for cell in cells]
            for cells in progress.by_condition
        ],
    }


def _lab_line(viewpoint: Viewpoint, progress: Progress, reachable: set[UUID]) -> dict[str, Any]:
    entry, shown = progress.entry, progress_seen_from(viewpoint, progress)
    has_members = entry.participation_id in reachable
    return {
        "progress": shown,
        "entry": entry,
        "is_open": viewpoint.sees_records_of(entry.participation),
        "has_members": has_members,
        "may_remind": entry.counts and has_members and shown.lacking and takes_data(entry),
    }


def _link(viewpoint: Viewpoint, progress: Progress, cell: PlanCell, may_upload: bool) -> str:
    """Return a cell's URL: what it rests on, or else the form that would fill it."""
    entry, planned = progress.entry, cell.condition
    route, query = "spectra", {"entry": entry.code, "sample": cell.sample.code}
    if cell.is_reported:
        route = "reported-values"
    elif len(cell.spectra) == 1:
        return cell.spectra[0].get_absolute_url()
    elif cell.spectra:
        query["condition"] = str(planned.id)
    elif cell.result:
        return reverse("fits", args=[entry.id, cell.sample.code])
    elif may_upload and progress.only_reports:
        route = "report-values"
    elif may_upload:
        route = "upload-one"
        query |= {"quantity": planned.quantity, "incidence_deg": f"{planned.incidence_deg:g}"}
        if planned.acceptance_mrad:
            query["acceptance_mrad"] = f"{planned.acceptance_mrad:g}"
    return f"{reverse(route, args=[viewpoint.campaign.slug])}?{urlencode(query)}"
