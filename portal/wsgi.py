import os

from django.conf import settings

from portal.operations.screening import screened_site

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
application = screened_site()

if not settings.REDIS_URL:
    # No other process can hear this one's broker, so `runserver` needs its own workers.
    from sitekit.jobs.embedded import start_sweeper, start_workers

    start_workers()
    start_sweeper()
