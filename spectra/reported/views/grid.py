"""The page on which an entry's values are typed."""

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods

from labs.models import Specimen
from labs.visibility import SignedInRequest
from sitekit.pagekit.forms import errors_shown_on
from spectra.reported.conditions import Plan
from spectra.reported.doubts import doubts_about
from spectra.reported.grid import GridForm, Row
from spectra.reported.storage import count_values, describe_outcome
from spectra.views.entries import Uploader

CELLS_A_PAGE = 900
"""Django refuses a form of more than 1000 fields."""


@require_http_methods(["GET", "HEAD", "POST"])
def report_values(request: SignedInRequest, slug: str) -> HttpResponse:
    uploader = Uploader(request, slug)
    plan, rows = Plan(uploader.viewpoint.campaign), _rows(uploader)
    columns = Paginator(plan.conditions, max(1, CELLS_A_PAGE // max(1, len(rows))))
    page = columns.get_page(request.GET.get("page"))
    try:
        as_of = forms.DateTimeField().clean(request.POST.get("as_of"))
    except ValidationError:
        as_of = timezone.now()
    data = request.POST if request.method == "POST" else None
    form = GridForm(
        data, entry=uploader.entry, plan=plan, rows=rows, conditions=list(page), as_of=as_of
    )
    if form.is_valid():
        with errors_shown_on(form):
            submission, withdrawn = form.save(request.user)
            if withdrawn:
                messages.success(request, f"Withdrew {count_values(withdrawn)}.")
            if submission.added:
                messages.success(request, describe_outcome([submission]))
            elif not withdrawn:
                messages.info(request, "No value was changed.")
            for warning in doubts_about(submission.added, plan):
                messages.warning(request, warning)
            return redirect(f"{uploader.url('report-values')}&page={page.number}")
    context = {"form": form, "page": page, "has_cells": rows and page, "closed": uploader.closed}
    return render(request, "spectra/reported/grid.html", uploader.context | context)


def _rows(uploader: Uploader) -> list[Row]:
    """Return a row for each sample, and for each specimen that has values or is to be tested."""
    entry, viewpoint = uploader.entry, uploader.viewpoint
    current = entry.reported_values.current()
    specimens = set(Specimen.objects.filter(id__in=current.values("specimen")))
    if entry.tests_homogeneity:
        specimens |= set(viewpoint.specimens())
    unlabelled = set(current.filter(specimen=None).values_list("sample", flat=True))
    rows: list[Row] = []
    for sample in viewpoint.campaign.samples.all():
        own = sorted((each for each in specimens if each.sample_id == sample.id), key=str)
        if not own or sample.id in unlabelled:
            rows.append((sample, None))
        rows += [(sample, specimen) for specimen in own]
    return rows
