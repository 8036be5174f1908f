"""Response times for a single user of an otherwise idle embedded site."""

import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from http.client import HTTPConnection
from statistics import median

import numpy as np

from benchmarks.harness import in_turns, report
from benchmarks.load.clients import WAVELENGTH_NM, Caller
from benchmarks.load.sites import scratch_folder
from tests.support.rounds import scattered, table
from tests.support.servers import Site, eventually

FIELD = "field-reflectance/?collector=eurotrough&latitude=37&longitude=-2"
SETTINGS = [(10, 12.3), (10, 15), (30, 15), (60, 15)]


def start() -> None:
    """From `sunconic serve --demo` on an empty folder to a healthy site."""
    started = time.perf_counter()
    with _demo() as site:
        Caller(site.url, {}).get("/healthz")
        report("seconds", time.perf_counter() - started, at_most=30)


def upload() -> None:
    """From sending a file to reading its solar-weighted value and its fit."""
    noise = np.random.default_rng(0).normal
    with _demo() as site:
        lab, coordinator = (_caller(site, role) for role in ("lab_a", "coordinator"))

        def seconds(level: np.ndarray, **fields: object) -> float:
            content = table(level + noise(0, 0.001, level.size), WAVELENGTH_NM)
            coordinator.get("/api/v1/campaigns/demo-open/comparison/")  # it waits for the workers
            started = time.perf_counter()
            path = f"/api/v1/spectra/{lab.upload('demo-open', content, **fields)}/"
            shown = eventually(lambda: (s := lab.get(path).json())["status"] != "pending" and s)
            assert shown["solar_weighted"]
            assert shown["fits"] or fields["quantity"] == "hemispherical"
            return time.perf_counter() - started

        times = []
        for sample in ("glass", "aluminium"):
            flat = np.full(WAVELENGTH_NM.size, 0.95)
            times.append(seconds(flat, sample=sample, quantity="hemispherical", incidence_deg=8))
            for deg, mrad in 3 * SETTINGS:
                setting = {"incidence_deg": deg, "acceptance_mrad": mrad}
                conic = scattered(0.95, 8, deg, WAVELENGTH_NM)
                times.append(seconds(conic, sample=sample, quantity="sun_conic", **setting))
    report(f"median of {len(times)} uploads, seconds", median(times), at_most=0.5)
    report("the slowest, seconds", max(times))


def cached() -> None:
    """A repeated field-reflectance request, against an empty view of the same server."""
    with (
        _demo(DJANGO_SETTINGS_MODULE="benchmarks.load.settings") as site,
        closing(HTTPConnection(site.url.removeprefix("http://"))) as connection,
    ):
        # With `requests`, the client's own time would flatter the ratio.
        def get(path: str) -> None:
            connection.request("GET", path)
            answer = connection.getresponse()
            assert answer.read()
            assert answer.status == 200, answer.status

        paths = f"/api/v1/materials/demo-published-glass/{FIELD}", "/empty/"
        works: list[Callable[[], object]] = [partial(get, path) for path in paths]
        cached_s, empty_s = in_turns(*works, rounds=1000, clock=time.perf_counter, pick=median)
    report("milliseconds", 1000 * cached_s)
    report("in empty views", cached_s / empty_s, at_most=2)


@contextmanager
def _demo(**settings: str) -> Iterator[Site]:
    with scratch_folder() as folder, Site(folder, "--demo", **settings) as site:
        yield site


def _caller(site: Site, role: str) -> Caller:
    return Caller(site.url, {"Authorization": f"Token {site.accounts[role]['token']}"})
