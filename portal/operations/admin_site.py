"""The operator's admin site, whose index shows the state of jobs and queues."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.decorators import method_decorator

from sitekit.jobs.broker import QUEUES, queue_length


class OperatorsSite(admin.AdminSite):
    site_header = site_title = "Sunconic operations"
    index_title = "State of the site"
    index_template = "operations/admin_index.html"
    enable_nav_sidebar = False

    def __init__(self, name: str = "admin") -> None:
        super().__init__(name)
        self.disable_action("delete_selected")

    @method_decorator(login_not_required)
    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        """Redirect to the site's own sign-in page, so that there is only one to throttle.

        A user who is signed in already gets a 404.
        """
        if request.user.is_authenticated:
            raise Http404
        return redirect_to_login(request.GET.get("next") or reverse("admin:index"))

    def index(self, request: HttpRequest, extra_context: Any = None) -> TemplateResponse:
        # Imported here, since the admin site is created before the models are loaded.
        from portal.operations.admin.jobs import job_counts

        queues = {queue: queue_length(queue) for queue in QUEUES}
        return super().index(request, {"job_counts": job_counts(), "queues": queues})
