"""Celery workers and the sweeper as threads of the web process."""

import os
import threading
import time

from celery.worker import WorkController
from django.conf import settings

from sitekit.jobs.broker import QUEUES, make_app
from sitekit.jobs.sweeper import sweep_and_carry_on


def start_workers() -> None:
    """Start one worker for each queue, so that a heavy job never holds up an upload's result.

    The threads end with the process. That loses nothing: an interrupted job is still a row.
    """
    os.environ["CELERY_SKIP_CHECKS"] = "1"  # this process has run Django's checks already
    for queue in QUEUES:
        worker = WorkController(
            app=make_app(),  # Celery keeps the choice of queues on the application
            hostname=f"{queue}-{os.getpid()}@embedded",
            queues=[queue],
            pool="solo",
            concurrency=1,
            use_eventloop=False,  # two workers cannot share the process's one event loop
            without_gossip=True,
            without_heartbeat=True,
            without_mingle=True,
        )
        threading.Thread(target=worker.start, name=f"worker-{queue}", daemon=True).start()


def start_sweeper() -> None:
    threading.Thread(target=_keep_sweeping, name="sweeper", daemon=True).start()


def _keep_sweeping() -> None:
    while True:
        sweep_and_carry_on()
        time.sleep(settings.JOB_SWEEP_SECONDS)
