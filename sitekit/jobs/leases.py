"""The lease and the time limit of a running job.

A lease is short, so that a dead worker's job is soon queued again. A live worker renews it.
"""

import ctypes
import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from django.conf import settings
from django.db import Error, connection
from django.utils import timezone

from sitekit.jobs.models import Job

logger = logging.getLogger(__name__)

RENEWALS_IN_A_LEASE = 5


class OutOfTime(BaseException):
    """Raised inside a job at its time limit. The job's own `except Exception` cannot catch it."""


def lease_end() -> datetime:
    return timezone.now() + timedelta(seconds=settings.JOB_LEASE_SECONDS)


@contextmanager
def lease_kept(job: Job, time_limit_s: float) -> Iterator[None]:
    """Renew the lease from a thread while the block runs, and interrupt the block at the limit."""
    worker, deadline = threading.get_ident(), time.monotonic() + time_limit_s
    ended, ending = threading.Event(), threading.Lock()

    def keep() -> None:
        interval_s = settings.JOB_LEASE_SECONDS / RENEWALS_IN_A_LEASE
        while not ended.wait(min(interval_s, deadline - time.monotonic())):
            if time.monotonic() < deadline:
                _renew(job)
                continue
            with ending:
                if not ended.is_set():
                    _interrupt(worker)
            return

    threading.Thread(target=keep, name="lease", daemon=True).start()
    try:
        yield
    finally:
        with ending:
            ended.set()


def _renew(job: Job) -> None:
    try:
        Job.objects.filter(id=job.id, claim=job.claim).update(due_at=lease_end())
    except Error as error:
        logger.warning("The lease of job %s could not be renewed: %s", job.id, error)
    finally:
        connection.close()  # the lease thread's own connection


def _interrupt(thread_id: int) -> None:
    # Celery's own limits need a child process to signal, and an embedded worker is a thread.
    ctypes.pythonapi.PyThreadState_SetAsyncExc(
        ctypes.c_ulong(thread_id), ctypes.py_object(OutOfTime)
    )
