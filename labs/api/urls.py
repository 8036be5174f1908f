from django.urls import path

from labs.api import campaigns

urlpatterns = [
    path("", campaigns.Campaigns.as_view(), name="api-campaigns"),
    path("<slug:slug>/", campaigns.CampaignPlan.as_view(), name="api-campaign"),
]
