import pytest

from tests.computations.comparisons.test_review import exclude
from tests.computations.results.pages import report
from tests.support.rounds import run_jobs

CONIC = {"quantity": "sun_conic", "incidence_deg": 10, "acceptance_mrad": 15}
USUAL = {"uncertainty": 0.007, "coverage_factor": 2}


def groups(person):
    run_jobs()
    found = person.browser.get("/campaigns/rr/review/").context["groups"]
    return [(group.entry.name, group.cause.title, len(group.rows)) for group in found]


@pytest.fixture
def offset(rr):
    """Delta's hemispherical values are 3 %-p high, and one sun-conic value of gamma's is low."""
    rr.add_labs("gamma", "delta")
    for lab, level in zip(rr.labs, (0.940, 0.942, 0.941, 0.971), strict=True):
        for sample in ("glass", "polymer"):
            report(lab, level, sample=sample, **USUAL)
    for lab, level in zip(rr.labs, (0.92, 0.92, 0.9085, 0.92), strict=True):
        report(lab, level, **CONIC, **USUAL)
    rr.close()
    return rr


def test_the_signals_that_a_finding_explains_are_one_group(offset):
    explained = ("Lab delta", "Offset across samples", 2)
    other = ("Lab gamma", "Signals that no finding explains", 1)
    assert groups(offset.coordinator) == [explained, other]
    assert groups(offset.labs[2]) == [other]
    assert groups(offset.labs[0]) == []


def test_an_excluded_result_leaves_its_group_and_comes_last(offset):
    exclude(offset, offset.labs[3])
    assert groups(offset.coordinator)[-1] == ("Lab delta", "Excluded", 1)


def test_the_signals_from_one_questioned_uncertainty_are_one_group(rr):
    rr.use_consensus("majority")
    rr.add_labs("gamma", "delta")
    for sample, slip in (("glass", 0.00007), ("polymer", 0.00008)):
        for lab in rr.labs[:3]:
            report(lab, 0.94, sample=sample, uncertainty=0.001, coverage_factor=2)
        report(rr.labs[3], 0.942, sample=sample, uncertainty=slip, coverage_factor=2)
    rr.close()
    assert groups(rr.coordinator) == [("Lab delta", "Unusually small uncertainty", 2)]
    page = rr.coordinator.browser.get("/campaigns/rr/review/").text
    assert page.count("is far below the usual") == 1
    assert "2 reported values" in page
