"""The model of a background job."""

import uuid
from datetime import timedelta

from django.db import models
from django.utils import timezone

STUCK_AFTER = timedelta(minutes=5)


class Status(models.TextChoices):
    PENDING = "pending"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"


class JobQuerySet(models.QuerySet["Job"]):
    def unfinished(self) -> JobQuerySet:
        return self.filter(status__in=[Status.PENDING, Status.RUNNING])

    def failed(self) -> JobQuerySet:
        return self.filter(status=Status.FAILED)

    def stuck(self) -> JobQuerySet:
        """Return the jobs that no worker takes, or whose dead worker no sweeper has noticed."""
        long_ago = timezone.now() - STUCK_AFTER
        never_tried = models.Q(status=Status.PENDING, attempts=0, requested_at__lte=long_ago)
        return self.unfinished().filter(never_tried | models.Q(due_at__lte=long_ago))


class Job(models.Model):
    """A background job that keeps derived data up to date.

    There is one row for each kind and subject, reused for every rerun.
    """

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    kind = models.CharField(max_length=40)
    subject = models.CharField(max_length=200, help_text="What the job works on, as a key.")
    group = models.UUIDField(null=True, help_text="What the job belongs to, such as a campaign.")
    status = models.CharField(max_length=10, choices=Status, default=Status.PENDING)
    outdated = models.BooleanField(default=False, help_text="The input changed during this run.")
    claim = models.UUIDField(null=True, help_text="Only the run holding this may store a result.")
    attempts = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    requested_at = models.DateTimeField(default=timezone.now)
    due_at = models.DateTimeField(help_text="When the sweeper steps in, if it is unfinished.")
    finished_at = models.DateTimeField(null=True)

    objects = JobQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["kind", "subject"], name="one_job_a_subject")
        ]
        indexes = [
            models.Index(fields=["status", "due_at"], name="jobs_due"),
            models.Index(fields=["group", "status"], name="jobs_of_group"),
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.subject}"

    @property
    def is_unfinished(self) -> bool:
        return self.status in (Status.PENDING, Status.RUNNING)
