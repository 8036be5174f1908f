"""How the evaluation and its pages grow with a campaign."""

from functools import partial

from benchmarks.harness import best_seconds, main, report, set_up_django

set_up_django()

# ruff: noqa: E402 (models can be imported only once Django is set up)
import numpy as np
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks.campaigns import add_results, comparison_paths, plan_campaign, run_evaluation
from labs.models import Campaign

LARGE = 30, 20, 10
"""Labs, samples and conditions."""
TENTHS = (10, 10, 6), (3, 20, 10), (30, 2, 10)


def job() -> None:
    """The job that follows an upload: reading results, comparing, diagnosing and storing."""
    call_command("upgrade", verbosity=0)
    seconds, queries = {}, {}
    for size in (*TENTHS, LARGE):
        campaign = plan_campaign("size-{}-{}-{}".format(*size), *size)
        add_results(campaign, replicates=3)
        campaign.state = "review"
        campaign.save()
        seconds[size] = best_seconds(partial(run_evaluation, campaign), repeats=3)
        queries[size] = np.array(_queries_by_page(campaign))
    report("{} labs, {} samples, {} conditions, seconds".format(*LARGE), seconds[LARGE])
    for size in TENTHS:
        against = "over {} labs, {} samples, {} conditions".format(*size)
        report(against, seconds[LARGE] / seconds[size], at_most=12)
    more = max(int((queries[LARGE] - queries[size]).max()) for size in TENTHS)
    report("further queries of the large campaign, on the worst page", more, at_most=0)


def _queries_by_page(campaign: Campaign) -> list[int]:
    browser, counts = Client(headers={"host": "localhost"}), []
    browser.force_login(campaign.coordinators.get())
    for path in comparison_paths(campaign).values():
        with CaptureQueriesContext(connection) as captured:
            assert browser.get(path).status_code == 200, path
        counts.append(len(captured))
    return counts


if __name__ == "__main__":
    main(job)
