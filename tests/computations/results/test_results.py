import numpy as np
import pytest
from django.core.management import call_command

from computations.results import reductions
from computations.results.models import Reduction, Result
from labs.enrolment import add_entry
from labs.models import Campaign
from labs.signals import setup_changed
from sunconic.errors import InputError
from tests.support.rounds import run_jobs, scattered, table


@pytest.fixture
def lab(rr):
    return rr.labs[0]


def current_values():
    run_jobs()
    return list(Result.objects.filter(reduction__is_current=True).values_list("value", flat=True))


def test_a_spectrum_is_pending_and_then_weighted_by_both_rules(lab):
    uploaded = lab.upload(table(0.9))
    assert (uploaded.json()["status"], uploaded.json()["solar_weighted"]) == ("pending", None)
    result = lab.result_of(uploaded)
    assert result["status"] == "done"
    assert result["solar_weighted_by_rule"] == pytest.approx({"native": 0.9, "5nm": 0.9})


@pytest.mark.parametrize("conic_first", [True, False])
def test_the_fit_comes_whichever_spectrum_came_first(lab, conic_first):
    if not conic_first:
        lab.result_of(lab.upload(table(0.95)))
    conic = lab.upload_conic(table(scattered(0.95, sigma_nm=12)))
    if conic_first:
        assert lab.result_of(conic)["fits"] == []
        lab.upload(table(0.95))
    assert lab.result_of(conic)["fits"][0]["sigma_nm"] == pytest.approx(12, rel=0.005)


def test_a_new_revision_recomputes_what_depends_on_it(lab):
    wrong = lab.upload(table(0.99)).json()["id"]
    conic = lab.upload_conic(table(scattered(0.95, sigma_nm=12)))
    assert lab.result_of(conic)["fits"][0]["verdict"] == "poor"
    lab.upload(table(0.95), replaces=wrong)
    assert lab.result_of(conic)["fits"][0]["sigma_nm"] == pytest.approx(12, rel=0.005)


def test_a_revision_under_another_sample_leaves_the_first(lab):
    misfiled = lab.result_of(lab.upload(table(0.9)))
    lab.upload(table(0.9), sample="polymer", replaces=misfiled["id"])
    run_jobs()
    assert Result.objects.get(reduction__is_current=True).reduction.sample.code == "polymer"


def test_s_and_p_count_only_together(lab):
    lab.upload_conic(table(0.94), polarisation="s")
    assert current_values() == []
    lab.upload_conic(table(0.90), polarisation="p")
    assert current_values() == pytest.approx([0.92])


def test_a_spectrum_off_the_plan_is_weighted_but_not_compared(lab):
    result = lab.result_of(lab.upload_conic(table(0.9), incidence_deg=45))
    assert (result["solar_weighted"], result["condition"]) == (pytest.approx(0.9), None)
    assert current_values() == []


def test_a_few_wavelengths_are_never_weighted_directly(lab):
    result = lab.result_of(lab.upload_conic(table(0.9, [450, 550, 650])))
    assert (result["status"], result["solar_weighted"]) == ("done", None)


def test_a_change_of_method_recomputes(rr, lab):
    wavelength_nm = np.arange(300, 2501, 20)
    uploaded = lab.upload(table(np.where(wavelength_nm < 400, 0.1, 0.9), wavelength_nm))
    assert lab.result_of(uploaded)["solar_weighted"] < 0.89
    Campaign.objects.update(range_start_nm=400)
    setup_changed.send(Campaign, campaign=rr.campaign)
    assert lab.result_of(uploaded)["solar_weighted"] == pytest.approx(0.9)
    assert current_values() == pytest.approx([0.9])


def test_unchanged_input_is_not_reduced_again(rr, lab):
    lab.result_of(lab.upload(table(0.9)))
    before = Reduction.objects.get().id
    setup_changed.send(Campaign, campaign=rr.campaign)
    run_jobs()
    assert Reduction.objects.get().id == before


def test_results_of_an_older_method_version_are_made_again(lab):
    lab.result_of(lab.upload(table(0.9)))
    Reduction.objects.update(method_version=0, input_digest="older")
    Result.objects.update(value=0.5)
    call_command("recompute")
    assert current_values() == pytest.approx([0.9])


def test_a_second_entry_puts_the_same_spectra_through_its_model(lab):
    lab.upload(table(0.95))
    lab.upload_conic(table(scattered(0.95, sigma_nm=12)))
    modelled = add_entry(lab.participation, "Model", model="tis_e", spectra_from=lab.entry)
    run_jobs()
    results = Result.objects.filter(reduction__is_current=True, incidence_deg=60)
    assert [(r.reduction.entry, r.origin) for r in results] == [(modelled, "modelled")]


def test_a_failed_job_says_why(lab, monkeypatch):
    def refuse(*_, **__):
        raise InputError("the sun has gone out")

    monkeypatch.setattr(reductions, "reduce_sample", refuse)
    result = lab.result_of(lab.upload(table(0.9)))
    assert (result["status"], result["error"]) == ("failed", "the sun has gone out")
    assert "sun has gone out" in lab.browser.get(f"/spectra/{result['id']}/").text
