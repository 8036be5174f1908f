"""Job kinds, and the `job` decorator that registers them.

    @job("reduce")
    def reduce_spectra(subject: str) -> Store:
        result = ...  # slow, and outside any transaction
        return result.save  # quick, and in the transaction that marks the job done

    reduce_spectra.request(subject)  # in the transaction that writes the input

A kind lives in its app's `tasks` module. It may run more than once for one request, so it
leaves every write to its `Store`. An `InputError` fails it at once, with that message.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from typing import Literal
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from sitekit.jobs.broker import wake_worker
from sitekit.jobs.models import Job, JobQuerySet, Status

Store = Callable[[], object] | None
Queue = Literal["quick", "heavy"]

KINDS: dict[str, JobKind] = {}


@dataclass(frozen=True)
class JobKind:
    """A registered kind of background job: its function, its queue and when it runs."""

    name: str
    compute: Callable[[str], Store]
    queue: Queue
    max_attempts: int
    every: timedelta | None
    """The interval of a housekeeping job, which the sweeper requests with an empty subject."""
    after: JobKind | None
    """A kind whose queued jobs in the same group run first, as each would request this job again.

    The sweeper's resending ends the wait, so a steady stream of them cannot starve this job.
    """

    @transaction.atomic
    def request(self, subject: str | UUID, *, group: UUID | None = None) -> Job:
        """Queue the job to run once the caller's transaction commits. Repeated requests merge."""
        now = timezone.now()
        due_at = now + timedelta(seconds=settings.JOB_RESEND_SECONDS)
        job, created = Job.objects.select_for_update().get_or_create(
            kind=self.name, subject=str(subject), defaults={"group": group, "due_at": due_at}
        )
        if job.status == Status.RUNNING:
            job.outdated = True
            job.save(update_fields=["outdated"])
        elif created or job.status != Status.PENDING or job.attempts:
            job.status, job.attempts, job.error = Status.PENDING, 0, ""
            job.requested_at, job.due_at = now, due_at
            job.save()
            transaction.on_commit(lambda: self.wake_in_turn(job), robust=True)
        return job

    def wake_in_turn(self, job: Job) -> None:
        """Wake a worker for the job, unless jobs of the `after` kind are queued in its group."""
        if not (self.after and self.after.queued_in(job.group).exists()):
            wake_worker(job.id, self.queue)

    def queued_in(self, group: UUID | None) -> JobQuerySet:
        """Return the group's pending jobs of this kind that have not been tried yet."""
        return Job.objects.filter(kind=self.name, group=group, status=Status.PENDING, attempts=0)

    def retry(self, job: Job) -> None:
        """Start a failed or stuck job afresh. A run that is still alive is left to finish."""
        now = timezone.now()
        alive = Q(status=Status.RUNNING, due_at__gt=now)
        idle = Job.objects.filter(id=job.id).exclude(alive).exclude(status=Status.DONE)
        if idle.update(
            status=Status.PENDING, claim=None, attempts=0, error="", requested_at=now, due_at=now
        ):
            transaction.on_commit(lambda: wake_worker(job.id, self.queue))

    def find(self, subject: str | UUID) -> Job | None:
        return Job.objects.filter(kind=self.name, subject=str(subject)).first()


def job(
    name: str,
    *,
    queue: Queue = "quick",
    max_attempts: int = 3,
    every: timedelta | None = None,
    after: JobKind | None = None,
) -> Callable[[Callable[[str], Store]], JobKind]:
    """Return a decorator that registers a function as a `JobKind`."""

    def register(compute: Callable[[str], Store]) -> JobKind:
        KINDS[name] = JobKind(name, compute, queue, max_attempts, every, after)
        return KINDS[name]

    return register


def wait_for(jobs: JobQuerySet, seconds: float) -> bool:
    """Wait until all the jobs have finished. Return False if time runs out first."""
    deadline = time.monotonic() + seconds
    while jobs.unfinished().exists():
        if time.monotonic() >= deadline:
            return False
        time.sleep(0.05)
    return True
