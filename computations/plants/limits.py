"""How much work and room visitors can take up, with or without an account."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta

from rest_framework.exceptions import Throttled

MB = 1_000_000


@dataclass(frozen=True)
class Allowance:
    queued_distributions: int
    """No new one is taken while the whole site has this many waiting."""
    file_bytes: int
    files: int
    total_bytes: int


# All visitors without an account share one allowance, so they cannot crowd out those with one.
ANONYMOUS = Allowance(queued_distributions=8, file_bytes=10 * MB, files=500, total_bytes=200 * MB)
ACCOUNT = Allowance(queued_distributions=24, file_bytes=25 * MB, files=100, total_bytes=100 * MB)
ANONYMOUS_FILE_LIFETIME = timedelta(days=7)
SITES_OF_AN_ACCOUNT = 200
REFERENCE_FIELDS_OF_A_CAMPAIGN = 8

CACHE_ROWS = 2000
CACHE_BYTES = 200 * MB

# Of one process's web threads, only so many may wait for a job, and so many work on a file.
waiting_threads = threading.BoundedSemaphore(3)
working_threads = threading.BoundedSemaphore(3)


class Busy(Throttled):
    """A 429 with Retry-After."""

    def __init__(self, reason: str, retry_after_s: int = 5) -> None:
        super().__init__(detail=reason)
        self.wait = self.retry_after_s = retry_after_s


@contextmanager
def place_among(threads: threading.BoundedSemaphore) -> Iterator[bool]:
    """Whether a place was free. It never queues, as that would hold a thread too."""
    has_place = threads.acquire(blocking=False)
    try:
        yield has_place
    finally:
        if has_place:
            threads.release()


@contextmanager
def turn_to_work() -> Iterator[None]:
    """For work in a request that grows with the size of a file."""
    with place_among(working_threads) as has_place:
        if not has_place:
            raise Busy("The site is busy with other files. Try again in a few seconds.")
        yield
