"""The admin pages for background jobs."""

from collections.abc import Callable
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.template.defaultfilters import pluralize

from portal.operations.admin.records import ReadOnlyAdmin
from sitekit.jobs.kinds import KINDS
from sitekit.jobs.models import Job, JobQuerySet, Status

STATES: dict[str, Callable[[Any], JobQuerySet]] = {
    "queued": lambda jobs: jobs.filter(status=Status.PENDING),
    "running": lambda jobs: jobs.filter(status=Status.RUNNING),
    "stuck": JobQuerySet.stuck,
    "failed": JobQuerySet.failed,
}


def job_counts() -> list[tuple[str, str, int]]:
    """Return the name, label and number of jobs for each of `STATES`."""
    return [(name, name.title(), of(Job.objects.all()).count()) for name, of in STATES.items()]


class StateFilter(admin.SimpleListFilter):
    title = parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        return [(name, name.title()) for name in STATES]

    def queryset(self, request: HttpRequest, queryset: Any) -> Any:
        chosen = STATES.get(self.value() or "")
        return chosen(queryset) if chosen else queryset


class JobAdmin(ReadOnlyAdmin):
    list_display = ["kind", "subject", "status", "attempts", "requested_at", "error"]
    list_filter = [StateFilter, "kind"]
    search_fields = ["subject", "id"]
    ordering = ["-requested_at"]
    actions = ["retry"]

    @admin.action(description="Retry the selected jobs")
    def retry(self, request: HttpRequest, queryset: Any) -> None:
        # Leave out jobs that are done, or a mail would go out twice.
        jobs = list(queryset.exclude(status=Status.DONE).filter(kind__in=KINDS))
        for job in jobs:
            KINDS[job.kind].retry(job)
            self.log_change(request, job, "Retried.")
        self.message_user(request, f"Queued {len(jobs)} job{pluralize(len(jobs))} again.")
