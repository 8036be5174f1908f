"""Views that upload, replace, withdraw and download one spectrum."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from labs.campaigns import why_closed_to
from labs.visibility import SignedInRequest, Viewpoint, Visitor
from sitekit.pagekit.downloads import attachment
from sitekit.pagekit.forms import errors_shown_on, outcome_shown
from spectra.files import File
from spectra.forms.single import (
    OwnValueForm,
    ReplacementForm,
    UploadForm,
    WithdrawalForm,
    as_replacement_of,
)
from spectra.models import InputRole, Spectrum, StoredFile
from spectra.uploads import state_own_value, upload_file, withdraw_spectrum
from spectra.views.entries import Uploader
from spectra.visibility import visible_spectra


@require_http_methods(["GET", "HEAD", "POST"])
def upload(request: SignedInRequest, slug: str) -> HttpResponse:
    uploader = Uploader(request, slug)
    initial = request.GET.dict() | {"entry": uploader.entry.code}
    return _upload_page(request, uploader.context, initial)


@require_http_methods(["GET", "HEAD", "POST"])
def replace(request: SignedInRequest, spectrum_id: UUID) -> HttpResponse:
    spectrum = represented_spectrum(request.user, spectrum_id)
    viewpoint, entry = Viewpoint(request.user, spectrum.sample.campaign), spectrum.entry
    context = {
        "viewpoint": viewpoint,
        "entry": entry,
        "entries": [entry],
        "is_acting": entry.participation not in viewpoint.own,
    }
    return _upload_page(request, context, as_replacement_of(spectrum), replaced=spectrum)


@require_POST
def withdraw(request: SignedInRequest, spectrum_id: UUID) -> HttpResponse:
    spectrum, form = represented_spectrum(request.user, spectrum_id), WithdrawalForm(request.POST)
    with outcome_shown(request, "The spectrum is withdrawn, and no longer counts."):
        if not form.is_valid():
            raise ValidationError("Give a reason, of at most 500 characters.")
        withdraw_spectrum(spectrum, request.user, form.cleaned_data["reason"])
    return redirect(spectrum)


@require_POST
def own_value(request: SignedInRequest, spectrum_id: UUID) -> HttpResponse:
    spectrum, form = represented_spectrum(request.user, spectrum_id), OwnValueForm(request.POST)
    with outcome_shown(request, "Your lab’s own value is saved."):
        if not form.is_valid():
            raise ValidationError("Give the value as a number, in percent.")
        state_own_value(spectrum, request.user, form.cleaned_data["own_solar_weighted"])
    return redirect(spectrum)


@require_safe
def download(request: SignedInRequest, spectrum_id: UUID, role: str = "") -> HttpResponse:
    return original_file(request.user, spectrum_id, role)


def original_file(user: Visitor, spectrum_id: UUID, role: str = "") -> HttpResponse:
    """Return the spectrum's file as a download or, with `role`, the file of that chain input."""
    spectrum = get_object_or_404(visible_spectra(user), id=spectrum_id)
    file = get_object_or_404(spectrum.inputs, role=role).file if role else spectrum.file
    return attachment(bytes(file.content), file.name)


def represented_spectrum(user: Visitor, spectrum_id: UUID) -> Spectrum:
    """Return a spectrum of a lab that the user represents, or raise a 404.

    Whoever may see a lab's own records may act for it.
    """
    return get_object_or_404(visible_spectra(user), id=spectrum_id)


def _upload_page(
    request: HttpRequest,
    context: dict[str, Any],
    initial: dict[str, Any],
    replaced: Spectrum | None = None,
) -> HttpResponse:
    viewpoint, entries = context["viewpoint"], context["entries"]
    kind = ReplacementForm if replaced else UploadForm
    sent = request.POST or None, request.FILES or None
    form = kind(*sent, viewpoint=viewpoint, entries=entries, initial=initial)
    if form.is_valid():
        with errors_shown_on(form):
            given = {
                name: value for name, value in form.cleaned_data.items() if value not in (None, "")
            }
            if replaced and "file" not in given:
                given = _source_of(replaced, given) | given
            spectrum, is_new = upload_file(viewpoint, File.from_upload(given.pop("file")), given)
            if not is_new:
                messages.info(request, "Exactly this was uploaded before. Here it is.")
            return redirect(spectrum)
    closed = why_closed_to(context["entry"].participation)
    context = context | {"form": form, "replaced": replaced, "closed": closed}
    return render(request, "spectra/single.html", context)


def _source_of(spectrum: Spectrum, given: dict[str, Any]) -> dict[str, Any]:
    """Return the upload fields that reproduce this spectrum's numbers from its stored files."""

    def sent_again(file: StoredFile) -> SimpleUploadedFile:
        return SimpleUploadedFile(file.name, bytes(file.content))

    fields = {"file": sent_again(spectrum.file), "series": spectrum.series, **spectrum.reading}
    for baseline in spectrum.inputs.filter(
        role__in={InputRole.ZERO, InputRole.FULL} - given.keys()
    ):
        fields[baseline.role] = sent_again(baseline.file)
        fields[f"{baseline.role}_series"] = baseline.series
    return fields
