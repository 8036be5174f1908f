"""Views that list, register and retire reference mirrors, and download their certificates."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from labs.visibility import SignedInRequest
from sitekit.pagekit.downloads import attachment
from sitekit.pagekit.forms import errors_shown_on, outcome_shown
from spectra.certificates import doubts_about_type
from spectra.files import File
from spectra.forms.reference_mirrors import MirrorForm
from spectra.reference_mirrors import (
    keeps_mirrors,
    known_mirrors,
    offered_mirrors,
    register_in_campaign,
    retire_mirror,
)
from spectra.views.entries import Uploader


@require_http_methods(["GET", "HEAD", "POST"])
def mirrors(request: SignedInRequest, slug: str) -> HttpResponse:
    uploader = Uploader(request, slug)
    participation = uploader.entry.participation
    form = MirrorForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        with errors_shown_on(form):
            file = File.from_upload(form.cleaned_data.pop("file"))
            mirror = register_in_campaign(participation, request.user, file, form.cleaned_data)
            advice = "" if doubts_about_type(mirror) else " Choose it when you upload."
            messages.success(request, f"{mirror} is registered.{advice}")
            return redirect(uploader.url("reference-mirrors"))
    offered = offered_mirrors(participation, request.user)
    listed = list(offered.select_related("file").defer("file__content"))
    is_keeper = keeps_mirrors(participation.lab, request.user)
    context = uploader.context | {
        "form": form,
        "mirrors": listed,
        "doubts": [text for mirror in listed for text in doubts_about_type(mirror)],
        "is_keeper": is_keeper,
        "closed": None if is_keeper else uploader.closed,
    }
    return render(request, "spectra/mirrors.html", context)


@require_safe
def certificate(request: SignedInRequest, slug: str, mirror_id: UUID) -> HttpResponse:
    participation = Uploader(request, slug).entry.participation
    file = get_object_or_404(known_mirrors(participation, request.user), id=mirror_id).file
    return attachment(bytes(file.content), file.name)


@require_POST
def retire(request: SignedInRequest, slug: str, mirror_id: UUID) -> HttpResponse:
    uploader = Uploader(request, slug)
    participation = uploader.entry.participation
    mirror = get_object_or_404(known_mirrors(participation, request.user), id=mirror_id)
    with outcome_shown(request, f"{mirror} is retired. Spectra that rest on it stay as they are."):
        retire_mirror(participation, request.user, mirror)
    return redirect(uploader.url("reference-mirrors"))
