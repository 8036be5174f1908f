from django.urls import path

from labs.api import campaigns

urlpatterns = [
    path("", campaigns.Campaigns.as_view(), name="api-campaigns"),
    path("<slug:slug>/", campaigns.CampaignPlan.as_view(), name="api-campaign"),
    path("<slug:slug>/open/", campaigns.Opening.as_view(), name="api-open-campaign"),
    path("<slug:slug>/close/", campaigns.Closing.as_view(), name="api-close-campaign"),
    path("<slug:slug>/labs/", campaigns.Labs.as_view(), name="api-labs"),
]
