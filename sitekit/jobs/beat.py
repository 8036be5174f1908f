"""The scheduler for `celery beat`."""

from typing import Any

from celery.beat import Scheduler
from django.conf import settings

from sitekit.jobs.sweeper import sweep_and_carry_on


class Sweeper(Scheduler):
    """A scheduler that runs the sweep in its own process.

    A sweep sent as a task could wait in a backlog.
    """

    def tick(self, *args: Any, **kwargs: Any) -> float:
        sweep_and_carry_on()
        return settings.JOB_SWEEP_SECONDS
