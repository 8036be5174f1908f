"""Views of the batch upload: dropping files, and the table in which their rows are confirmed."""

from itertools import zip_longest

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.template.defaultfilters import pluralize
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from labs.visibility import SignedInRequest, campaign_viewpoint
from sitekit.pagekit.downloads import attachment
from sitekit.pagekit.forms import errors_shown_on, outcome_shown
from spectra.batches import drafts
from spectra.batches.review import RowState, review
from spectra.batches.sources import holds_results
from spectra.files import File
from spectra.forms.batch import PasteForm, RowsForm, row_ids
from spectra.views.entries import Uploader
from spectra.views.preview import Table
from spectra.workbook import plan_workbook
from sunconic.errors import ReadError

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: SignedInRequest, slug: str) -> HttpResponse:
    """Show the draft's table. A POST adds typed or pasted values to the draft."""
    uploader, paste = Uploader(request, slug), PasteForm(request.POST or None)
    if paste.is_valid():
        with errors_shown_on(paste):
            typed = _typed_file(paste.cleaned_data["values"])
            drafts.add_files(uploader.entry, request.user, [typed])
            return redirect(uploader.url("upload"))
    batch = drafts.load_draft(uploader.entry, request.user)
    verdicts, form = review(batch), RowsForm(batch=batch)
    table = Table(batch, verdicts)
    context = uploader.context | {
        "closed": uploader.closed,
        "paste": paste,
        "batch": batch,
        "form": form,
        "lines": table.lines(form.samples),
        "table": table,
        "ready": [verdict.row.id for verdict in verdicts if verdict.state == RowState.READY],
        "held_back": sum(verdict.is_held_back for verdict in verdicts),
        "existing": [verdict.row.id for verdict in verdicts if verdict.state == RowState.EXISTS],
        "has_stored": uploader.entry.spectra.current().exists(),
        "kept_days": drafts.KEPT_FOR.days,
    }
    return render(request, "spectra/upload.html", context)


@require_POST
def drop(request: SignedInRequest, slug: str) -> HttpResponse:
    """Add the posted files to the draft.

    Browsers send only a file's name, so the page's script sends its path in `paths`.
    """
    uploader, uploads = Uploader(request, slug), request.FILES.getlist("files")
    paths = request.POST.getlist("paths")[: len(uploads)]
    files = ((File.from_upload(upload), path) for upload, path in zip_longest(uploads, paths))
    try:
        named = (File(path or file.name, file.content) for file, path in files)
        drafts.add_files(uploader.entry, request.user, named)
    except ValidationError as error:
        return _answer(request, uploader, error)
    return _answer(request, uploader)


@require_POST
def edit(request: SignedInRequest, slug: str) -> HttpResponse:
    uploader = Uploader(request, slug)
    batch = drafts.load_draft(uploader.entry, request.user)
    try:
        changes = RowsForm(request.POST, batch=batch).changes()
        drafts.edit_rows(batch, row_ids(request.POST.getlist("rows")), changes)
    except ValidationError as error:
        return _answer(request, uploader, error)
    return _answer(request, uploader)


@require_POST
def confirm(request: SignedInRequest, slug: str) -> HttpResponse:
    uploader = Uploader(request, slug)
    try:
        ids = row_ids(request.POST.getlist("rows"))
    except ValidationError as error:
        return _answer(request, uploader, error)
    verdicts = drafts.confirm_draft(uploader.entry, request.user, ids)
    if stored := sum(verdict.state == RowState.STORED for verdict in verdicts):
        messages.success(request, f"Stored {stored} spectr{pluralize(stored, 'um,a')}.")
    failed = [verdict for verdict in verdicts if verdict.row.id in ids and verdict.is_held_back]
    for verdict in failed[:3]:
        messages.error(request, f"{verdict.row}: {' '.join(verdict.sentences)}")
    has_more = drafts.draft_files(uploader.entry, request.user).exists()
    return redirect(uploader.url("upload" if has_more else "progress"))


@require_POST
def discard(request: SignedInRequest, slug: str) -> HttpResponse:
    uploader = Uploader(request, slug)
    with outcome_shown(request, "The table is cleared. Nothing of it was stored."):
        drafts.discard_draft(uploader.entry, request.user)
    return redirect(uploader.url("upload"))


@require_safe
def workbook(request: SignedInRequest, slug: str) -> HttpResponse:
    campaign = campaign_viewpoint(request.user, slug).campaign
    # Not named after the campaign: words in a file's name are taken to describe its spectra.
    return attachment(plan_workbook(campaign), "measurements.xlsx", _XLSX)


def _typed_file(text: str) -> File:
    """Return typed values as a file, so that the numbers can be traced to what was typed."""
    file = File(f"typed {timezone.now():%Y-%m-%d %H.%M.%S}.txt", f"{text}\n".encode())
    try:
        file.parse({})  # raises now, while the form can still show the text
    except ReadError as refusal:
        if holds_results(file, refusal):
            raise ValidationError("These are results and no spectra. Use “Type results”.") from None
        raise
    return file


def _answer(
    request: SignedInRequest, uploader: Uploader, refusal: ValidationError | None = None
) -> HttpResponse:
    """Redirect to the upload page, which shows any refusal as a message.

    The page's script gets only the refusal as plain text, which is empty on success.
    """
    text = " ".join(refusal.messages) if refusal else ""
    if request.headers.get("Accept") == "text/plain":
        return HttpResponse(text, "text/plain; charset=utf-8", 400 if refusal else 200)
    if refusal:
        messages.error(request, text)
    return redirect(uploader.url("upload"))
