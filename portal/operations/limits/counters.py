"""The counters behind the rate limits, which count a client's uses in fixed windows of time.

A process counts in memory, and adds to the shared row once for each hundredth of the limit. So an
ordinary request costs no query, and each process can let a client pass the limit by 1 % at most.
"""

import hashlib
import math
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime

from django.conf import settings
from django.db import Error, transaction
from django.db.models import F

from portal.operations.models import Tally

SHARES_IN_A_LIMIT = 100
MOST_CLIENTS_IN_MEMORY = 100_000


@dataclass
class _Count:
    total: int = 0
    """The uses counted by all processes, as far as this one knows."""
    unshared: int = 0


class Limit:
    def __init__(self, name: str, window_s: int) -> None:
        self.name, self.window_s = name, window_s
        self._lock = threading.Lock()
        self._window_end = 0
        self._counts: dict[str, _Count] = {}

    @property
    def most(self) -> int:
        return settings.RATE_LIMITS[self.name]

    def spend(self, client: str) -> int:
        """Count one use. Return 0 if it is allowed, and otherwise the seconds to wait."""
        if not self.most:
            return 0
        with self._lock:
            count = self._count_of(client)
            if count.total >= self.most:
                return self._wait_s()
            count.total += 1
            count.unshared += 1
            if count.unshared < self.most // SHARES_IN_A_LIMIT:
                return 0
            uses, count.unshared = count.unshared, 0
        shared = self._share(client, uses)
        with self._lock:
            count.total = max(count.total, shared)
        return self._wait_s() if shared > self.most else 0

    def wait_s(self, client: str) -> int:
        """Return the seconds to wait, or 0, as the database has it, without counting a use."""
        used_up = self.most and Tally.objects.filter(key=self._key(client), count__gte=self.most)
        return self._wait_s() if used_up else 0

    def record(self, client: str) -> None:
        """Count one use straight in the database, where `wait_s` looks."""
        if self.most:
            self._share(client, 1)

    def forget(self, client: str) -> None:
        if self.most:
            Tally.objects.filter(key=self._key(client)).delete()

    def _count_of(self, client: str) -> _Count:
        if self._window_end != self._end() or len(self._counts) > MOST_CLIENTS_IN_MEMORY:
            self._window_end, self._counts = self._end(), {}
        return self._counts.setdefault(self._key(client), _Count())

    def _share(self, client: str, uses: int) -> int:
        """Add `uses` to the shared row, and return the total of all processes.

        Return 0 on a database error, so that pages can still be read when the disk is full.
        """
        key, expires_at = self._key(client), datetime.fromtimestamp(self._end(), UTC)
        with suppress(Error), transaction.atomic():
            Tally.objects.bulk_create([Tally(key, 0, expires_at)], ignore_conflicts=True)
            Tally.objects.filter(key=key).update(count=F("count") + uses)
            return Tally.objects.get(key=key).count
        return 0

    def _key(self, client: str) -> str:
        text = f"{self.name} {self._end()} {client}"
        return hashlib.sha256(text.encode(errors="replace")).hexdigest()

    def _end(self) -> int:
        return (int(time.time()) // self.window_s + 1) * self.window_s

    def _wait_s(self) -> int:
        return max(1, math.ceil(self._end() - time.time()))
