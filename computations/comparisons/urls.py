from django.urls import include, path

from computations.comparisons import api
from computations.comparisons.views import (
    campaign,
    homogeneity,
    publishing,
    result,
    review,
    samples,
)

CELL = "comparison/samples/<slug:sample_code>/<str:key>/"
RESULT = "review/results/<slug:sample_code>/<str:key>/<slug:code>/"

of_campaign = [
    path("homogeneity/", homogeneity.page, name="homogeneity"),
    path("homogeneity/pilot/", homogeneity.name_pilot, name="name-pilot"),
    path("homogeneity/<uuid:entry_id>/use/", homogeneity.use_entry, name="use-for-homogeneity"),
    path("homogeneity/<uuid:entry_id>/stop/", homogeneity.stop_using, name="stop-homogeneity"),
    path("comparison/", campaign.overview, name="comparison"),
    path("comparison/patterns/", campaign.patterns, name="patterns"),
    path("comparison/labs/<slug:code>/", campaign.scores, name="scores"),
    path("comparison/samples/<slug:sample_code>/", samples.sample, name="sample-comparison"),
    path("comparison/materials/<slug:sample_code>/", samples.material, name="material-history"),
    path(CELL, samples.cell, name="cell"),
    path(f"{CELL}no-reference/", samples.take_back_reference, name="take-back-reference"),
    path("review/", review.review_page, name="review"),
    path("review/labs/<slug:code>/end-leave/", review.end_leave, name="end-leave"),
    path(RESULT, result.result, name="result"),
    path(f"{RESULT}lift/", result.lift_exclusion, name="lift-exclusion"),
    path(f"{RESULT}admit/", result.admit, name="admit"),
    path(f"{RESULT}lift-admission/", result.lift_admission, name="lift-admission"),
    path("publishing/", publishing.publishing, name="publishing"),
    path("publishing/recompute/", publishing.recompute, name="recompute"),
]

urlpatterns = [
    path("campaigns/<slug:slug>/", include(of_campaign)),
    path(
        "api/v1/campaigns/<slug:slug>/comparison/", api.Comparison.as_view(), name="api-comparison"
    ),
]
