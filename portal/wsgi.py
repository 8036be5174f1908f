import os

from django.conf import settings

from portal.operations.request_checks import checked_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
application = checked_application()

if not settings.REDIS_URL:
    # No other process can hear this one's broker, so `runserver` needs its own workers.
    from sitekit.jobs.embedded import start_sweeper, start_workers

    start_workers()
    start_sweeper()
