"""A field's angle distribution: from this process's memory, from the cache, or from a job."""

from contextlib import suppress
from functools import lru_cache

from django.db import transaction
from django.utils import timezone

from computations.plants import limits
from computations.plants.models import CachedDistribution
from computations.plants.spec import FieldSpec
from computations.plants.tasks import fill_cache
from labs.visibility import Visitor
from sitekit.jobs.kinds import wait_for
from sitekit.jobs.models import Job, Status
from sunconic.errors import InputError
from sunconic.fields import AngleDistribution

LONGEST_WAIT_S = 40.0  # a proxy commonly gives up at 60


class NotReady(Exception):
    """The distribution has not been computed yet."""


def distribution_for(spec: FieldSpec, user: Visitor) -> AngleDistribution:
    """Return a field's angle distribution, and queue its job if it is not cached.

    `spec` must come from `permitted`. A new field without files takes about a second, so the
    request waits for it if few others are waiting. Raise NotReady while the job is unfinished,
    InputError if it failed, and `limits.Busy` if the queue is full.
    """
    with suppress(NotReady):
        return stored_distribution(spec.key)
    job = _job_for(spec, limits.ACCOUNT if user.is_authenticated else limits.ANONYMOUS)
    jobs = Job.objects.filter(id=job.id)
    if not spec.file_ids:
        with limits.place_among(limits.waiting_threads) as has_place:
            wait_for(jobs, LONGEST_WAIT_S if has_place else 0)
    if failed := jobs.failed().first():
        raise InputError(failed.error)
    return stored_distribution(spec.key)


@lru_cache(maxsize=8)
def stored_distribution(key: str) -> AngleDistribution:
    """Return the cached distribution with this key, or raise NotReady. It starts no job."""
    row = CachedDistribution.objects.filter(key=key)
    packed = row.values_list("packed", flat=True).first()
    if packed is None:
        raise NotReady
    row.update(used_at=timezone.now())
    return AngleDistribution.from_bytes(packed)


@transaction.atomic
def _job_for(spec: FieldSpec, allowance: limits.Allowance) -> Job:
    """Return the job that computes a field's distribution, and queue it if needed.

    Asking again for a field that is waiting, or has failed, starts no more work.
    """
    job = fill_cache.find(spec.key)
    row, is_new = CachedDistribution.objects.defer("packed").get_or_create(
        key=spec.key, defaults={"field": spec.parameters}
    )
    if job is not None and not is_new and (job.status != Status.DONE or row.size_bytes):
        return job
    if Job.objects.filter(kind=fill_cache.name).unfinished().count() >= (
        allowance.queued_distributions
    ):
        raise limits.Busy("Many fields are waiting to be computed. Try again in a few seconds.")
    row.files.set(spec.file_ids.values())
    return fill_cache.request(spec.key)
