import uuid

import pytest

from labs.models import Campaign
from tests.support.rounds import Person, Round, run_jobs, table


@pytest.fixture
def secret(rr):
    """The first lab's spectrum."""
    return rr.labs[0].result_of(rr.labs[0].upload(table(0.91234), name="marked-name.csv"))


def reachable(person, spectrum_id):
    routes = [f"/api/v1/spectra/{spectrum_id}/{end}" for end in ("", "file/")]
    pages = [f"/spectra/{spectrum_id}/{end}" for end in ("", "file/", "?csv=curve")]
    answers = [*map(person.api.get, routes), *map(person.browser.get, pages)]
    assert {answer.status_code for answer in answers} in ({200}, {404})
    return answers[0].status_code == 200


def test_a_spectrum_is_open_to_its_lab_and_the_coordinator_alone(rr, secret):
    assert reachable(rr.labs[0], secret["id"])
    assert reachable(rr.coordinator, secret["id"])
    strangers = [rr.labs[1], Person("developer@example.org"), Round.create("other", ()).coordinator]
    for move_on in (lambda: None, rr.publish):
        move_on()
        assert not any(reachable(stranger, secret["id"]) for stranger in strangers)


def test_what_is_hidden_answers_like_what_does_not_exist(rr, secret):
    hidden, absent = (
        rr.labs[1].api.get(f"/api/v1/spectra/{each}/") for each in (secret["id"], uuid.uuid4())
    )
    assert hidden.content == absent.content


def test_a_lab_is_blind_while_the_campaign_is_open(rr, secret):
    other = rr.labs[1]
    assert other.api.get("/api/v1/campaigns/rr/spectra/").json()["count"] == 0
    assert rr.comparison(other).status_code == 404
    assert other.browser.get("/campaigns/rr/comparison/").status_code == 404
    assert other.api.get("/api/v1/materials/").json()["count"] == 0


def test_another_lab_learns_nothing_by_uploading(rr, secret):
    other = rr.labs[1]
    twin = other.result_of(other.upload(table(0.91234), name="marked-name.csv"))
    assert [each["cause"] for each in twin["doubts"]] == ["flat"]  # and not "the same numbers"
    for field, value in {"replaces": secret["id"], "entry": secret["entry"]}.items():
        assert list(other.upload(table(0.5), **{field: value}).json()) == [field]


def test_from_review_on_labs_see_each_other_under_codes(rr, secret):
    rr.close()
    (cell,) = rr.comparison(rr.labs[1]).json()["cells"]
    assert (cell["labs"][0]["code"], cell["labs"][0]["name"]) == (secret["entry"], None)
    key = rr.campaign.conditions.get(quantity="hemispherical").id
    for path in ("", f"samples/glass/{key}/"):
        page = rr.labs[1].browser.get(f"/campaigns/rr/comparison/{path}").text
        assert "91.23" in page
        assert not any(text in page for text in ("alpha", "marked-name", secret["id"]))


def test_open_names_show_only_from_review_on(rr, secret):
    Campaign.objects.update(open_names=True)
    assert rr.comparison(rr.labs[1]).status_code == 404
    rr.close()
    assert rr.comparison(rr.labs[1]).json()["cells"][0]["labs"][0]["name"] == "Lab alpha"


def test_another_labs_curve_needs_its_consent(rr, secret):
    rr.close()
    key = rr.campaign.conditions.get(quantity="hemispherical").id
    curves = f"/campaigns/rr/comparison/samples/glass/{key}/?csv=spectra"
    assert rr.labs[1].browser.get(curves).status_code == 404
    rr.labs[0].lab.participations.update(shares_spectra=True)
    assert secret["entry"] in rr.labs[1].browser.get(curves).text


def test_a_coordinator_whose_lab_takes_part_is_blind_until_it_is_locked(rr, secret):
    rr.labs[1].lab.members.add(rr.coordinator.user)
    assert not reachable(rr.coordinator, secret["id"])
    assert rr.comparison().status_code == 404
    rr.coordinator.browser.post("/campaigns/rr/lock/")
    run_jobs()
    assert reachable(rr.coordinator, secret["id"])
    assert rr.labs[1].upload(table(0.9)).json() == {"campaign": ["Your lab's entries are locked."]}


def test_a_removed_member_loses_what_they_uploaded(rr, secret):
    rr.labs[0].lab.members.clear()
    assert not reachable(rr.labs[0], secret["id"])
