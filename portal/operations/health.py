"""The readiness probe."""

from functools import cache

from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from sitekit.jobs.broker import queue_length
from sitekit.jobs.models import Job


@login_not_required
@never_cache
@require_safe
def ready(request: HttpRequest) -> JsonResponse:
    """Answer 200 if this process should get traffic. `degraded` means results will be late."""
    try:
        if not _migrations() <= MigrationRecorder(connection).applied_migrations().keys():
            return JsonResponse({"status": "not migrated"}, status=503)
        stuck = Job.objects.stuck().exists()
    except Error:
        return JsonResponse({"status": "no database"}, status=503)
    parts = {
        "broker": "away" if queue_length("quick") is None else "ok",
        "jobs": "stuck" if stuck else "ok",
    }
    return JsonResponse({"status": "ok" if {*parts.values()} == {"ok"} else "degraded", **parts})


@cache
def _migrations() -> set[tuple[str, str]]:
    return set(MigrationLoader(None).graph.leaf_nodes())
