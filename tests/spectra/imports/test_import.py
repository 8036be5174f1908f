import pytest
from django.core import mail
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from labs.models import Campaign, EventKind, Lab, Material, State
from labs.people import add_member
from spectra.imports.samples import guess_kind, propose_codes
from spectra.models import ReportedValue, StoredFile
from sunconic.optics import Weighting
from tests.support.rounds import Person, run_jobs

BARE = "Sample,A,B,C\nThick glass,94.1,94.2,94.6\nPolymer film,92.1,n/a,92.3\n"
HEMISPHERICAL = {"quantity": "hemispherical", "incidence_deg": "8"}


@pytest.fixture
def coordinator(db):
    return Person("coordinator@example.org", is_coordinator=True)


def drop(person, table):
    file = SimpleUploadedFile("round_2019.csv", table.encode())
    return person.browser.post(reverse("import-round"), {"file": file})


def send(person, page, **changes):
    """Press Confirm on the page, with its fields as they stand but for `changes`."""
    forms = (page.context.get(name) or () for name in ("reading", "choices", "answers"))
    shown = {field.html_name: field.value() or "" for form in forms for field in form}
    return person.browser.post(reverse("import-round"), shown | {"confirm": ""} | changes)


def cells_of(person):
    run_jobs()
    slug = Campaign.objects.get().slug
    return person.api.get(f"/api/v1/campaigns/{slug}/comparison/").json()["cells"]


def asked(page):
    return [field.name for field in page.context["answers"].questions]


def test_a_table_becomes_a_campaign_in_review_with_scores(coordinator):
    page = drop(coordinator, BARE)
    assert not Campaign.objects.exists()
    done = send(coordinator, page, **HEMISPHERICAL, uncertainty="0,7", sigma_pt="0.5")

    campaign = Campaign.objects.get()
    assert done.url == reverse("comparison", args=[campaign.slug])
    assert (campaign.title, campaign.state, campaign.sigma_pt) == (
        "round 2019",
        State.REVIEW,
        0.005,
    )
    assert set(campaign.samples.values_list("code", "material__kind")) == {
        ("thick-glass", "silvered-glass"),
        ("polymer-film", "silvered-polymer"),
    }
    stored = ReportedValue.objects.filter(entry__participation__lab__name="B")
    assert list(stored.values_list("value", "uncertainty", "coverage_factor", "line")) == [
        (0.942, 0.007, 2, 2)
    ]
    assert not ReportedValue.objects.filter(after_unblinding=True).exists()
    assert mail.outbox == []
    glass = next(cell for cell in cells_of(coordinator) if cell["sample"] == "thick-glass")
    assert sorted(lab["value"] for lab in glass["labs"]) == pytest.approx([0.941, 0.942, 0.946])
    assert all(None not in (lab["en"], lab["z"]) for lab in glass["labs"])


def test_only_what_the_table_leaves_open_is_asked(coordinator):
    whole = "Hemispherical, 8°\nSample,A,B\nglass,94.1,94.2\nU (k=2),0.6,0.7\n"
    assert asked(drop(coordinator, whole)) == ["title", "slug"]
    page = drop(coordinator, whole.replace(" (k=2)", ""))
    assert asked(page) == ["title", "slug", "coverage_factor"]
    assert "coverage_factor" in send(coordinator, page).context["answers"].errors
    send(coordinator, page, coverage_factor="1")
    assert {value.standard_uncertainty for value in ReportedValue.objects.all()} == {0.006, 0.007}


def test_a_cone_needs_its_acceptance_angle(coordinator):
    page = send(coordinator, drop(coordinator, BARE), quantity="specular", incidence_deg="15")
    assert list(page.context["answers"].errors) == ["acceptance_mrad"]
    send(coordinator, page, acceptance_mrad="12,5", wavelength_nm="660")
    assert str(Campaign.objects.get().conditions.get()) == "Specular, 15°, 12.5 mrad, 660 nm"


@pytest.mark.parametrize(
    ("angles", "labs_by_condition"),
    [
        ("A8 B8 C10", {8: 3}),
        ("A6 B8 C10", {8: 3}),
        ("A8 B8 C15", {8: 2, 15: 1}),
        ("A8 B8 A10", {8: 2, 10: 1}),
    ],
)
def test_near_angles_are_one_condition_unless_a_value_would_be_lost(
    coordinator, angles, labs_by_condition
):
    rows = "".join(f"{each[0]},glass,hem,{each[1:]},94.1\n" for each in angles.split())
    page = drop(coordinator, f"lab,sample,quantity,AOI,value\n{rows}")
    assert ("10° (C)" in page.text) == ("C10" in angles)
    send(coordinator, page)
    cells = cells_of(coordinator)
    assert {cell["incidence_deg"]: len(cell["labs"]) for cell in cells} == labs_by_condition


def test_specimens_and_bands_are_kept(coordinator):
    table = (
        "Hemispherical, 8°\nSample,Specimen,Band,A,B\nglass,g1,UVA,70,71\nglass,g2,solar,94,95\n"
    )
    send(coordinator, drop(coordinator, table))
    stored = ReportedValue.objects.values_list("specimen__label", "band")
    assert set(stored) == {("g1", "uva"), ("g2", "")}
    assert [len(cell["labs"]) for cell in cells_of(coordinator)] == [2, 2]


def test_a_double_click_makes_one_campaign(coordinator):
    page = drop(coordinator, BARE)
    first, second = (send(coordinator, page, **HEMISPHERICAL) for _ in range(2))
    assert first.url == second.url
    assert (Campaign.objects.count(), Lab.objects.count()) == (1, 3)


def test_another_reading_is_shown_before_it_can_be_confirmed(coordinator):
    page = drop(coordinator, "Sample,glass,film\nA,94.1,92.1\nB,94.2,92.2\n")
    page = send(coordinator, page, **HEMISPHERICAL, **{"as-columns_are": "samples"})
    assert not Campaign.objects.exists()
    send(coordinator, page)
    assert set(Lab.objects.values_list("name", flat=True)) == {"A", "B"}


def test_an_impossible_unit_is_refused_and_the_table_stays(coordinator):
    page = send(coordinator, drop(coordinator, BARE), **{"as-value_unit": "fraction"})
    assert "cannot be read in that way" in page.text
    assert page.context["table"].value_unit == "percent"


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (BARE.replace("92.3", "0.923"), "line 3: 0.923 is among percentages"),
        ("Sample,Spot 1,Spot 2\nglass,94.1,94.2\n", "names no labs"),
        (f"Lab,value\nA,94.1\n{'B' * 151},94.2\n", "Line 3: A lab&#x27;s name has at most"),
        ("Lab,value\n" + "".join(f"L{n},94.1\n" for n in range(113)), "at most 112"),
        ("x" * 1_500_001, "larger than 1.5 MB"),
    ],
    ids=["stray value", "no labs", "long name", "many labs", "large file"],
)
def test_a_bad_table_is_refused_before_any_confirmation(coordinator, table, cause):
    page = drop(coordinator, table)
    assert cause in page.text
    assert "Create the campaign" not in page.text
    assert not any(model.objects.exists() for model in (Campaign, Lab, Material, StoredFile))


def test_two_samples_cannot_share_a_code(coordinator):
    page = send(coordinator, drop(coordinator, BARE), **HEMISPHERICAL, code_1="THICK-glass")
    assert "Another sample has this code" in page.text
    assert not Campaign.objects.exists()


def test_a_lab_that_joins_later_cannot_download_the_table(coordinator):
    send(coordinator, drop(coordinator, BARE), **HEMISPHERICAL)
    value = ReportedValue.objects.filter(entry__participation__lab__name="B").get()
    add_member(value.entry.participation.lab, (member := Person("b@example.org")).user)
    address = reverse("reported-file", args=[Campaign.objects.get().slug, value.id])
    address += f"?entry={value.entry.code}"
    assert coordinator.browser.get(address).getvalue() == BARE.encode()
    assert member.browser.get(address).status_code == 404


def test_only_a_coordinator_imports(db):
    assert drop(Person("member@example.org"), BARE).status_code == 403


def test_codes_differ_whatever_the_names():
    names = ["Glass 3.2 mm", "glass 3,2 mm", "Зеркало", "镜子", "7", "Weißglas"]
    codes = ["glass-3-2-mm", "glass-3-2-mm-2", "sample-3", "sample-4", "sample-7", "weissglas"]
    assert propose_codes(names) == codes


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Anti-soiling glass", "coated-glass"),
        ("Uncoated glass", "silvered-glass"),
        ("PVD coated aluminum", "aluminium"),
        ("Thin film", "silvered-polymer"),
        ("S3", "other"),
    ],
)
def test_a_kind_is_guessed_from_the_name(name, kind):
    assert guess_kind(name) == kind


def test_the_weighting_is_proposed_from_the_table_and_set_before_the_values(coordinator):
    page = drop(coordinator, f"ASTM G173 global; 350-2500 nm\n{BARE}")
    shown = [field.value() for field in page.context["answers"].weighting_questions]
    assert shown == ["global", "350", "2500", "5nm"]
    refused = send(coordinator, page, **HEMISPHERICAL, range_start_nm="320")
    assert "Line 3: The value is weighted from 350" in refused.text
    assert not Campaign.objects.exists()
    send(coordinator, page, **HEMISPHERICAL, rule="native")
    assert Campaign.objects.get().weighting == Weighting("global", (350, 2500), "native")


def test_values_at_one_wavelength_need_no_weighting(coordinator):
    assert drop(coordinator, f"660 nm\n{BARE}").context["answers"].weighting_questions == []


def test_labs_with_different_ranges_are_refused_before_any_confirmation(coordinator):
    page = drop(coordinator, "lab,wavelength,value\nA,320-2500,94.1\nB,350-2500,94.6\n")
    assert page.context["refusal"].startswith("Line 3: ")


def test_what_the_coordinator_supplied_is_an_amendment_that_names_no_lab(coordinator):
    table = "Sample,Almería,Köln\nglass,94.1 ± 0.6,94.2\n"
    answers = {"uncertainty": "0.7", "coverage_factor": "1", "irradiance": "global"}
    send(coordinator, drop(coordinator, table), **HEMISPHERICAL, **answers)
    event = Campaign.objects.get().events.get(kind=EventKind.AMENDMENT, participation=None)
    for words in ("hemispherical", "8°", "k = 1", "global", "1 of the 2", "0.7 %-p (k = 2)"):
        assert words in event.text
    assert "Köln" not in event.text


def test_a_table_that_says_everything_leaves_no_amendment(coordinator):
    title = "Hemispherical 8°; AM1.5D; 320-2500 nm"
    send(coordinator, drop(coordinator, f"{title}\nSample,A,B\nglass,94.1,94.2\nU95,0.6,0.7\n"))
    assert not Campaign.objects.get().events.filter(kind=EventKind.AMENDMENT).exists()


def test_the_short_name_is_proposed_in_whole_words_and_can_be_chosen(coordinator):
    table = f"Second international comparison of mirror reflectance\n{BARE}"
    page = drop(coordinator, table)
    assert page.context["answers"]["slug"].value() == "second-international-comparison-of"
    done = send(coordinator, page, **HEMISPHERICAL, slug="rr-2")
    assert done.url == reverse("comparison", args=["rr-2"])
    assert "Imported 5 values of 3 labs." in coordinator.browser.get(done.url).text
    taken = send(coordinator, drop(coordinator, table), **HEMISPHERICAL, slug="rr-2")
    assert list(taken.context["answers"].errors) == ["slug"]
