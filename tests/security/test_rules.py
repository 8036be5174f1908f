"""Rules that need a set-up of their own. Each test fails when its rule is taken out."""

from datetime import timedelta

import pytest
from django.utils import timezone

from computations.comparisons.models import Exclusion
from computations.comparisons.visibility import shown_to
from computations.plants.models import FieldFile
from computations.plants.visibility import usable_files
from labs.campaigns import record_event
from labs.enrolment import admit
from labs.invitations import invite_member
from labs.models import Campaign, Material, User
from labs.visibility import campaign_viewpoint
from publications.reports.visibility import consent_digest, withholder
from tests.support.fields import upload
from tests.support.pages import Newcomer, read
from tests.support.rounds import WAVELENGTH_NM, Round, table


def test_a_used_invitation_cannot_be_renewed_to_get_back_in(rr):
    alpha = rr.labs[0]
    Newcomer(invite_member(alpha.lab, alpha.user, "new@example.org"))
    used = alpha.lab.invitations.get()
    assert alpha.browser.post(f"/invitations/{used.id}/renew/").status_code == 404


def test_a_standing_in_one_campaign_counts_for_nothing_in_another(rr):
    alpha, later = rr.labs[0], Round.create("later", labs=())
    admit(later.campaign, alpha.lab, later.coordinator.user)
    viewpoint = campaign_viewpoint(alpha.user, "rr")
    assert viewpoint.own == [alpha.participation]
    assert list(viewpoint.entries()) == [alpha.entry]


def test_the_audit_trail_does_not_name_a_former_coordinator_who_may_be_in_a_lab(rr):
    alpha, beta = rr.labs
    rr.campaign.coordinators.add(beta.user)
    record_event(rr.campaign, beta.user, "Changed the plan.")
    assert "beta@" in read(alpha, "audit-trail", "rr")
    rr.campaign.coordinators.remove(beta.user)
    assert "beta@" not in read(alpha, "audit-trail", "rr")


def test_open_names_and_consent_show_nothing_before_review(rr):
    alpha, beta = rr.labs
    Campaign.objects.update(open_names=True)
    beta.participation.shares_spectra = True
    viewpoint = campaign_viewpoint(alpha.user, "rr")
    assert not viewpoint.sees_name_of(beta.participation)
    assert not viewpoint.sees_curves_of(beta.participation)


def test_a_blind_lab_is_not_kept_waiting_by_the_jobs_of_others(rr, monkeypatch):
    monkeypatch.setattr("computations.comparisons.api.wait_for", None)
    assert rr.labs[0].api.get("/api/v1/campaigns/rr/comparison/").status_code == 404


def test_another_labs_score_holds_nothing_of_its_records_or_of_a_coordinators_address(rr):
    alpha, beta = rr.labs
    alpha.upload(table(0.94))
    beta.upload(table(0.94, WAVELENGTH_NM[:40]))
    Exclusion.objects.create(
        entry=beta.entry,
        sample=rr.campaign.samples.get(code="glass"),
        key=rr.campaign.conditions.get(quantity="hemispherical").id,
        author=rr.coordinator.user,
        reason="Too short.",
    )
    rr.close()

    def score_seen_by(lab):
        rr.comparison()
        return shown_to(campaign_viewpoint(lab.user, "rr")).cells()[0].score_of(beta.entry.code)

    assert score_seen_by(beta).warnings
    score = score_seen_by(alpha)
    assert (score.warnings, score.entry.shows_records) == ([], False)
    assert score.exclusion.author == "a coordinator"


def test_a_file_that_has_expired_serves_nobody_even_before_it_is_deleted(rr, client):
    upload(client)
    assert usable_files(rr.labs[0].user).exists()
    FieldFile.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert not usable_files(rr.labs[0].user).exists()


def test_files_made_under_open_names_are_outdated_once_codes_are_back(rr):
    under_codes = consent_digest(rr.campaign)
    rr.campaign.open_names = True
    assert consent_digest(rr.campaign) != under_codes


@pytest.mark.parametrize("secret", ["Mirrors Ltd", "Some Body", "alpha@example.org"])
def test_a_supplier_and_a_labs_people_are_struck_out_of_what_is_published(rr, secret):
    Material.objects.update(supplier="Mirrors Ltd")
    User.objects.filter(id=rr.labs[0].user.id).update(name="Some Body")
    assert withholder(rr.campaign)(f"Ask {secret}.") == "Ask [withheld]."
