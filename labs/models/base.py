import uuid

from django.db import models
from django.utils import timezone


class Record(models.Model):
    """Ids are random, so that none tells how many rows there are, or in which order they came."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        abstract = True
