"""Limits on the work and storage that visitors can take up, with or without an account."""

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
    """The length of the site-wide queue at which a new distribution is refused."""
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

# How many of one process's web threads may wait for a job, and how many may work on a file.
waiting_threads = threading.BoundedSemaphore(3)
working_threads = threading.BoundedSemaphore(3)


class Busy(Throttled):
    """The site is too busy for the request. The API answers 429 with Retry-After."""

    def __init__(self, reason: str, retry_after_s: int = 5) -> None:
        super().__init__(detail=reason)
        self.wait = self.retry_after_s = retry_after_s


@contextmanager
def place_among(threads: threading.BoundedSemaphore) -> Iterator[bool]:
    """Hold the semaphore if it is free, and yield whether it was.

    It never blocks, since waiting would tie up a thread too.
    """
    has_place = threads.acquire(blocking=False)
    try:
        yield has_place
    finally:
        if has_place:
            threads.release()


@contextmanager
def turn_to_work() -> Iterator[None]:
    """Hold one of the `working_threads`, or raise Busy if none is free.

    Use it around work in a request that grows with the size of a file.
    """
    with place_among(working_threads) as has_place:
        if not has_place:
            raise Busy("The site is busy with other files. Try again in a few seconds.")
        yield
