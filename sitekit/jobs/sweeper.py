"""The sweeper, which resends jobs left waiting by a lost message, a dead worker or a failed try."""

import logging
from datetime import timedelta

from django.conf import settings
from django.db import close_old_connections
from django.utils import timezone

from sitekit.jobs.broker import QUEUES, queue_length, wake_worker
from sitekit.jobs.kinds import KINDS
from sitekit.jobs.models import Job, JobQuerySet, Status
from sitekit.jobs.outages import is_outage

logger = logging.getLogger(__name__)

BATCH = 500
RESEND_INTO_BACKLOG_AFTER = timedelta(minutes=10)


def sweep() -> None:
    """Request due housekeeping and resend overdue jobs. Any number of sweepers may run at once."""
    _request_housekeeping()
    for queue in QUEUES:
        # Kinds that this release does not know are left to the release that does.
        kinds = [kind.name for kind in KINDS.values() if kind.queue == queue]
        due = Job.objects.filter(kind__in=kinds, due_at__lte=timezone.now())
        _resend(due.filter(status=Status.RUNNING), queue)
        waiting = due.filter(status=Status.PENDING)
        if waiting.exists():
            # A non-empty queue probably still holds these jobs' messages. Resending them would
            # make a backlog, or a queue with no worker, grow without end.
            if queue_length(queue) != 0:
                waiting = waiting.filter(due_at__lte=timezone.now() - RESEND_INTO_BACKLOG_AFTER)
            _resend(waiting, queue)


def sweep_and_carry_on() -> None:
    """Sweep once and log any error, so that the calling loop survives it."""
    try:
        sweep()
    except Exception as error:
        logger.error("The sweep failed: %s", error, exc_info=not is_outage(error))
    finally:
        close_old_connections()


def resume_all() -> None:
    """Make every unfinished job due. For a start-up at which no other worker can exist."""
    Job.objects.unfinished().update(due_at=timezone.now())


def _resend(jobs: JobQuerySet, queue: str) -> None:
    for job in jobs.order_by("due_at")[:BATCH]:
        # Ends a dead worker's claim, unless the job has moved on since it was read.
        released = Job.objects.filter(id=job.id, status=job.status, due_at=job.due_at).update(
            status=Status.PENDING,
            claim=None,
            due_at=timezone.now() + timedelta(seconds=settings.JOB_RESEND_SECONDS),
        )
        if released and job.status == Status.RUNNING:
            logger.warning("Job %s (%s) lost its worker, and is queued again", job.id, job.kind)
        if released:
            wake_worker(job.id, queue)


def _request_housekeeping() -> None:
    now = timezone.now()
    for kind in KINDS.values():
        if kind.every is not None:
            last = kind.find("")
            if last is None or (not last.is_unfinished and last.requested_at + kind.every <= now):
                kind.request("")
