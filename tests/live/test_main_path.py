import sys

import pytest

from tests.live.main_path import check_main_path
from tests.support.servers import Process, Site, own_database, own_redis

pytestmark = pytest.mark.slow


def test_real_spectra_go_through_the_embedded_site(reference_data, demo):
    check_main_path(demo, reference_data)


def test_real_spectra_go_through_postgresql_and_a_separate_worker(reference_data, tmp_path):
    worker = [sys.executable, "-m", "celery", "-A", "portal.celery", "worker", "--concurrency", 2]
    with own_database() as database, own_redis(tmp_path) as redis:
        scaled = {"DATABASE_URL": database, "REDIS_URL": redis.url, "SUNCONIC_SECRET_KEY": "test"}
        with (
            Process([*worker, "--loglevel", "info"], tmp_path / "worker.log", **scaled) as celery,
            Site(tmp_path, "--demo", "--no-worker", **scaled) as site,
        ):
            check_main_path(site, reference_data)
            assert "Task jobs.run" in celery.output
        assert not (site.data / "sunconic.db").exists()
