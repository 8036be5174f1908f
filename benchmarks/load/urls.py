from django.urls import path
from rest_framework import permissions, views
from rest_framework.request import Request
from rest_framework.response import Response

from portal import urls


class Empty(views.APIView):
    permission_classes = [permissions.AllowAny]

    def get(self, request: Request) -> Response:
        return Response({})


urlpatterns = [path("empty/", Empty.as_view()), *urls.urlpatterns]
