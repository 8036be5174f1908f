import numpy as np
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support.rounds import run_jobs, table


def test_the_consistent_majority_gives_the_assigned_value(four_labs):
    (cell,) = four_labs.comparison().json()["cells"]
    assert cell["assigned_value"] == pytest.approx(0.941)
    assert cell["standard_uncertainty"] == pytest.approx(0.0035 / np.sqrt(3))
    signals = {lab["name"]: (lab["deviation"], lab["signal"]) for lab in cell["labs"]}
    assert signals["Lab delta"] == (pytest.approx(0.049), "action")
    assert signals["Lab alpha"] == (pytest.approx(-0.001), "none")


def test_a_partial_range_is_scored_but_stays_out_of_the_consensus(four_labs):
    four_labs.add_labs("epsilon")
    four_labs.labs[-1].upload(table(0.944, np.arange(400, 2501, 20)))
    (cell,) = four_labs.comparison().json()["cells"]
    (late,) = (lab for lab in cell["labs"] if lab["partial"])
    assert cell["assigned_value"] == pytest.approx(0.941)
    assert (late["in_consensus"], late["deviation"]) == (False, pytest.approx(0.003))


def test_more_labs_and_spectra_need_no_more_queries(rr):
    key = rr.campaign.conditions.get(quantity="hemispherical").id
    code = rr.labs[0].entry.code
    pages = [
        *("spectra/", "comparison/", "comparison/patterns/", f"comparison/labs/{code}/"),
        *("comparison/samples/glass/", f"comparison/samples/glass/{key}/"),
        *("comparison/materials/glass/", "review/", f"review/results/glass/{key}/{code}/"),
    ]
    routes = ["spectra/", "comparison/"]
    paths = [f"/campaigns/rr/{end}" for end in pages] + [
        f"/api/v1/campaigns/rr/{end}" for end in routes
    ]

    def queries():
        for lab in rr.labs:
            lab.upload(table(0.94))
            lab.upload_conic(table(0.93))
        run_jobs()
        with CaptureQueriesContext(connection) as captured:
            assert {rr.coordinator.browser.get(path).status_code for path in paths} == {200}
        return len(captured)

    few = queries()
    rr.add_labs("gamma", "delta", "epsilon")
    assert queries() == few
