"""The job runner, which stores one result for each request even if a process dies on the way."""

import logging
import time
import uuid
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from sitekit.jobs.kinds import KINDS, JobKind, Store
from sitekit.jobs.leases import OutOfTime, lease_end, lease_kept
from sitekit.jobs.models import Job, Status
from sitekit.jobs.outages import is_outage
from sunconic.errors import InputError

logger = logging.getLogger(__name__)

LONGEST_RETRY_DELAY_S = 3600


def run_job(job_id: uuid.UUID | str) -> None:
    """Claim and run a job. Do nothing if it is not pending or another worker claims it first."""
    try:
        if job := _claim(job_id):
            _run(job, KINDS[job.kind])
            _wake_those_after(job)
    except Exception as error:
        if not is_outage(error):
            raise
        logger.error("Job %s waits for the database: %s", job_id, error)


def _claim(job_id: uuid.UUID | str) -> Job | None:
    """Claim a pending job and return it, or None. Only one of several competing workers gets it."""
    pending = Job.objects.filter(id=job_id, status=Status.PENDING, kind__in=KINDS)
    if not pending.exists():  # a repeated message then takes no write lock
        return None
    claim = uuid.uuid4()
    pending.update(
        status=Status.RUNNING,
        claim=claim,
        outdated=False,
        attempts=F("attempts") + 1,
        due_at=lease_end(),
    )
    return Job.objects.filter(id=job_id, claim=claim).first()


def _run(job: Job, kind: JobKind) -> None:
    if job.attempts > kind.max_attempts:
        _finish(job, error=f"Given up: the worker stopped on each of {kind.max_attempts} tries.")
        return
    started, limit_s = time.monotonic(), settings.JOB_TIME_LIMIT_SECONDS[kind.queue]
    try:
        with lease_kept(job, limit_s):
            store = kind.compute(job.subject)
        _finish(job, store=store)
    except OutOfTime:
        _finish(job, error=f"Given up: it took longer than the limit of {limit_s:g} s.")
    except InputError as error:
        _finish(job, error=str(error).replace("\0", ""))
    except Exception as error:
        _retry_or_give_up(job, kind, error)
    else:
        duration_ms = round(1000 * (time.monotonic() - started))
        logger.info("Job %s (%s) ran", job.id, job.kind, extra={"duration_ms": duration_ms})


def _wake_those_after(job: Job) -> None:
    for kind in KINDS.values():
        if kind.after is KINDS[job.kind]:
            for waiting in kind.queued_in(job.group):
                kind.wake_in_turn(waiting)


@transaction.atomic
def _finish(claimed: Job, *, store: Store = None, error: str = "") -> None:
    job = Job.objects.select_for_update().filter(id=claimed.id, claim=claimed.claim).first()
    if job is None:
        return  # the lease expired, and this run has lost its claim
    if store is not None:
        store()
        job.refresh_from_db(fields=["outdated"])  # what it stored may ask for this job again
    job.status = Status.FAILED if error else Status.DONE
    job.error, job.claim, job.finished_at = error, None, timezone.now()
    job.save()
    if error:
        logger.warning("Job %s (%s) failed: %s", job.id, job.kind, error)
    if job.outdated:
        KINDS[job.kind].request(job.subject)


def _retry_or_give_up(job: Job, kind: JobKind, error: Exception) -> None:
    if is_outage(error):
        logger.error("Job %s (%s) met an outage: %s", job.id, job.kind, error)
        job.attempts -= 1  # not the job's fault, however long it lasts
        _put_back(job, "The database was away or full.", settings.JOB_RESEND_SECONDS)
        return
    logger.exception("Job %s (%s) failed on try %d", job.id, job.kind, job.attempts)
    # The error's own text may quote other people's data, so it goes to the log alone.
    reason = f"An internal error ({type(error).__name__}); the operator's log has the details."
    if job.attempts >= kind.max_attempts:
        _finish(job, error=reason)
    else:
        _put_back(job, reason, min(2**job.attempts, LONGEST_RETRY_DELAY_S))


def _put_back(job: Job, reason: str, delay_s: float) -> None:
    Job.objects.filter(id=job.id, claim=job.claim).update(
        status=Status.PENDING,
        claim=None,
        attempts=job.attempts,
        error=reason,
        due_at=timezone.now() + timedelta(seconds=delay_s),
    )
