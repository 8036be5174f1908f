"""Reported values in a publication, and what must stay as it was once they are in one."""

import json

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from computations.comparisons import review
from labs.account_closing import close_account
from labs.enrolment import set_consent
from labs.plans import change_instructions, change_method
from tests.publications.reports.conftest import fetch, text_of, unzipped
from tests.support.rounds import Round, run_jobs


@pytest.fixture
def reported(db):
    rr = Round.create(labs=("alpha", "beta", "gamma"))
    for lab, value in zip(rr.labs, (94.0, 94.2, 94.1), strict=True):
        content = f"sample,quantity,incidence_deg,value\nglass,hemispherical,8,{value}".encode()
        sent = {"file": SimpleUploadedFile("Institute_results.csv", content)}
        assert lab.api.post("/api/v1/campaigns/rr/results/", sent).status_code == 201
    return rr


@pytest.mark.parametrize("change", [{"range_end_nm": 1000}, {"irradiance": "global"}])
def test_the_weighting_cannot_change_under_them(reported, change):
    by = reported.coordinator.user
    with pytest.raises(ValidationError, match="cannot be weighted again"):
        change_method(reported.campaign, by, "A reason", **change)
    change_method(reported.campaign, by, "A reason", sigma_pt=0.005, rule="5nm")


def test_names_stay_withheld_after_an_account_is_closed(reported, client):
    alpha, beta, _ = reported.labs
    by = reported.coordinator.user
    alpha.user.name = "Matteo"
    alpha.user.save()
    change_instructions(reported.campaign, by, "Wear gloves.", "Asked by matteo")
    reported.close()
    cell = reported.campaign.evaluations.get(is_current=True).cells.get()
    review.exclude(cell, alpha.entry, by, "Matteo found a typo in Institute_results.csv")
    run_jobs()
    assert reported.coordinator.api.post("/api/v1/campaigns/rr/publish/").status_code == 201

    def texts():
        found = json.loads(unzipped(fetch(client, "archive.zip"))["publication.json"])
        return found["exclusions"][0]["reason"], found["changes"][0]["text"]

    before = texts()
    assert before[0] == "[withheld] found a typo in [withheld]"
    close_account(alpha.user)
    set_consent(beta.participation, beta.user, shares_spectra=True)
    assert texts() == before
    assert "it could not be checked" in text_of(fetch(client, "report.pdf"))
