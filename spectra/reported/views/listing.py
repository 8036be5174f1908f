"""The list of an entry's reported values with their history, their withdrawal and their files."""

from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from labs.visibility import SignedInRequest, campaign_viewpoint
from sitekit.pagekit.downloads import attachment
from sitekit.pagekit.forms import outcome_shown
from spectra.reported.checks import by_measurement
from spectra.reported.conditions import Plan
from spectra.reported.doubts import doubts_about
from spectra.reported.forms import WithdrawalForm
from spectra.reported.measurements import measurements_of
from spectra.reported.storage import withdraw_values
from spectra.views.entries import Uploader
from spectra.visibility import reported_values_seen_from, sees_file_of

ROWS_A_PAGE = 100


@require_safe
def reported_values(request: SignedInRequest, slug: str) -> HttpResponse:
    uploader = Uploader(request, slug)
    viewpoint, plan = uploader.viewpoint, Plan(uploader.viewpoint.campaign)
    values = list(uploader.entry.reported_values.described().select_related("withdrawn_by"))
    current = [value for value in values if value.is_current]
    earlier = [value for value in values if not value.is_current]
    shows_history = "history" in request.GET
    current.sort(key=lambda value: (value.sample.created_at, value.sample.code))
    listed = measurements_of(earlier if shows_history else current, plan)
    page = Paginator(listed, ROWS_A_PAGE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "rows": [(each, sees_file_of(viewpoint, each.first)) for each in page],
        "shows_history": shows_history,
        "has_history": bool(earlier),
        "warnings": [] if shows_history else doubts_about(current, plan),
        "form": None if shows_history or uploader.closed else WithdrawalForm(),
    }
    return render(request, "spectra/reported/list.html", uploader.context | context)


@require_POST
def withdraw(request: SignedInRequest, slug: str) -> HttpResponse:
    """Withdraw each ticked measurement, which is named by the id of one of its replicates."""
    uploader, form = Uploader(request, slug), WithdrawalForm(request.POST)
    ticked = set(request.POST.getlist("value"))
    found = [
        replicates
        for replicates in by_measurement(uploader.entry.reported_values.current()).values()
        if any(str(each.id) in ticked for each in replicates)
    ]
    with outcome_shown(request, "The values are withdrawn, and no longer count."):
        if not ticked:
            raise ValidationError("Tick the rows that you want to withdraw.")
        if len(found) != len(ticked):
            raise ValidationError("A value has been replaced or withdrawn already.")
        if not form.is_valid():
            raise ValidationError("Give a reason, of at most 500 characters.")
        values = [value for replicates in found for value in replicates]
        withdraw_values(uploader.entry, values, request.user, form.cleaned_data["reason"])
    return redirect(uploader.url("reported-values"))


@require_safe
def download(request: SignedInRequest, slug: str, value_id: UUID) -> HttpResponse:
    viewpoint = campaign_viewpoint(request.user, slug)
    value = get_object_or_404(reported_values_seen_from(viewpoint), id=value_id)
    if value.file is None or not sees_file_of(viewpoint, value):
        raise Http404
    return attachment(bytes(value.file.content), value.file.name)
