from django.urls import include, path

from spectra.reported import api
from spectra.reported.views import grid, listing, table

_pages = [
    path("values/", grid.report_values, name="report-values"),
    path("table/", table.report_table, name="report-table"),
    path("reported/", listing.reported_values, name="reported-values"),
    path("reported/withdraw/", listing.withdraw, name="withdraw-values"),
    path("reported/<uuid:value_id>/file/", listing.download, name="reported-file"),
]

_api = [
    path("", api.CampaignResults.as_view(), name="api-results"),
    path(
        "<uuid:value_id>/withdrawal/", api.ResultWithdrawal.as_view(), name="api-result-withdrawal"
    ),
]

urlpatterns = [
    path("campaigns/<slug:slug>/upload/", include(_pages)),
    path("api/v1/campaigns/<slug:slug>/results/", include(_api)),
]
