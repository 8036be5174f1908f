"""The clean-up of cached distributions, their jobs, and visitors' expired files."""

from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone

from computations.plants import limits
from computations.plants.models import CachedDistribution, FieldFile
from sitekit.jobs.models import Job

DISTRIBUTION_JOB = "distribution"
FAILURE_REMEMBERED = timedelta(minutes=10)


def tidy() -> None:
    """Delete expired files, trim the cache, and delete old failures and orphaned jobs."""
    now = timezone.now()
    discard_files(FieldFile.objects.filter(expires_at__lte=now))
    trim_cache()
    jobs = Job.objects.filter(kind=DISTRIBUTION_JOB)
    failed = jobs.failed().filter(finished_at__lte=now - FAILURE_REMEMBERED)
    _evict(list(failed.values_list("subject", flat=True)))
    jobs.exclude(subject__in=CachedDistribution.objects.values("key")).delete()


def trim_cache() -> None:
    """Evict the least recently fetched distributions until the cache is within its limits."""
    filled = CachedDistribution.objects.filter(size_bytes__gt=0).order_by("-used_at")
    total_bytes, surplus = 0, []
    for count, (key, size_bytes) in enumerate(filled.values_list("key", "size_bytes"), 1):
        total_bytes += size_bytes
        if count > limits.CACHE_ROWS or total_bytes > limits.CACHE_BYTES:
            surplus.append(key)
    _evict(surplus)


def discard_files(files: QuerySet[FieldFile]) -> None:
    """Delete files and their cached distributions, which hold the layout and the site."""
    _evict(list(CachedDistribution.objects.filter(files__in=files).values_list("key", flat=True)))
    files.only("id").delete()


def _evict(keys: list[str]) -> None:
    Job.objects.filter(kind=DISTRIBUTION_JOB, subject__in=keys).delete()
    CachedDistribution.objects.filter(key__in=keys).only("key").delete()
