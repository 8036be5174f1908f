"""Throughput of one Celery worker and of two, on a backlog of fits."""

import sys
import time
from contextlib import ExitStack
from pathlib import Path

import redis
from django.db import transaction

from benchmarks.campaigns import entries_of, plan_campaign
from benchmarks.harness import report
from benchmarks.load.sites import call_in, embedded_in, scratch_folder
from computations.results.models import Fit
from sitekit.jobs.models import Job, Status
from spectra.description import Description
from spectra.files import File
from spectra.readings import read_reflectance
from spectra.uploads import store_spectrum
from sunconic.simulation import simulate_round_robin
from tests.support.rounds import table
from tests.support.servers import Process, eventually, own_database, own_redis

LABS, SAMPLES = 12, 4
WARMING_JOBS = 4
LONGEST_WAIT_S = 300
WORKER = "-m celery --quiet --app portal.celery worker --queues quick --concurrency 1"


def workers() -> None:
    """How much faster two workers are than one, on PostgreSQL and Redis."""
    with scratch_folder() as folder, own_database() as url, own_redis(folder) as broker:
        site = {**embedded_in(folder), "DATABASE_URL": url, "REDIS_URL": broker.url}
        one, two = (_fits_a_second(count, site, folder) for count in (1, 2))
    report("fits a second by one worker", one)
    report("two workers, times as fast", two / one, at_least=1.6)


def _fits_a_second(count: int, site: dict[str, str], folder: Path) -> float:
    with ExitStack() as stack, redis.Redis.from_url(site["REDIS_URL"]) as broker:
        eventually(lambda: not _listening(broker))
        for number in range(count):
            command = [sys.executable, *WORKER.split(), "--hostname", f"worker-{number}"]
            log = folder / f"worker-{number}.log"
            stack.enter_context(Process(command, log, OPENBLAS_NUM_THREADS=1, **site))
        eventually(lambda: _listening(broker) == count)
        return call_in(site, work_off_backlog, f"for-{count}")


def _listening(broker: redis.Redis) -> int:
    return int(broker.info("clients")["blocked_clients"])


def work_off_backlog(slug: str) -> float:
    """Queue a backlog of reductions, wait for the workers, and return the fits per second.

    Each job fits 18 settings of one sample. All are queued at once, by one commit.
    """
    campaign = plan_campaign(slug, LABS, SAMPLES)
    weighting = campaign.weighting
    sent = [s for s in simulate_round_robin(0) if s.lab == "A" and s.polarisation != "p"]
    codes = list(dict.fromkeys(spectrum.sample for spectrum in sent))
    readings = [
        read_reflectance(File("s.csv", table(s.value, s.wavelength_nm)), weighting) for s in sent
    ]
    with transaction.atomic():
        for entry in entries_of(campaign):
            member = entry.participation.lab.members.get()
            for each, reading in zip(sent, readings, strict=True):
                setting = each.quantity, each.incidence_deg, each.acceptance_mrad
                store_spectrum(
                    entry, member, reading, Description(f"s{codes.index(each.sample)}", *setting)
                )
    jobs = Job.objects.filter(group=campaign.id, kind="reduce")
    for _ in range(LONGEST_WAIT_S):
        if not jobs.unfinished().exists():
            break
        time.sleep(1)  # poll seldom, to leave both cores to the workers
    assert not jobs.exclude(status=Status.DONE).exists()
    ends = sorted(job.finished_at for job in jobs if job.finished_at)[WARMING_JOBS - 1 :]
    fits_a_job = Fit.objects.filter(reduction__sample__campaign=campaign).count() / jobs.count()
    return fits_a_job * (len(ends) - 1) / (ends[-1] - ends[0]).total_seconds()
