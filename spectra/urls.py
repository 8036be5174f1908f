from django.urls import include, path

from spectra.api.batches import Batches
from spectra.api.reference_mirrors import ReferenceMirrors
from spectra.views import batch, reference_mirrors, single
from spectra.views.entries import asking_for_the_lab

_uploading = [
    path("", batch.upload, name="upload"),
    path("files/", batch.drop, name="drop-files"),
    path("rows/", batch.edit, name="edit-rows"),
    path("confirm/", batch.confirm, name="confirm-rows"),
    path("discard/", batch.discard, name="discard-rows"),
    path("workbook/", batch.workbook, name="plan-workbook"),
    path("one/", single.upload, name="upload-one"),
    path("mirrors/", reference_mirrors.mirrors, name="reference-mirrors"),
    path(
        "mirrors/<uuid:mirror_id>/file/", reference_mirrors.certificate, name="mirror-certificate"
    ),
    path("mirrors/<uuid:mirror_id>/retire/", reference_mirrors.retire, name="retire-mirror"),
]

_of_a_spectrum = [
    path("file/", single.download, name="spectrum-file"),
    path("inputs/<slug:role>/", single.download, name="spectrum-input"),
    path("replace/", single.replace, name="replace-spectrum"),
    path("withdraw/", single.withdraw, name="withdraw-spectrum"),
    path("own-value/", single.own_value, name="state-own-value"),
]

_for_a_lab = [
    path("", include("spectra.reported.urls")),
    path("campaigns/<slug:slug>/upload/", include(_uploading)),
]

urlpatterns = [
    *asking_for_the_lab(_for_a_lab),
    path("", include("spectra.imports.urls")),
    path("spectra/<uuid:spectrum_id>/", include(_of_a_spectrum)),
    path("api/v1/campaigns/<slug:slug>/batches/", Batches.as_view(), name="api-batches"),
    path(
        "api/v1/campaigns/<slug:slug>/reference-mirrors/",
        ReferenceMirrors.as_view(),
        name="api-reference-mirrors",
    ),
]
