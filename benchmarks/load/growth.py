"""Response times of lists and comparison pages as a site's database grows tenfold.

Half the spectra are in published campaigns of one size, whose number grows. The other half are in
one open campaign, which itself grows. The same coordinator and labs take part in all, and a
material is in five campaigns.
"""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack, nullcontext
from functools import partial
from statistics import median

from django.db import connection

from benchmarks import campaigns
from benchmarks.harness import in_turns, report
from benchmarks.load.clients import Caller, Headers, sign_in
from benchmarks.load.sites import call_in, embedded_in, scratch_folder
from labs.models import Campaign, State
from publications.catalogue.listing import list_samples
from spectra.models import Spectrum
from tests.support.servers import Site, own_database

SIZES = 10_000, 100_000
STEP = 2000
"""The number of spectra added by one more published campaign and one more lab in the open one."""
ROUNDS = 15

Pages = dict[str, tuple[Headers, str]]
"""The request headers and path of each page to time, keyed by the page's name."""


def growth_sqlite() -> None:
    """Each page's time with 100,000 spectra in SQLite, over its time with 10,000."""
    _compare(lambda: nullcontext(""))


def growth_postgresql() -> None:
    """Each page's time with 100,000 spectra in PostgreSQL, over its time with 10,000."""
    _compare(own_database)


def _compare(database: Callable[[], AbstractContextManager[str]]) -> None:
    with ExitStack() as stack:
        sites = []
        for size in SIZES:
            folder, url = stack.enter_context(scratch_folder()), stack.enter_context(database())
            pages = call_in({**embedded_in(folder), "DATABASE_URL": url}, fill, size)
            sites.append((stack.enter_context(Site(folder, DATABASE_URL=url)).url, pages))
        for name in pages:
            gets = [partial(Caller(url, of[name][0]).get, of[name][1]) for url, of in sites]
            small, large = in_turns(*gets, rounds=ROUNDS, clock=time.perf_counter, pick=median)
            report(
                f"{name} ({1000 * small:.0f} to {1000 * large:.0f} ms)", large / small, at_most=2
            )


def fill(spectra: int) -> Pages:
    """Fill the database with this many spectra, and return the pages to time."""
    for number in range(spectra // STEP):
        usual = _measured(f"usual-{number}", labs=10, samples=5, replicates=2, maker=number // 5)
        _publish(usual)
    growing = _measured("growing", labs=spectra // STEP, samples=20, replicates=5, maker=spectra)
    assert Spectrum.objects.count() == spectra
    if connection.vendor == "postgresql":
        connection.cursor().execute("VACUUM ANALYZE")  # as autovacuum would, within a minute

    coordinator, lab = sign_in(), sign_in("lab-0@example.org")
    own = Spectrum.objects.filter(entry=campaigns.entries_of(growing)[0])[0]
    lists = {
        "spectra": f"/campaigns/{usual.slug}/spectra/",
        "spectra, API": f"/api/v1/campaigns/{usual.slug}/spectra/",
        "spectra of the growing campaign": "/campaigns/growing/spectra/",
        "spectra of the growing campaign, API": "/api/v1/campaigns/growing/spectra/",
        "one spectrum, API": f"/api/v1/spectra/{own.id}/",
        "progress": f"/campaigns/{usual.slug}/progress/",
        "campaigns": "/",
    }
    shown = lists | campaigns.comparison_paths(usual)
    return {
        **{f"coordinator: {name}": (coordinator, path) for name, path in shown.items()},
        **{f"lab: {name}": (lab, path) for name, path in shown.items()},
        "visitor: materials": ({}, "/materials/"),
        "visitor: 25 materials, API": ({}, "/api/v1/materials/?page_size=25"),
    }


def _measured(slug: str, labs: int, samples: int, replicates: int, maker: int) -> Campaign:
    campaign = campaigns.plan_campaign(slug, labs, samples, maker=maker)
    campaigns.add_results(campaign, replicates)
    campaigns.add_spectra(campaign)
    return campaign


def _publish(campaign: Campaign) -> None:
    """Publish the campaign without making its files, which no list or comparison reads."""
    campaigns.run_evaluation(campaign)
    campaign.state = State.PUBLISHED
    campaign.save()
    evaluation, by = campaign.evaluations.get(), campaign.coordinators.get()
    list_samples(campaign.publications.create(version=1, evaluation=evaluation, published_by=by))
