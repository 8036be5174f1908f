"""The API routes that read a campaign's plan, and those by which a coordinator runs it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.urls import reverse
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_view
from rest_framework import generics, status, views
from rest_framework.request import Request
from rest_framework.response import Response

from labs.api.requests import NewCampaignSerializer, NewLabSerializer
from labs.api.serializers import (
    AddedLabSerializer,
    CampaignSerializer,
    CreatedPlanSerializer,
    PlannedLabSerializer,
    PlanSerializer,
    plan_seen_from,
)
from labs.api.setup import Remarks, add_lab, set_up
from labs.campaigns import close_campaign, open_campaign
from labs.drafts import require_coordinator
from labs.models import Campaign, User
from labs.removal import delete_campaign
from labs.visibility import campaign_viewpoint, coordinator_viewpoint, visible_campaigns
from sitekit.pagekit.api import Conflict

WRONG_STATE = OpenApiResponse(
    {"$ref": "#/components/schemas/Refusal"},
    "The campaign's state does not allow it. `detail` says why.",
)


@contextmanager
def refused_as_conflict() -> Iterator[None]:
    """Answer 409 for a `ValidationError` that names no field, as the cause is then the state."""
    try:
        yield
    except ValidationError as error:
        if hasattr(error, "error_dict"):
            raise
        raise Conflict(" ".join(error.messages)) from error


@extend_schema_view(get=extend_schema(operation_id="list_campaigns", tags=["campaigns"]))
class Campaigns(generics.ListAPIView[Campaign]):
    """The campaigns that the caller coordinates or takes part in, newest first."""

    serializer_class = CampaignSerializer

    def get_queryset(self) -> QuerySet[Campaign]:
        return visible_campaigns(self.request.user)

    @extend_schema(
        operation_id="create_campaign",
        tags=["campaigns"],
        request={"application/json": NewCampaignSerializer},
        responses={201: CreatedPlanSerializer},
    )
    def post(self, request: Request) -> Response:
        """Set up a draft with its samples, conditions and labs: all of it, or nothing.

        A refusal names an item by its place in its list, from 0.
        """
        user = require_coordinator(request.user)
        described = NewCampaignSerializer(data=request.data)
        described.is_valid(raise_exception=True)
        remarks = Remarks()
        slug = set_up(user, described.validated_data, remarks).slug
        return Response(
            plan_seen_from(campaign_viewpoint(user, slug)) | asdict(remarks),
            status.HTTP_201_CREATED,
            headers={"Location": reverse("api-campaign", args=[slug])},
        )


class CampaignPlan(views.APIView):
    @extend_schema(operation_id="get_campaign", tags=["campaigns"], responses=PlanSerializer)
    def get(self, request: Request, slug: str) -> Response:
        """The campaign's plan, the entries of the caller's lab, and for a coordinator the labs."""
        return Response(plan_seen_from(campaign_viewpoint(request.user, slug)))

    @extend_schema(
        operation_id="delete_campaign", tags=["campaigns"], responses={204: None, 409: WRONG_STATE}
    )
    def delete(self, request: Request, slug: str) -> Response:
        """Delete a campaign that was never published, with all of its data."""
        viewpoint = coordinator_viewpoint(request.user, slug)
        with refused_as_conflict():
            delete_campaign(viewpoint.campaign, viewpoint.user)
        return Response(status=status.HTTP_204_NO_CONTENT)


def _plan_after(step: Callable[[Campaign, User], None], request: Request, slug: str) -> Response:
    """Take a campaign to its next state as its coordinator, and answer with its plan."""
    viewpoint = coordinator_viewpoint(request.user, slug)
    with refused_as_conflict():
        step(viewpoint.campaign, viewpoint.user)
    return Response(plan_seen_from(viewpoint))


class Opening(views.APIView):
    @extend_schema(
        operation_id="open_campaign",
        tags=["campaigns"],
        request=None,
        responses={200: PlanSerializer, 409: WRONG_STATE},
    )
    def post(self, request: Request, slug: str) -> Response:
        """Open a draft for uploads. Its method is locked from then on."""
        return _plan_after(open_campaign, request, slug)


class Closing(views.APIView):
    @extend_schema(
        operation_id="close_campaign",
        tags=["campaigns"],
        request=None,
        responses={200: PlanSerializer, 409: WRONG_STATE},
    )
    def post(self, request: Request, slug: str) -> Response:
        """End the uploads and start the review, in which labs see each other's values."""
        return _plan_after(close_campaign, request, slug)


class Labs(views.APIView):
    @extend_schema(
        operation_id="add_lab",
        tags=["campaigns"],
        request=NewLabSerializer,
        responses={201: AddedLabSerializer, 409: WRONG_STATE},
    )
    def post(self, request: Request, slug: str) -> Response:
        """Add a lab to a draft or an open campaign."""
        viewpoint = coordinator_viewpoint(request.user, slug)
        described = NewLabSerializer(data=request.data)
        described.is_valid(raise_exception=True)
        remarks = Remarks()
        with refused_as_conflict():
            added = add_lab(viewpoint.campaign, viewpoint.user, described.validated_data, remarks)
        lab = PlannedLabSerializer(added, context={"viewpoint": viewpoint})
        return Response(lab.data | asdict(remarks), status.HTTP_201_CREATED)
