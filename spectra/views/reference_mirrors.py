"""Views that list, register and retire reference mirrors, and download their certificates."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from labs.visibility import SignedInRequest
from sitekit.pagekit.downloads import attachment
from sitekit.pagekit.forms import errors_shown_on
from spectra.files import File
from spectra.forms.reference_mirrors import MirrorForm
from spectra.reference_mirrors import mirrors_in_use, register_mirror, retire_mirror
from spectra.views.entries import Uploader


@require_http_methods(["GET", "HEAD", "POST"])
def mirrors(request: SignedInRequest, slug: str) -> HttpResponse:
    uploader = Uploader(request, slug)
    lab = uploader.entry.participation.lab
    form = MirrorForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        with errors_shown_on(form):
            file = File.from_upload(form.cleaned_data.pop("file"))
            mirror = register_mirror(lab, file, form.cleaned_data)
            messages.success(request, f"{mirror} is registered. Choose it when you upload.")
            return redirect(uploader.url("reference-mirrors"))
    listed = mirrors_in_use(lab).select_related("file").defer("file__content")
    context = uploader.context | {"form": form, "mirrors": listed}
    return render(request, "spectra/mirrors.html", context)


@require_safe
def certificate(request: SignedInRequest, slug: str, mirror_id: UUID) -> HttpResponse:
    lab = Uploader(request, slug).entry.participation.lab
    file = get_object_or_404(lab.reference_mirrors, id=mirror_id).file
    return attachment(bytes(file.content), file.name)


@require_POST
def retire(request: SignedInRequest, slug: str, mirror_id: UUID) -> HttpResponse:
    uploader = Uploader(request, slug)
    mirror = get_object_or_404(uploader.entry.participation.lab.reference_mirrors, id=mirror_id)
    retire_mirror(mirror)
    messages.success(request, f"{mirror} is retired. Spectra that rest on it stay as they are.")
    return redirect(uploader.url("reference-mirrors"))
