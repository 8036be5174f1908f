import pytest

from computations.results import spectrum_summaries
from spectra.models import Spectrum
from tests.support.rounds import run_jobs, table


@pytest.mark.parametrize("most_ids", [0, 1000], ids=["by entry", "by id"])
def test_a_spectrum_is_told_of_a_twin_that_was_not_asked_about(rr, monkeypatch, most_ids):
    monkeypatch.setattr(spectrum_summaries, "_MOST_IDS", most_ids)
    alpha, beta = rr.labs
    alpha.upload(table(0.93), name="first.csv")
    alpha.upload(table(0.93), name="again.csv", sample="polymer")
    beta.upload(table(0.93), name="by chance.csv")
    run_jobs()

    asked = Spectrum.objects.filter(sample__code="glass").order_by("created_at")
    own, other = spectrum_summaries.summaries_of(rr.campaign, asked)
    assert own.weighted.value == other.weighted.value == pytest.approx(0.93)
    assert "exactly those of again.csv" in own.checks[-1].text
    assert [each.cause for each in own.checks] == ["flat", "same_numbers"]
    assert [each.cause for each in other.checks] == ["flat"]
