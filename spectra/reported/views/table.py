"""The page that takes a table of results, shows how it was read, and stores it once confirmed."""

import hashlib
from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from labs.models import Entry
from labs.visibility import SignedInRequest, Viewpoint
from sitekit.pagekit.forms import errors_shown_on
from spectra.reported.forms import AnswersForm, TableForm
from spectra.reported.measurements import measurements_of
from spectra.reported.storage import Submission, describe_outcome
from spectra.reported.tables import SentTable
from spectra.senders import entry_for_upload
from spectra.views.entries import EntryNotChosen, Uploader
from sunconic.results_table import TableResult


@require_http_methods(["GET", "HEAD", "POST"])
def report_table(request: SignedInRequest, slug: str) -> HttpResponse:
    context = _context(request, slug)
    is_answer = "content" in request.POST
    is_upload = request.method == "POST" and not is_answer
    form = TableForm(request.POST, request.FILES) if is_upload else TableForm()
    if is_answer or form.is_valid():
        data = request.POST.dict() if is_answer else AnswersForm.data_for(**form.cleaned_data)
        try:
            return _reading(request, AnswersForm(data), context, is_first_time=is_upload)
        except ValidationError as error:
            context["refusal"] = " ".join(error.messages)
        except PermissionDenied as error:
            context["refusal"] = str(error)
    return render(request, "spectra/reported/table.html", context | {"form": form})


def _context(request: SignedInRequest, slug: str) -> dict[str, Any]:
    """Return for whom the page works. A coordinator needs no lab, as the table may name them."""
    try:
        uploader = Uploader(request, slug)
    except EntryNotChosen as question:
        if "entry" in request.GET or not question.viewpoint.oversees:
            raise
        return {"viewpoint": question.viewpoint}
    closed = None if uploader.viewpoint.oversees else uploader.closed
    return uploader.context | {"closed": closed}


def _reading(
    request: SignedInRequest, answers: AnswersForm, context: dict[str, Any], *, is_first_time: bool
) -> HttpResponse:
    """Show how the table is read, or store it if that reading was confirmed."""
    viewpoint: Viewpoint = context["viewpoint"]
    entry: Entry | None = context.get("entry")
    file = answers.file()
    sent = SentTable(viewpoint, file, answers.given, page_entry=entry)
    sent.require_mendable()
    as_read = sent.settings.results
    answers.ask(sent, is_first_time=is_first_time)
    shown: dict[str, Any] = {"notes": sent.table.notes, "warnings": sent.table.warnings}
    if answers.is_valid():
        with errors_shown_on(answers):
            if code := answers.cleaned_data.get("lab"):
                entry = entry_for_upload(viewpoint, lab=code)
            sent = SentTable(viewpoint, file, answers.given, answers.chosen, entry)
            submissions = sent.preview()
            digest = _digest(as_read, submissions)
            if request.POST.get("confirm") == digest:
                return _stored(request, sent)
            shown = _preview(sent, submissions) | {"digest": digest}
    elif is_first_time:
        answers.errors.clear()  # nothing has been asked yet, so no answer is missing
    shown |= {"answers": answers, "file": file, "has_changed": "confirm" in request.POST}
    return render(request, "spectra/reported/reading.html", context | shown)


def _preview(sent: SentTable, submissions: Sequence[Submission]) -> dict[str, Any]:
    labs = []
    for each in submissions:
        earlier = {m.first.measurement_key: m for m in measurements_of(each.replaced, sent.plan)}
        rows = [
            (measurement, is_new, earlier.get(measurement.first.measurement_key))
            for values, is_new in ((each.added, True), (each.unchanged, False))
            for measurement in measurements_of(values, sent.plan)
        ]
        labs.append((each.entry, rows))
    return {
        "labs": labs,
        "count": sum(len(each.added) for each in submissions),
        "notes": sent.notes(submissions),
        "warnings": sent.warnings(submissions),
    }


def _digest(as_read: Sequence[TableResult], submissions: Sequence[Submission]) -> str:
    """Return a hash of the readings before any answer, and of the stored values that they meet.

    The sender's own answers are no surprise, unless other values would then be replaced.
    """
    met = sorted(value.id for each in submissions for value in (*each.replaced, *each.unchanged))
    return hashlib.sha256(repr((as_read, met)).encode()).hexdigest()


def _stored(request: SignedInRequest, sent: SentTable) -> HttpResponse:
    submissions = sent.store()
    messages.success(request, describe_outcome(submissions))
    slug = sent.viewpoint.campaign.slug
    if len(submissions) > 1:
        # An answer may have come with the confirmation, and no lab's list follows to warn of it.
        for warning in sent.warnings(submissions):
            if warning not in sent.table.warnings:
                messages.warning(request, warning)
        return redirect("report-table", slug)
    response = redirect("reported-values", slug)
    response["Location"] += f"?entry={submissions[0].entry.code}"
    return response
