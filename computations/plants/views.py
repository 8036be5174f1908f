"""The page and actions for a signed-in user's own sites and files."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from computations.plants import limits, storage
from computations.plants.forms.pages import FileForm, SiteForm
from computations.plants.visibility import own_files, own_sites
from labs.visibility import SignedInRequest
from sitekit.pagekit.forms import errors_shown_on, outcome_shown


@require_http_methods(["GET", "HEAD", "POST"])
def sites(request: SignedInRequest) -> HttpResponse:
    is_upload = "kind" in request.POST
    site_form = SiteForm(None if is_upload else request.POST or None)
    file_form = FileForm(request.POST, request.FILES) if is_upload else FileForm()
    if site_form.is_valid():
        with errors_shown_on(site_form):
            site = storage.save_site(request.user, **site_form.cleaned_data)
            messages.success(request, f"Saved “{site}”.")
            return redirect("sites")
    if file_form.is_valid() and _stored(request, file_form):
        return redirect("sites")
    context = {
        "sites": own_sites(request.user),
        "files": own_files(request.user),
        "site_form": site_form,
        "file_form": file_form,
        "file_mb": limits.ACCOUNT.file_bytes // limits.MB,
        "total_mb": limits.ACCOUNT.total_bytes // limits.MB,
    }
    return render(request, "plants/sites.html", context)


def _stored(request: SignedInRequest, form: FileForm) -> bool:
    given = form.cleaned_data
    try:
        with errors_shown_on(form):
            file = storage.store_file(
                request.user, given["kind"], given["file"], shared_by_link=given["shared_by_link"]
            )
            messages.success(request, f"Stored {file}: {file.summary}.")
    except limits.Busy as busy:
        form.add_error(None, str(busy))
    return not form.errors


@require_POST
def delete_site(request: SignedInRequest, site_id: UUID) -> HttpResponse:
    site = get_object_or_404(own_sites(request.user), id=site_id)
    site.delete()
    messages.success(request, f"Deleted “{site}”.")
    return redirect("sites")


@require_POST
def share_file(request: SignedInRequest, file_id: UUID) -> HttpResponse:
    file = get_object_or_404(own_files(request.user), id=file_id)
    file.shared_by_link = request.POST.get("shared") == "yes"
    file.save(update_fields=["shared_by_link"])
    who = "Anyone with a result's link" if file.shared_by_link else "Only you"
    messages.success(request, f"{who} can now use {file}.")
    return redirect("sites")


@require_POST
def delete_file(request: SignedInRequest, file_id: UUID) -> HttpResponse:
    file = get_object_or_404(own_files(request.user), id=file_id)
    with outcome_shown(request, f"Deleted {file}."):
        storage.delete_file(file)
    return redirect("sites")
