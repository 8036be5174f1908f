import numpy as np
import pytest

from computations.comparisons.visibility import shown_in_public, shown_to_lab
from labs.enrolment import add_entry, enrol
from labs.models import Campaign, Participation
from tests.computations.comparisons.paths import cell_page, result_page
from tests.support.rounds import WAVELENGTH_NM, Round, run_jobs, scattered, table
from tests.support.snapshots import built_once


@pytest.fixture
@built_once
def stepped(rr):
    """Delta's spectrum jumps by 2 %-p at 860 nm."""
    rr.add_labs("gamma", "delta")
    nm = np.arange(300.0, 2501, 5)
    for lab, step in zip(rr.labs, (0, 0, 0, 0.02), strict=True):
        lab.upload(table(0.93 + step * (nm > 860), nm), name="marked-name.csv")
    return rr


def consent(*labs):
    Participation.objects.filter(lab__in=[each.lab for each in labs]).update(shares_spectra=True)


def test_the_public_sees_codes_and_a_lab_sees_its_own_name(stepped):
    alpha, publication = stepped.labs[0], stepped.publish()
    public = shown_in_public(publication)
    (cell,) = public.cells()
    assert {entry.name for entry in public.entries().values()} == {None}
    assert not any(score.spectrum_ids or score.bands for score in cell.scores)
    assert public.curves(cell) == []

    own = shown_to_lab(publication, alpha.participation)
    assert {entry.name for entry in own.entries().values()} == {None, "Lab alpha"}
    assert [score.entry.code for score, *_ in own.curves(own.cells()[0])] == [alpha.entry.code]


def test_a_spectral_finding_needs_the_consent_of_its_lab(stepped):
    alpha, *_, delta = stepped.labs
    stepped.close()

    def sees_step(person):
        findings = stepped.comparison(person).json()["findings"]
        return (delta.entry.code, "detector_step") in [(f["code"], f["kind"]) for f in findings]

    assert [sees_step(each) for each in (stepped.coordinator, delta, alpha)] == [True, True, False]
    consent(delta)
    assert sees_step(alpha)


def test_the_consensus_spectrum_needs_the_consent_of_every_lab_in_it(four_labs):
    alpha, beta, gamma, _ = four_labs.labs
    four_labs.close()
    differences = f"{cell_page(four_labs)}?csv=differences"
    consent(beta)
    assert alpha.browser.get(differences).status_code == 404
    consent(gamma)
    rows = [line.split(",") for line in alpha.browser.get(differences).text.splitlines()[1:-1]]
    found = {(code[-3:].strip(")"), round(float(y), 6)) for code, _, y, _ in rows}
    assert found == {(alpha.entry.code, -0.1), (beta.entry.code, 0.1), (gamma.entry.code, 0)}


def test_another_labs_fits_need_consent_and_never_show_its_true_angles(rr):
    alpha, beta = rr.labs
    alpha.upload(table(0.95))
    for acceptance_mrad in (14.8, 47.3):
        alpha.upload_conic(table(scattered(0.95, 12)), acceptance_mrad=acceptance_mrad)
    rr.close()
    path = "/campaigns/rr/comparison/samples/glass/"
    assert "47.3" in alpha.browser.get(path).text
    assert "Scatter models" not in beta.browser.get(path).text
    consent(alpha)
    fits = beta.browser.get(path).context["fits"]
    assert fits[0].sigma_nm == pytest.approx(12, abs=0.01)
    assert {fit.acceptance_mrad for fit in fits} == {15}


def test_no_page_names_another_lab(stepped):
    alpha, *_, delta = stepped.labs
    consent(*stepped.labs)
    delta.upload_conic(table(scattered(0.93, 12), WAVELENGTH_NM))
    stepped.publish()
    ends = ("", "patterns/", f"labs/{delta.entry.code}/", "samples/glass/", "materials/glass/")
    paths = [f"/campaigns/rr/comparison/{end}" for end in ends]
    for path in [*paths, cell_page(stepped), "/campaigns/rr/review/"]:
        page = alpha.browser.get(path)
        assert page.status_code == 200
        assert not any(text in page.text for text in ("Lab delta", "Instrument", "marked-name"))


def test_every_page_is_hidden_from_a_lab_while_the_campaign_is_open(four_labs):
    alpha = four_labs.labs[0]
    run_jobs()
    ends = ("", "patterns/", f"labs/{alpha.entry.code}/", "samples/glass/", "materials/glass/")
    paths = [f"/campaigns/rr/comparison/{end}" for end in ends]
    for path in [
        *paths,
        cell_page(four_labs),
        result_page(four_labs, alpha),
        "/campaigns/rr/review/",
    ]:
        assert four_labs.coordinator.browser.get(path).status_code == 200
        assert alpha.browser.get(path).status_code == 404


def test_only_a_lab_and_its_coordinators_can_link_its_codes(four_labs):
    alpha, beta, *_ = four_labs.labs
    first_code = alpha.entry.code
    four_labs.publish()
    later = Round.create("later", labs=("epsilon",))
    for lab in (alpha, beta):
        lab.campaign = later.campaign
        lab.entry = add_entry(enrol(later.campaign, lab.lab), "Measured")
        lab.upload(table(0.94))
    run_jobs()

    def linked_by(person):
        page = person.browser.get(f"/campaigns/rr/comparison/labs/{first_code}/")
        return [each.campaign.slug for each in page.context["history"]]

    assert linked_by(alpha) == ["rr"]  # the later one is still blind
    later.close()
    Campaign.objects.update(open_names=True)
    assert linked_by(alpha) == ["rr", "later"]
    assert linked_by(beta) == []
    assert linked_by(four_labs.coordinator) == ["rr"]
    later.campaign.coordinators.add(four_labs.coordinator.user)
    assert linked_by(four_labs.coordinator) == ["rr", "later"]
