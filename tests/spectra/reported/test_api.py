import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from labs.enrolment import enrol
from labs.instruments import change_instrument
from spectra.models import ReportedValue, StoredFile

URL = "/api/v1/campaigns/rr/results/"
HEAD = "sample,quantity,incidence_deg,value"
ONE = f"{HEAD}\nglass,hemispherical,8,0.941\n"
TWO_LABS = (
    f"lab,{HEAD}\nLab alpha,glass,hemispherical,8,0.941\nLab beta,glass,hemispherical,8,0.9\n"
)
SPOTS = "sample,spot 1,spot 2,spot 3\nglass,95.1,95.3,95.2\npolymer,92.8,92.6,92.9\n"


def send(person, text, name="values.csv", **fields):
    return person.api.post(URL, {"file": SimpleUploadedFile(name, text.encode()), **fields})


def plan_specular(rr, **light):
    rr.campaign.conditions.create(
        quantity="specular", incidence_deg=15, acceptance_mrad=12.5, **light
    )


def settings():
    return {str(value) for value in ReportedValue.objects.current()}


def test_replicates_reach_the_comparison_as_their_mean(rr, lab):
    answer = send(lab, ONE + "glass,hemispherical,8,0.945\n")
    assert answer.status_code == 201
    assert [each["replicate"] for each in answer.json()["results"]] == [1, 2]
    assert answer.json()["warnings"] == []
    (cell,) = (cell for cell in rr.comparison().json()["cells"] if cell["labs"])
    assert cell["labs"][0]["value"] == pytest.approx(0.943)


def test_the_same_again_is_200_and_a_correction_says_what_it_replaced(lab):
    first, again = send(lab, ONE), send(lab, ONE, name="copy.csv")
    assert (again.status_code, again.json()["results"]) == (200, first.json()["results"])
    later = send(lab, ONE.replace("0.941", "0.951")).json()
    assert later["replaced"] == 1
    assert "in place of 1 reported earlier" in later["notes"][-1]
    listed = lab.api.get(URL).json()["results"]
    assert [(v["value"], v["is_current"]) for v in listed] == [(0.951, True), (0.941, False)]


@pytest.mark.parametrize(
    ("column", "fields", "standard", "is_assumed"),
    [
        (False, {}, 0.0035, False),
        (False, {"coverage_factor": 1}, 0.0035, False),
        (False, {"uncertainty": 0.006, "coverage_factor": 3}, 0.002, False),
        (True, {}, 0.004, True),
        (True, {"coverage_factor": 2}, 0.002, False),
        (True, {"uncertainty": 0.009, "coverage_factor": 1}, 0.004, False),
        (True, {"uncertainty": 0.009, "coverage_factor": 2}, 0.004, True),
        (False, {"uncertainty": 0.006}, 0.006, True),
    ],
)
def test_the_uncertainty_is_the_tables_the_requests_or_the_instruments(
    lab, column, fields, standard, is_assumed
):
    text = f"{HEAD},uncertainty\nglass,hemispherical,8,0.941,0.004\n" if column else ONE
    answer = send(lab, text, **fields).json()
    assert ReportedValue.objects.get().standard_uncertainty == pytest.approx(standard)
    assert any("(k = 1)" in text for text in answer["warnings"]) is is_assumed


def test_values_that_carry_the_instruments_uncertainty_follow_it(lab):
    send(lab, ONE)
    send(lab, ONE.replace("glass", "polymer"), uncertainty=0.004, coverage_factor=1)
    change_instrument(lab.entry.instrument, lab.user, uncertainty=0.012)
    current = ReportedValue.objects.current()
    assert {v.sample.code: v.standard_uncertainty for v in current} == {
        "glass": 0.006,
        "polymer": 0.004,
    }
    assert ReportedValue.objects.count() == 3
    assert send(lab, ONE).status_code == 200


def test_bare_spots_are_at_the_plans_one_wavelength(rr, lab):
    plan_specular(rr, wavelength_nm=660)
    answer = send(lab, SPOTS).json()
    assert answer["stored"] == 6
    assert settings() == {"Specular, 15°, 12.5 mrad, 660 nm"}
    assert any("660 nm" in note and "not count as solar" in note for note in answer["notes"])


@pytest.mark.parametrize(
    ("lights", "fields"),
    [
        ([], {}),
        ([660, 550], {}),
        ([660, None], {"quantity": "specular", "incidence_deg": 15, "acceptance_mrad": 12.5}),
    ],
)
def test_spots_are_not_guessed_when_several_conditions_could_be_meant(rr, lab, lights, fields):
    for wavelength_nm in lights:
        plan_specular(rr, wavelength_nm=wavelength_nm)
    answer = send(lab, SPOTS, **fields)
    assert answer.status_code == 400
    assert "It could be any of" in answer.json()["file"][0]
    assert not settings()


@pytest.mark.parametrize(
    ("fields", "setting"),
    [
        ({"wavelength_nm": 550}, "Specular, 15°, 12.5 mrad, 550 nm"),
        ({"wavelength_nm": 940}, "Specular, 15°, 12.5 mrad, 940 nm"),
        ({"band": "solar", "quantity": "specular"}, "Specular, 15°, 12.5 mrad"),
        ({"quantity": "hemispherical"}, "Hemispherical, 8°"),
        ({"incidence_deg": 31}, "Sun-conic, 31°, 15 mrad"),
    ],
)
def test_the_plan_completes_what_the_fields_begin(rr, lab, fields, setting):
    for wavelength_nm in (None, 550, 660):
        plan_specular(rr, wavelength_nm=wavelength_nm)
    assert send(lab, SPOTS, **fields).status_code == 201
    assert settings() == {setting}


@pytest.mark.parametrize(
    "text",
    [
        f"Solar-weighted reflectance\n{SPOTS}",
        f"{SPOTS}Note: these are solar-weighted\n",
        "sample,spot 1,spot 2,solar-weighted mean\nglass,95.1,95.3,95.2\n",
        "sample,wavelength,spot 1,spot 2\nglass,solar,95.1,95.3\n",
    ],
)
def test_spots_that_say_solar_weighted_are_never_taken_for_a_wavelength(rr, lab, text):
    plan_specular(rr, wavelength_nm=660)
    assert "It could be any of" in send(lab, text).json()["file"][0]
    rr.campaign.conditions.filter(quantity="sun_conic").delete()
    assert send(lab, text).status_code == 201
    assert settings() == {"Hemispherical, 8°"}


def test_a_described_row_is_solar_weighted_unless_the_plan_has_only_a_wavelength_for_it(rr, lab):
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8, wavelength_nm=660)
    plan_specular(rr, wavelength_nm=660)
    text = ONE + "glass,specular,15,0.93\n"
    answer = send(lab, text, acceptance_mrad=12.5).json()
    assert settings() == {"Hemispherical, 8°", "Specular, 15°, 12.5 mrad, 660 nm"}
    assert any("660 nm" in note and "not count as solar" in note for note in answer["notes"])
    ReportedValue.objects.all().delete()
    answer = send(lab, text, acceptance_mrad=12.5, band="solar").json()
    assert settings() == {"Hemispherical, 8°", "Specular, 15°, 12.5 mrad"}
    assert [each["in_plan"] for each in answer["results"]] == [True, False]
    assert "not compared" in answer["warnings"][0]
    assert "660 nm" in answer["warnings"][0]


def test_warnings_name_what_will_not_count_as_expected(lab):
    def warnings(text=ONE, **fields):
        return " ".join(send(lab, text, **fields).json()["warnings"])

    assert "far below the usual" in warnings(uncertainty=0.00007, coverage_factor=2)
    assert "field of that name was not used" in warnings(incidence_deg=30)
    assert "Earlier values for the same condition stay" in warnings(ONE.replace(",8,", ",9,"))
    assert "more than 5 %-p apart" in warnings(ONE + "glass,hemispherical,8,0.491\n")
    lab.participation.entries.update(instrument=None)
    assert "have no uncertainty" in warnings()


def test_a_coordinator_names_the_lab_in_a_column_or_a_field(rr):
    assert "lab" in send(rr.coordinator, ONE).json()
    assert send(rr.coordinator, TWO_LABS, lab="Lab alpha").status_code == 400
    assert send(rr.coordinator, ONE, lab="lab BETA").json()["results"][0]["lab"] == "Lab beta"
    answer = send(rr.coordinator, TWO_LABS).json()
    assert {v["lab"]: v["value"] for v in answer["results"]} == {
        "Lab alpha": 0.941,
        "Lab beta": 0.9,
    }


def test_a_lab_names_only_itself_and_learns_nothing_of_others(lab):
    real, invented = (send(lab, TWO_LABS.replace("beta", name)) for name in ("beta", "gamma"))
    assert real.status_code == invented.status_code == 400
    assert real.json()["file"][0].startswith("Line 3: ")
    assert real.content.replace(b"beta", b"gamma") == invented.content
    assert not settings()


def test_a_fault_in_one_labs_rows_stores_nothing_for_any(rr):
    answer = send(rr.coordinator, TWO_LABS + "Lab beta,glass,hemispherical,95,0.9\n")
    assert "line 4" in answer.json()["file"][0].lower()
    rr.labs[1].lab.participations.update(locked_at=timezone.now())
    assert send(rr.coordinator, TWO_LABS).json()["campaign"][0].startswith("Lab beta: ")
    assert not ReportedValue.objects.exists()
    assert not StoredFile.objects.exists()


@pytest.mark.parametrize("sender", ["coordinator", "member of both"])
def test_a_table_of_several_labs_is_closed_to_each_of_them(rr, lab, sender):
    person = rr.coordinator
    if sender != "coordinator":
        person = rr.labs[1]
        lab.lab.members.add(person.user)
    send(person, TWO_LABS, name="beta-is-low.csv")
    (value,) = lab.api.get(URL).json()["results"]
    file_url = reverse("reported-file", args=["rr", value["id"]])
    assert value["file_name"] is None
    assert "is-low" not in lab.browser.get(reverse("reported-values", args=["rr"])).text
    assert lab.browser.get(file_url).status_code == 404
    assert person.browser.get(file_url).content == TWO_LABS.encode()


def test_a_lab_gets_its_own_file_and_no_other_lab_does(rr, lab):
    (value,) = send(lab, ONE).json()["results"]
    file_url = reverse("reported-file", args=["rr", value["id"]])
    assert lab.browser.get(file_url).content == ONE.encode()
    assert rr.labs[1].browser.get(file_url).status_code == 404
    assert rr.labs[1].api.get(URL).json()["count"] == 0


def test_a_blind_coordinator_neither_sends_nor_sees_for_others(rr, lab):
    send(lab, ONE)
    enrol(rr.campaign, rr.coordinator.user.labs.create(name="Host"))
    assert send(rr.coordinator, TWO_LABS).status_code == 403
    assert rr.coordinator.api.get(URL).json()["count"] == 0


def test_withdrawal_is_the_labs_and_safe_to_repeat(rr, lab):
    url = f"{URL}{send(lab, ONE).json()['results'][0]['id']}/withdrawal/"
    assert rr.labs[1].api.post(url, {"reason": "Not mine."}).status_code == 404
    assert lab.api.post(url, {}).status_code == 400
    for reason in ("Dust.", "Again."):
        assert lab.api.post(url, {"reason": reason}).json()["withdrawal_reason"] == "Dust."
    assert not any(cell["labs"] for cell in rr.comparison().json()["cells"])
    assert send(lab, ONE).status_code == 201


@pytest.mark.parametrize("route", ["api-results", "reported-values", "report-values"])
def test_the_number_of_queries_does_not_grow_with_the_values(rr, lab, route):
    def queries():
        client = lab.api if route.startswith("api") else lab.browser
        client.get(reverse(route, args=["rr"]))
        with CaptureQueriesContext(connection) as made:
            assert client.get(reverse(route, args=["rr"])).status_code == 200
        return len(made)

    send(rr.coordinator, ONE, lab="Lab alpha")
    few = queries()
    for incidence_deg in (10, 30, 60):
        send(
            rr.coordinator,
            SPOTS,
            incidence_deg=incidence_deg,
            quantity="sun_conic",
            lab="Lab alpha",
        )
    assert ReportedValue.objects.count() == 19
    assert queries() == few
