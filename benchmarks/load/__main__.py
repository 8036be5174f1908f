"""Real servers on spare loopback ports, each with a throw-away database.

The scaled site needs redis-server, caddy, and a PostgreSQL server named by SUNCONIC_TEST_POSTGRES.
"""

import pytest

from benchmarks.harness import main, set_up_django

set_up_django()

# ruff: noqa: E402 (models can be imported only once Django is set up)
from benchmarks.load.crowd import crowd_embedded, crowd_scaled
from benchmarks.load.growth import growth_postgresql, growth_sqlite
from benchmarks.load.idle import cached, start, upload
from benchmarks.load.workers import workers

try:
    main(
        start,
        upload,
        cached,
        growth_sqlite,
        growth_postgresql,
        crowd_embedded,
        crowd_scaled,
        workers,
    )
except (pytest.skip.Exception, pytest.fail.Exception) as missing:  # raised by tests.support
    raise SystemExit(f"Cannot go on: {missing}") from None
