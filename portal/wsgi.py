"""The WSGI application, with its own workers where there is no Redis."""

import os

from django.conf import settings

from portal.operations.request_checks import checked_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
application = checked_application()

if not settings.REDIS_URL:
    # No other process can reach the in-memory broker, so `runserver` needs its own workers.
    from sitekit.jobs.embedded import start_sweeper, start_workers

    start_workers()
    start_sweeper()
