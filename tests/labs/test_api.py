from datetime import UTC, datetime

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from labs.enrolment import lock_entries
from labs.models import Campaign, Invitation, Lab, Mail, Material, Specimen
from labs.tokens import create_token
from tests.support.rounds import Person, table

CAMPAIGNS = "/api/v1/campaigns/"
GLASS = {"code": "glass", "name": "Brand X", "kind": "silvered-glass"}
SPHERE = {"quantity": "hemispherical", "incidence_deg": 8, "acceptance_mrad": None}
RED = {"quantity": "specular", "incidence_deg": 15, "acceptance_mrad": 12.5, "wavelength_nm": 660}
UVA = {"quantity": "hemispherical", "incidence_deg": 8, "band": "uva"}
ALPHA = {"name": "Alpha", "uncertainty": 0.007, "coverage_factor": 2, "model": "tis_e"}
PLAN = {
    "slug": "spring",
    "title": "Spring round",
    "samples": [GLASS],
    "conditions": [SPHERE, RED, UVA],
    "labs": [ALPHA, {"name": "Beta", "email": "beta@example.org"}],
}


@pytest.fixture
def boss(db):
    return Person("boss@example.org", is_coordinator=True)


def send(person, body, path=""):
    return person.api.post(CAMPAIGNS + path, body, content_type="application/json")


def create(person, **changes):
    answer = send(person, PLAN | changes)
    assert answer.status_code == 201, answer.json()
    return without_remarks(answer)


def without_remarks(answer):
    return {k: v for k, v in answer.json().items() if k not in ("warnings", "invitations")}


def test_a_script_sets_up_a_draft_and_gets_its_plan(boss):
    plan = create(boss)
    assert plan == boss.api.get(f"{CAMPAIGNS}spring/").json()
    assert (plan["state"], plan["method"]["rule"]) == ("draft", "5nm")
    unlit = {"acceptance_mrad": None, "wavelength_nm": None, "band": None}
    assert plan["conditions"] == [unlit | each for each in (SPHERE, RED, UVA)]
    assert plan["samples"] == [GLASS | {"name": "Silvered glass", "exposure_days": None}]
    assert Material.objects.get().name == "Brand X"
    alpha, beta = plan["labs"]
    assert alpha.items() >= (ALPHA | {"has_account": False}).items()
    assert [entry["code"] for entry in beta["entries"]] == [beta["code"]]
    assert Invitation.objects.get().email == "beta@example.org"


def test_it_takes_the_details_that_the_pages_offer(boss):
    fresh = GLASS | {"name_is_public": True, "cover_index": 1.52, "specimens": ["A", 2]}
    aged = {"code": "aged", "material_of": "glass", "exposure_days": 30}
    plan = create(
        boss,
        samples=[fresh, aged],
        method={"rule": "native", "sigma_pt": 0.005},
        instructions="Do not wipe.",
        open_names=True,
        deadline="2099-07-01T17:00",
        time_zone="Europe/Berlin",
    )
    campaign = Campaign.objects.get()
    assert (campaign.rule, campaign.sigma_pt, campaign.open_names) == ("native", 0.005, True)
    assert campaign.deadline == datetime(2099, 7, 1, 15, tzinfo=UTC)
    assert plan["instructions"] == "Do not wipe."
    assert [sample["name"] for sample in plan["samples"]] == ["Brand X", "Brand X"]
    assert Material.objects.get().cover_index == 1.52
    assert [specimen.label for specimen in Specimen.objects.all()] == ["2", "A"]


def test_it_builds_on_a_template_or_on_an_earlier_campaign_of_ones_own(boss, rr):
    first = create(boss, template="portable", conditions=[SPHERE], method={"consensus": "median"})
    assert len(first["conditions"]) == 4
    assert first["method"].items() >= {"incidence_tolerance_deg": 4, "consensus": "median"}.items()
    copy = send(boss, {"title": "Autumn", "copy_of": "spring"}).json()
    assert (copy["slug"], copy["labs"]) == ("autumn", [])
    assert all(copy[key] == first[key] for key in ("conditions", "samples", "method"))
    refusals = [send(boss, {"title": "T", "copy_of": slug}).json() for slug in ("rr", "none")]
    assert refusals == [{"copy_of": ["You coordinate no campaign with this slug."]}] * 2


def test_what_get_gives_can_be_posted_back(boss):
    first = create(boss, deadline="2099-01-31T12:00:00+02:00", time_zone="Asia/Tokyo")
    assert first["deadline"] == "2099-01-31T10:00:00Z"
    second = without_remarks(send(boss, first | {"slug": "again"}))
    for lab in first["labs"] + second["labs"]:
        del lab["code"], lab["entries"]
    assert second == first | {"slug": "again"}


@pytest.mark.parametrize(
    ("changes", "place", "cause"),
    [
        ({"title": ""}, ["title"], "blank"),
        ({"slug": "two words"}, ["slug"], "Use letters"),
        ({"deadline": "2020-01-01"}, ["deadline"], "still to come"),
        ({"time_zone": "Mars/Olympus"}, ["time_zone"], "valid choice"),
        ({"template": "2020"}, ["template"], "guideline, portable"),
        ({"condition": []}, ["condition"], "Did you mean conditions?"),
        ({"\ud800": 1}, ["?"], "no such field"),
        ({"method": {"sigma_pt": 0.5}}, ["method", "sigma_pt"], "as a fraction"),
        ({"method": {"range_end_nm": 300}}, ["method", "range_end_nm"], "shorter first"),
        ({"method": {"sigmapt": 0.005}}, ["method", "sigmapt"], "Did you mean sigma_pt?"),
        ({"labs": [None]}, ["labs", "0"], "null"),
        ({"samples": [GLASS] * 201}, ["samples", "non_field_errors"], "200"),
        ({"samples": GLASS}, ["samples", "non_field_errors"], "list"),
        ({"samples": [GLASS, GLASS | {"code": "GLASS"}]}, ["samples", "1", "code"], "has this"),
        ({"samples": [GLASS | {"code": "a b"}]}, ["samples", "0", "code"], "no space"),
        ({"samples": [{"code": "a", "name": "A"}]}, ["samples", "0", "kind"], "required"),
        ({"samples": [GLASS | {"cover_index": 9}]}, ["samples", "0", "cover_index"], "2.99"),
        ({"samples": [{"code": "a", "material_of": "b"}]}, ["samples", "0", "material_of"], "No"),
        ({"conditions": [RED, RED]}, ["conditions", "1", "non_field_errors"], "already"),
        ({"conditions": [RED | {"band": "uv"}]}, ["conditions", "0", "band"], "not both"),
        (
            {"conditions": [RED | {"wavelength_nm": 0.66}]},
            ["conditions", "0", "wavelength_nm"],
            "280",
        ),
        (
            {"conditions": [RED | {"wavelength_nm": 0}]},
            ["conditions", "0", "wavelength_nm"],
            "280",
        ),
        (
            {"conditions": [SPHERE, RED | {"acceptance_mrad": None}]},
            ["conditions", "1", "acceptance_mrad"],
            "need an acceptance angle",
        ),
        (
            {"conditions": [SPHERE | {"incidence_deg": True}]},
            ["conditions", "0", "incidence_deg"],
            "number",
        ),
        ({"labs": [ALPHA | {"coverage_factor": 0.5}]}, ["labs", "0", "coverage_factor"], "from 1"),
        ({"labs": [ALPHA | {"uncertainty": 0.7}]}, ["labs", "0", "uncertainty"], "fraction"),
        ({"labs": [ALPHA | {"email": "alpha"}]}, ["labs", "0", "email"], "address"),
        ({"labs": [*PLAN["labs"], {"name": "ALPHA"}]}, ["labs", "2", "name"], "already"),
    ],
)
def test_a_refusal_names_the_item_and_field_and_leaves_nothing(
    boss, delivered, changes, place, cause
):
    answer = send(boss, PLAN | changes)
    assert answer.status_code == 400
    refusal = answer.json()
    for key in place:
        assert list(refusal) == [key]
        refusal = refusal[key]
    assert cause in refusal[0]
    assert not any(each.objects.exists() for each in (Campaign, Material, Lab, Invitation, Mail))


def test_a_slug_that_is_taken_changes_nothing_in_that_campaign(boss, rr):
    assert "taken" in send(boss, PLAN | {"slug": "rr"}).json()["slug"][0]
    assert boss.api.get(f"{CAMPAIGNS}rr/").status_code == 404


def test_only_a_coordinator_with_a_writing_token_sets_one_up(boss):
    assert send(Person("member@example.org"), PLAN).status_code == 403
    key = create_token(boss.user, "reader", read_only=True)
    boss.api = Client(headers={"Authorization": f"Token {key}"})
    assert send(boss, PLAN).status_code == 403
    assert not Campaign.objects.exists()


def test_a_campaign_opens_and_closes_once_each_and_in_order(boss):
    create(boss)
    answers = [send(boss, {}, f"spring/{step}/") for step in ("close", "open", "open", "close")]
    assert [answer.status_code for answer in answers] == [409, 200, 409, 200]
    assert answers[0].json() == {"detail": "The campaign is draft, not open."}
    assert [answer.json()["state"] for answer in answers[1::2]] == ["open", "review"]


def test_a_draft_without_a_sample_does_not_open(boss):
    create(boss, samples=[])
    answer = send(boss, {}, "spring/open/")
    assert (answer.status_code, "needs a sample" in answer.json()["detail"]) == (409, True)


def test_closing_does_not_wait_for_results(rr):
    rr.labs[0].upload(table(0.9))
    assert send(rr.coordinator, {}, "rr/close/").status_code == 200


def test_nobody_but_its_coordinators_runs_a_campaign(rr, boss):
    for person in (rr.labs[0], boss):
        for step in ("open", "close", "labs"):
            assert send(person, {"name": "Gamma"}, f"rr/{step}/").status_code == 404
        assert person.api.delete(f"{CAMPAIGNS}rr/").status_code == 404


def test_labs_are_added_until_it_closes(rr):
    added = send(rr.coordinator, ALPHA, "rr/labs/")
    assert added.status_code == 201
    assert without_remarks(added) in rr.coordinator.api.get(f"{CAMPAIGNS}rr/").json()["labs"]
    assert list(send(rr.coordinator, ALPHA, "rr/labs/").json()) == ["name"]
    rr.close()
    assert send(rr.coordinator, {"name": "Late"}, "rr/labs/").status_code == 409


def test_a_campaign_is_deleted_unless_it_was_published(boss, rr):
    create(boss)
    assert boss.api.delete(f"{CAMPAIGNS}spring/").status_code == 204
    rr.labs[0].upload(table(0.9))
    rr.publish()
    assert rr.coordinator.api.delete(f"{CAMPAIGNS}rr/").status_code == 409
    assert list(Campaign.objects.all()) == [rr.campaign]


def test_a_lab_gets_no_list_of_labs_and_a_blind_coordinator_no_other_labs_records(rr):
    own, other = rr.labs
    assert "labs" not in own.api.get(f"{CAMPAIGNS}rr/").json()
    rr.campaign.coordinators.add(own.user)

    def seen():
        return own.api.get(f"{CAMPAIGNS}rr/").json()["labs"]

    assert seen()[0]["code"] == own.participation.code
    known = {key: value for key, value in seen()[1].items() if value is not None}
    assert known == {"name": "Lab beta", "has_account": True, "taken_out": False}
    lock_entries(own.participation, own.user)
    assert seen()[1]["code"] == other.participation.code


def test_the_plan_takes_no_more_queries_for_more_labs(rr):
    def queries():
        with CaptureQueriesContext(connection) as made:
            rr.coordinator.api.get(f"{CAMPAIGNS}rr/")
        return len(made)

    queries()  # a token's first use of the day is noted
    few = queries()
    rr.add_labs("gamma", "delta")
    assert queries() == few


def test_a_known_person_is_in_their_lab_at_once_and_a_stranger_is_invited(rr, settings):
    settings.SENDS_MAIL = False
    known, stranger = rr.labs[0], Person("stranger@example.org")
    labs = [
        {"name": "Known", "email": known.user.email.upper(), "uncertainty": 0.004},
        {"name": "Strange", "email": stranger.user.email},
    ]
    plan = {**PLAN, "slug": "next", "labs": labs}
    made = rr.coordinator.api.post("/api/v1/campaigns/", plan, "application/json").json()
    assert [(lab["has_account"], lab["coverage_factor"]) for lab in made["labs"]] == [
        (True, 1),
        (False, None),
    ]
    assert "Known" in made["warnings"][0]
    rr.coordinator.api.post("/api/v1/campaigns/next/open/")
    assert known.api.get("/api/v1/campaigns/next/").json()["entries"][0]["closed_because"] is None
    assert stranger.api.get("/api/v1/campaigns/next/").status_code == 404
    (invitation,) = made["invitations"]
    stranger.browser.post(invitation["url"])
    assert stranger.api.get("/api/v1/campaigns/next/").status_code == 200
