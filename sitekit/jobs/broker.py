"""The Celery application, and the message that wakes a worker for a job."""

import logging
import os
import time
from uuid import UUID

from celery import Celery
from django.conf import settings

logger = logging.getLogger(__name__)

QUEUES = ("quick", "heavy")
PAUSE_AFTER_FAILURE_S = 3.0
KILL_AFTER_TIME_LIMIT_S = 10


def make_app() -> Celery:
    # Set before the application exists, or Celery does not manage Django's connections.
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    app = Celery("sunconic", include=["sitekit.jobs.tasks"], set_as_current=False)
    app.config_from_object("django.conf:settings", namespace="CELERY")
    return app


app = make_app()
_paused_until = 0.0


def wake_worker(job_id: UUID, queue: str) -> bool:
    """Send the message that starts a job, and return whether it was sent.

    If the broker is unreachable, the sweeper sends it later.
    """
    global _paused_until
    if time.monotonic() < _paused_until:
        return False  # or a batch would wait out one time-out for each of its jobs
    # A job that is stuck in compiled code cannot be interrupted, so Celery kills its process.
    kill_after_s = settings.JOB_TIME_LIMIT_SECONDS[queue] + KILL_AFTER_TIME_LIMIT_S
    try:
        app.send_task(
            "jobs.run", args=[str(job_id)], queue=queue, retry=False, time_limit=kill_after_s
        )
    except Exception as error:  # each transport has errors of its own
        _paused_until = time.monotonic() + PAUSE_AFTER_FAILURE_S
        logger.warning("The broker is not reachable, so job %s waits: %s", job_id, error)
        return False
    return True


def queue_length(queue: str) -> int | None:
    """Return the number of messages waiting in a queue, or None if the broker is unreachable."""
    try:
        with app.connection_for_write() as connection:
            return connection.default_channel.queue_declare(queue).message_count
    except Exception:
        return None
