"""A load test of fifty concurrent clients, each calling as fast as it is answered."""

import itertools
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import requests

from benchmarks.campaigns import PLAN, plan_campaign
from benchmarks.harness import report
from benchmarks.load.clients import Caller, Headers, sign_in
from benchmarks.load.sites import call_in, embedded_in, scratch_folder
from tests.support.deployment import Deployment
from tests.support.rounds import table
from tests.support.servers import Site, eventually, own_database

SECONDS = 60
LABS, CLIENTS_A_LAB, COORDINATORS, SAMPLES = 9, 5, 5, 4
LONGEST_BACKLOG_S = 300
SPECTRA = "/api/v1/campaigns/crowd/spectra/"
COMPARISON = "/api/v1/campaigns/crowd/comparison/"


def crowd_embedded() -> None:
    """50 clients upload and read for a minute, on `sunconic serve`."""
    with scratch_folder() as folder:
        people = call_in(embedded_in(folder), invite)
        with Site(folder) as site:
            _run(partial(Caller, site.url), people, folder)


def crowd_scaled() -> None:
    """50 clients upload and read for a minute, on the processes of `deploy/compose.yaml`."""
    with scratch_folder() as folder, own_database() as url, Deployment(folder, url) as site:
        site.up()
        people = call_in(site.environment, invite)
        _run(partial(Caller, site.url, certificate=site.certificate), people, folder)


def invite() -> list[Headers]:
    """Create the campaign, and return headers for its coordinator, then a member of each lab."""
    plan_campaign("crowd", LABS, SAMPLES)
    return [sign_in(), *(sign_in(f"lab-{number}@example.org") for number in range(LABS))]


class Crowd:
    def __init__(self) -> None:
        self.ends_at = time.monotonic() + SECONDS
        self.numbers = itertools.count()
        self.levels: dict[str, float] = {}
        """The reflectance level of each acknowledged upload, keyed by spectrum id."""
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.errors: list[str] = []

    def keep_calling(self, act: Callable[[Caller], None], caller: Caller) -> None:
        while time.monotonic() < self.ends_at:
            try:
                act(caller)
            except requests.RequestException as error:
                self.errors.append(str(error))

    def as_lab(self, lab: Caller) -> None:
        """Upload a flat spectrum, then read it, the list of spectra and the progress page.

        Each upload has its own level, which tells which upload a result belongs to.
        """
        number = next(self.numbers)
        level, (quantity, deg, mrad) = 0.9 + number / 1e6, PLAN[number // SAMPLES % len(PLAN)]
        setting = {"quantity": quantity, "incidence_deg": deg, "acceptance_mrad": mrad}
        send = partial(lab.upload, "crowd", table(level), sample=f"s{number % SAMPLES}", **setting)
        key = self._timed("upload", send)
        self.levels[key] = level
        self._read(lab, f"/api/v1/spectra/{key}/", SPECTRA, "/campaigns/crowd/progress/")

    def as_coordinator(self, coordinator: Caller) -> None:
        self._read(coordinator, "/campaigns/crowd/comparison/", "/campaigns/crowd/spectra/", "/")

    def _read(self, caller: Caller, *paths: str) -> None:
        for path in paths:
            self._timed("read", partial(caller.get, path))

    def _timed(self, kind: str, call: Callable[[], Any]) -> Any:
        started = time.perf_counter()
        answer = call()
        self.seconds[kind].append(time.perf_counter() - started)
        return answer


def _run(caller: Callable[[Headers], Caller], people: list[Headers], folder: Path) -> None:
    coordinator, *labs = people
    crowd = Crowd()
    acts = [crowd.as_coordinator] * COORDINATORS + [crowd.as_lab] * LABS * CLIENTS_A_LAB
    callers = map(caller, [coordinator] * COORDINATORS + labs * CLIENTS_A_LAB)
    with ThreadPoolExecutor(len(acts)) as clients:
        list(clients.map(crowd.keep_calling, acts, callers))
    for kind, seconds in crowd.seconds.items():
        report(f"{kind}s", len(seconds))
        report(f"median {kind}, seconds", float(np.median(seconds)))
        report(f"slowest {kind}, seconds", max(seconds))

    ended, checker = time.monotonic(), caller(coordinator)
    with suppress(AssertionError):  # results unfinished at the timeout count as lost
        eventually(lambda: checker.get(COMPARISON).json()["up_to_date"], LONGEST_BACKLOG_S)
    report("seconds until every result is there", time.monotonic() - ended)
    report("failed requests", len(crowd.errors), at_most=0)
    for error, times in Counter(crowd.errors).most_common(3):
        print(f"    {times} times: {error}")
    logged = sum(log.read_text().count("Traceback") for log in folder.glob("*.log"))
    report("errors in the logs", logged, at_most=0)
    report("uploads lost, doubled or wrong", _mismatches(checker, crowd.levels), at_most=0)


def _mismatches(coordinator: Caller, levels: dict[str, float]) -> int:
    """Return the number of uploads that were lost, doubled or given a wrong value.

    Each must be listed once with its own value, and be a replicate in the comparison.
    """
    listed: list[dict[str, Any]] = []
    for number in itertools.count(1):
        page = coordinator.get(f"{SPECTRA}?page_size=1000&page={number}").json()
        listed += page["results"]
        if not page["next"]:
            break
    right = {
        s["id"] for s in listed if abs((s["solar_weighted"] or 0) - levels.get(s["id"], 2)) < 1e-9
    }
    scores = (lab for cell in coordinator.get(COMPARISON).json()["cells"] for lab in cell["labs"])
    compared = Counter(round(v, 8) for lab in scores for v in lab["replicates"] or [lab["value"]])
    whole = sum(compared[round(levels[key], 8)] == 1 for key in right)
    return max(len(levels), len(listed)) - whole
