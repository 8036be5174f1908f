from datetime import UTC, datetime

import pytest
from django.urls import reverse

from labs.models import Campaign, Material
from sunconic.reduction import match_target
from tests.support.pages import post, read
from tests.support.rounds import Person, Round, run_jobs, table

NEW_GLASS = {"new-name": "Brand X", "new-kind": "silvered-glass"}


def start(person, source, title="Spring round", **fields):
    fields = {"time_zone": "Europe/Berlin", **fields}
    return post(person, "new-campaign", title=title, source=source, **fields)


def method(campaign, **changes):
    return {**campaign.method, "sigma_pt": "", **changes}


@pytest.fixture
def draft(rr):
    assert start(rr.coordinator, "2019") == ""
    return Campaign.objects.get(slug="spring-round")


def test_the_2019_template_has_the_papers_plan(draft):
    assert [str(condition) for condition in draft.conditions.all()] == [
        "Hemispherical, 8°",
        *(f"Sun-conic, {angle}°, 15 mrad" for angle in (10, 30, 60)),
    ]


@pytest.mark.parametrize(("source", "conditions"), [("towers", 13), ("covers", 5), ("nothing", 0)])
def test_the_other_starting_points(rr, source, conditions):
    start(rr.coordinator, source, title="测试")
    campaign = Campaign.objects.get(slug="campaign")
    assert (campaign.conditions.count(), campaign.rule) == (conditions, "5nm")
    assert campaign.irradiance == ("global" if source == "covers" else "direct")


def test_the_guidelines_template_has_the_minimum_of_its_report(rr):
    start(rr.coordinator, "guideline")
    campaign = Campaign.objects.get(slug="spring-round")
    specular = campaign.conditions.filter(quantity="specular")
    wavelengths = {each.wavelength_nm for each in specular}
    cones = {each.acceptance_mrad for each in specular}
    assert (len(wavelengths), len(cones), len(specular), max(cones)) == (3, 3, 9, 20)
    hemispherical = campaign.conditions.filter(quantity="hemispherical")
    assert {each.wavelength_nm for each in hemispherical} == {None, *wavelengths}
    assert all(each.incidence_deg <= 15 for each in campaign.conditions.all())
    assert "three specimens" in campaign.instructions


@pytest.mark.parametrize(
    ("incidence_deg", "acceptance_mrad", "planned_mrad"),
    [(15, 7.5, 7.5), (15, 23, 23), (12, 12.5, 12.5), (10, 12.3, 12.5), (8, 12.5, 12.5)],
)
def test_portable_and_bench_instruments_meet_in_the_portable_template(
    rr, incidence_deg, acceptance_mrad, planned_mrad
):
    start(rr.coordinator, "portable")
    campaign = Campaign.objects.get(slug="spring-round")
    plan = [each.target for each in campaign.conditions.all()]
    met = match_target("specular", incidence_deg, acceptance_mrad, plan, campaign.tolerance)
    assert (met.wavelength_nm, met.acceptance_mrad) == (660, planned_mrad)


def test_a_copy_has_the_plan_and_materials_but_no_labs(rr):
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8, wavelength_nm=660)
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8, band="uva")
    Campaign.objects.update(rule="native", range_end_nm=2000)
    start(rr.coordinator, rr.campaign.id, title="RR")
    copy = Campaign.objects.get(slug="rr-2")
    assert (copy.state, copy.rule, copy.range_end_nm) == ("draft", "5nm", 2000)
    assert [*map(str, copy.conditions.all())] == [*map(str, rr.campaign.conditions.all())]
    assert (copy.samples.count(), Material.objects.count()) == (2, 2)
    assert not copy.participations.exists()


def test_only_coordinators_start_campaigns_and_only_from_their_own(rr):
    assert rr.labs[0].browser.get(reverse("new-campaign")).status_code == 403
    other = Person("other@example.org", is_coordinator=True)
    assert "valid choice" in start(other, rr.campaign.id)
    assert "taken" in start(other, "nothing", slug="RR")
    start(other, "nothing")
    assert "Product glass" not in read(other, "add-sample", "spring-round")
    theirs = Material.objects.first().id
    assert post(other, "add-sample", "spring-round", code="a", material=theirs)


@pytest.mark.parametrize(
    ("typed", "utc"),
    [("2030-07-01T17:00", (7, 1, 15, 0)), ("2030-01-31", (1, 31, 22, 59))],
)
def test_a_deadline_is_read_and_shown_in_the_campaigns_zone(rr, typed, utc):
    start(rr.coordinator, "2019", deadline=typed)
    assert Campaign.objects.get(slug="spring-round").deadline == datetime(2030, *utc, tzinfo=UTC)
    assert f'value="{typed}' in read(rr.coordinator, "edit-details", "spring-round")
    assert "(Europe/Berlin)" in read(rr.coordinator, "campaign", "spring-round")


def test_an_hour_that_the_clocks_skip_is_refused(rr):
    assert "clocks change" in start(rr.coordinator, "2019", deadline="2030-03-31T02:30")


def test_a_draft_opens_once_it_has_a_sample(rr, draft):
    assert "needs a sample" in post(rr.coordinator, "open-campaign", draft.slug)
    assert post(rr.coordinator, "add-sample", draft.slug, code="glass", **NEW_GLASS) == ""
    assert "has this code" in post(
        rr.coordinator, "add-sample", draft.slug, code="GLASS", **NEW_GLASS
    )
    assert Material.objects.filter(name="Brand X").count() == 1
    assert post(rr.coordinator, "open-campaign", draft.slug) == ""


def test_a_draft_that_cannot_open_says_why_in_place_of_asking(rr, draft):
    def plan():
        return read(rr.coordinator, "campaign", draft.slug)

    assert all(text in plan() for text in ("needs a sample", "<button disabled"))
    post(rr.coordinator, "add-sample", draft.slug, code="glass", **NEW_GLASS)
    assert "<button disabled" not in plan()
    Campaign.objects.update(deadline=datetime(2020, 1, 1, tzinfo=UTC))
    assert all(text in plan() for text in ("The deadline has passed", "<button disabled"))


def test_the_plan_offers_deletion_to_coordinators_until_it_is_published(rr):
    link = reverse("delete-campaign", args=["rr"]) + '"'
    rr.labs[0].upload(table(0.9))
    assert link in read(rr.coordinator, "campaign", "rr")
    assert link not in read(rr.labs[0], "campaign", "rr")
    rr.publish()
    assert link not in read(rr.coordinator, "campaign", "rr")


def test_a_pilot_reads_a_draft_as_one_and_gets_no_controls(rr):
    Campaign.objects.update(state="draft")
    rr.labs[0].participation.entries.update(tests_homogeneity=True)
    plan = read(rr.labs[0], "campaign", "rr").partition("<main")[2]
    assert "may still change" in plan
    assert "<button" not in plan


def test_a_coordinator_is_led_to_the_import_of_a_past_round(rr, client):
    newcomer = Person("new@example.org", is_coordinator=True)
    pages = [read(each, "home") for each in (newcomer, rr.coordinator)]
    pages += [read(newcomer, "new-campaign"), client.get("/").text]
    assert all(reverse("import-round") in page for page in pages)
    assert reverse("import-round") not in read(rr.labs[0], "home")


def test_a_draft_can_be_deleted_with_its_labs(rr, draft):
    post(rr.coordinator, "add-known-lab", draft.slug, lab=rr.labs[0].lab.id)
    run_jobs()
    assert post(rr.coordinator, "delete-campaign", draft.slug) == ""
    assert list(Campaign.objects.all()) == [rr.campaign]


@pytest.mark.parametrize("typed", ["20 45,5", "20, 45.5", "20°; 45.5°", " 20\t45.5 20"])
def test_angles_are_taken_as_people_type_them(rr, draft, typed):
    post(
        rr.coordinator, "add-conditions", draft.slug, quantity="hemispherical", incidence_deg=typed
    )
    angles = draft.conditions.filter(quantity="hemispherical").values_list("incidence_deg")
    assert list(angles) == [(8,), (20,), (45.5,)]


@pytest.mark.parametrize("typed", ["10,30", "10,30,60", "nan", "95", ","])
def test_angles_that_are_unclear_or_impossible_are_refused(rr, draft, typed):
    fields = {"quantity": "hemispherical", "incidence_deg": typed}
    assert post(rr.coordinator, "add-conditions", draft.slug, **fields)
    assert draft.conditions.count() == 4


def test_a_method_that_cannot_weigh_is_refused(rr, draft):
    narrow = method(draft, rule="5nm", range_start_nm=501, range_end_nm=504)
    assert "no sunlight" in post(rr.coordinator, "edit-method", draft.slug, **narrow)
    backward = method(draft, range_start_nm=900, range_end_nm=400)
    assert "shorter first" in post(rr.coordinator, "edit-method", draft.slug, **backward)


def test_a_change_of_method_after_opening_needs_a_reason_is_shown_and_moves_results(rr):
    lab = rr.labs[0]
    step = [0.9 if nm <= 1000 else 0.5 for nm in range(300, 2501, 20)]
    uploaded = lab.upload(table(step))
    assert lab.result_of(uploaded)["solar_weighted"] < 0.85
    changed = method(rr.campaign, range_end_nm=1000)
    assert post(rr.coordinator, "edit-method", "rr", **changed)
    assert Campaign.objects.get().range_end_nm == 2500
    assert post(rr.coordinator, "edit-method", "rr", **changed, reason="No infrared") == ""
    assert lab.result_of(uploaded)["solar_weighted"] == pytest.approx(0.9)
    plan = read(rr.labs[1], "campaign", "rr")
    assert all(text in plan for text in ("320 to 2500 nm", "320 to 1000 nm", "No infrared"))


def test_a_lab_that_was_taken_out_is_told_of_no_change(rr, delivered):
    rr.labs[0].participation.taken_out_at = datetime.now(UTC)
    rr.labs[0].participation.save()
    post(rr.coordinator, "edit-instructions", "rr", instructions="Blow on it.", reason="Scratches")
    post(rr.coordinator, "edit-details", "rr", title="T", time_zone="UTC", deadline="2099-01-31")
    assert [each.to for each in delivered()] == [["beta@example.org"]] * 2
    plan = read(rr.labs[0], "campaign", "rr")
    assert ("Taken out" in plan, "Scratches" in plan) == (True, False)


def test_instructions_that_labs_may_have_followed_stay_in_the_audit_trail(rr):
    Campaign.objects.update(instructions="Wipe it.")
    post(rr.coordinator, "edit-instructions", "rr", instructions="Blow on it.", reason="Scratches")
    assert "Blow on it." in read(rr.labs[0], "campaign", "rr")
    assert "Wipe it." in read(rr.labs[0], "audit-trail", "rr")


def test_a_published_plan_does_not_change(rr):
    rr.labs[0].upload(table(0.9))
    rr.publish()
    changed = method(rr.campaign, rule="5nm", reason="Why not")
    assert "Start a correction" in post(rr.coordinator, "edit-method", "rr", **changed)
    assert Campaign.objects.get().rule == "native"


def test_codes_never_turn_into_names_after_opening(rr, draft):
    for slug in ("rr", draft.slug):
        post(rr.coordinator, "edit-details", slug, title="T", time_zone="UTC", open_names="on")
    assert list(Campaign.objects.filter(open_names=True)) == [draft]


def test_what_has_spectra_cannot_be_deleted(rr):
    rr.labs[0].upload(table(0.9), incidence_deg=9)
    glass, polymer = rr.campaign.samples.order_by("code")
    measured, unmeasured, *_ = rr.campaign.conditions.all()

    def delete(route, record):
        return post(rr.coordinator, route, "rr", record.id, reason="Lost")

    assert "has spectra" in delete("delete-sample", glass)
    assert "has spectra" in delete("delete-condition", measured)
    assert delete("delete-sample", polymer) == delete("delete-condition", unmeasured) == ""
    assert (rr.campaign.samples.count(), rr.campaign.conditions.count()) == (1, 3)


def test_a_materials_cover_is_an_amendment_and_its_name_needs_consent(rr):
    glass = rr.campaign.samples.get(code="glass")
    fields = {"name": "Brand X", "kind": "silvered-glass", "cover_index": "1,52"}
    assert "needs a reason" in post(rr.coordinator, "edit-material", "rr", glass.id, **fields)
    post(rr.coordinator, "edit-material", "rr", glass.id, **fields, reason="Data sheet")
    plan = read(rr.labs[0], "campaign", "rr")
    assert "1.52" in plan
    assert "Brand X" not in plan + read(rr.labs[0], "audit-trail", "rr")
    post(rr.coordinator, "edit-material", "rr", glass.id, **fields, name_is_public="on")
    assert "Brand X" in read(rr.labs[0], "campaign", "rr")


def test_nobody_moves_the_results_of_anothers_campaign_through_a_shared_material(rr):
    glass = rr.campaign.samples.get(code="glass")
    Round.create("other", ()).campaign.samples.update(material=glass.material)
    fields = {"name": "Brand X", "kind": "aluminium", "reason": "Oops"}
    assert "do not coordinate" in post(rr.coordinator, "edit-material", "rr", glass.id, **fields)
