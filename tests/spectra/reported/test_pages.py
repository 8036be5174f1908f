import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from spectra.models import ReportedValue
from spectra.reported.readings_field import Readings, ReadingsField
from spectra.reported.storage import store_results
from tests.spectra.reported.test_api import HEAD, ONE, SPOTS, TWO_LABS, plan_specular, settings
from tests.spectra.reported.test_storage import current, reading, store

GRID, TABLE, LIST, WITHDRAW = (
    f"/campaigns/rr/upload/{path}/" for path in ("values", "table", "reported", "reported/withdraw")
)
GLASS, POLYMER = "glass, Hemispherical, 8°", "polymer, Hemispherical, 8°"


def shown(form):
    """What a browser would send of a form as it is shown."""
    return {field.name: field.value() or "" for field in form}


class Grid:
    def __init__(self, person, query=""):
        self.browser, self.url = person.browser, GRID + query
        self.form = self.browser.get(self.url).context["form"]
        self.cells = {field.label: field for field in self.form}

    def save(self, cells=(), **fields):
        typed = {self.cells[label].name: text for label, text in dict(cells).items()}
        sent = shown(self.form) | {"as_of": self.form.as_of.isoformat()} | typed | fields
        return self.browser.post(self.url, sent, follow=True)


def upload(person, text, url=TABLE):
    return person.browser.post(url, {"file": SimpleUploadedFile("values.csv", text.encode())})


def answer(person, page, **answers):
    sent = shown(page.context["answers"]) | answers
    return person.browser.post(page.wsgi_request.get_full_path(), sent, follow=True)


def asked(page):
    return [field.name for field in page.context["answers"].visible_fields()]


def confirm(person, page, **answers):
    return answer(person, page, confirm=page.context["digest"], **answers)


@pytest.mark.parametrize(
    ("text", "values", "uncertainty"),
    [
        ("", (), None),
        ("94,1", (0.941,), None),
        ("94,1 94,3;94", (0.941, 0.943, 0.94), None),
        ("94.1,94.3, 94,5", (0.941, 0.943, 0.945), None),
        ("94.1\u00a0% ± 0,5 %-p", (0.941,), 0.005),
        ("94.1 94.3+/-.5", (0.941, 0.943), 0.005),
        ("0.9%", (0.009,), None),
    ],
)
def test_a_cell_is_read_as_people_type_it(text, values, uncertainty):
    field = ReadingsField(label="", initial="")
    assert field.clean(text) == Readings(values, uncertainty)
    assert field.clean(str(Readings(values, uncertainty))) == Readings(values, uncertainty)


@pytest.mark.parametrize(
    "text",
    ["0.941", "941", "94,1,94,3", "94, 5", "94 .5", "-94", "nan", "± 1", "94 ± 1 2", "94 ± 0"],
)
def test_a_doubtful_cell_is_refused(text):
    with pytest.raises(ValidationError):
        ReadingsField(label="", initial="").clean(text)


def test_typed_values_are_stored_and_shown_again(lab):
    Grid(lab).save({GLASS: "94,1 94,3", POLYMER: "92 +- 1"}, uncertainty="0,5")
    stored = ReportedValue.objects.order_by("value").values_list("value", "uncertainty")
    assert list(stored) == [(0.92, 0.01), (0.941, 0.005), (0.943, 0.005)]
    Grid(lab).save({"glass, Sun-conic, 10°, 15 mrad": "93"})
    again = Grid(lab)
    assert [again.cells[label].value() for label in (GLASS, POLYMER)] == ["94.1; 94.3", "92 ± 1"]


def test_saving_an_untouched_grid_changes_nothing(rr, lab):
    rr.campaign.samples.get(code="glass").specimens.create(label="A")
    conic = {"quantity": "sun_conic", "acceptance_mrad": 15}
    store(
        lab,
        reading(0.9412345678912345, incidence_deg=9),
        reading(0.93, specimen="A", uncertainty=0.01, coverage_factor=3),
        reading(0.92, sample="polymer", uncertainty=0.002, coverage_factor=1),
        *(reading(0.9, incidence_deg=angle, **conic) for angle in (10, 11, 45)),
    )
    assert "No value was changed" in Grid(lab).save().text
    assert ReportedValue.objects.count() == len(current()) == 6


def test_a_corrected_cell_keeps_its_true_angle(lab):
    store(lab, reading(0.94, incidence_deg=9))
    assert "in place of 1" in Grid(lab).save({GLASS: "95"}).text
    assert (current(), settings()) == ([0.95], {"Hemispherical, 9°"})


def test_a_page_that_lay_open_does_not_undo_a_colleagues_work(lab):
    store(lab, reading(0.94))
    stale = Grid(lab)
    store(lab, reading(0.95))
    stale.save({POLYMER: "92"})
    assert current() == [0.92, 0.95]


def test_a_cell_that_the_page_did_not_show_is_not_taken_for_emptied(rr, lab):
    store(lab, reading(0.94, wavelength_nm=660))
    stale = Grid(lab)
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8, wavelength_nm=660)
    stale.save({POLYMER: "92"})
    assert current() == [0.92, 0.94]


def test_emptying_a_cell_withdraws_it_once_a_reason_is_given(lab):
    store(lab, reading(0.94))
    assert "Say why" in Grid(lab).save({GLASS: "", POLYMER: "92"}).text
    assert current() == [0.94]
    Grid(lab).save({GLASS: "", POLYMER: "92"}, reason="Wrong row.")
    assert current() == [0.92]


def test_a_grid_with_a_fault_saves_nothing_and_keeps_what_was_typed(lab):
    page = Grid(lab).save({GLASS: "94,1", POLYMER: "920"})
    assert "reads as 920 %" in page.text
    assert 'value="94,1"' in page.text
    assert "coverage factor the" in Grid(lab).save({GLASS: "94"}, coverage_factor="").text
    assert current() == []


def test_a_coordinator_types_for_the_lab_that_is_chosen(rr, lab):
    assert "Which lab" in rr.coordinator.browser.get(GRID).text
    Grid(rr.coordinator, f"?entry={lab.entry.code}").save({GLASS: "94"})
    assert ReportedValue.objects.get().entry == lab.entry
    assert rr.labs[1].browser.get(f"{GRID}?entry={lab.entry.code}").status_code == 404


def test_a_pilot_types_each_specimen(rr, lab):
    for label in "AB":
        rr.campaign.samples.get(code="glass").specimens.create(label=label)
    lab.participation.entries.update(tests_homogeneity=True)
    Grid(rr.coordinator, f"?entry={lab.entry.code}").save({"glass, B, Hemispherical, 8°": "94"})
    assert ReportedValue.objects.get().specimen.label == "B"


def test_a_table_counts_only_once_it_is_confirmed(lab):
    page = upload(lab, ONE)
    assert "94.10" in page.text
    assert current() == []
    assert "Stored 1 value." in confirm(lab, page).text
    assert ReportedValue.objects.get().file.content == ONE.encode()


def test_the_page_asks_for_the_coverage_factor(lab):
    page = upload(lab, f"{HEAD},uncertainty\nglass,hemispherical,8,94.1,0.6\n")
    assert asked(page) == ["table_coverage_factor"]
    assert "Confirm" not in page.text
    confirm(lab, answer(lab, page, table_coverage_factor="2"))
    assert ReportedValue.objects.get().standard_uncertainty == pytest.approx(0.003)


def test_an_uncertainty_that_is_typed_with_the_confirmation_is_stored(lab):
    page = upload(lab, ONE)
    assert "coverage_factor" in confirm(lab, page, uncertainty="0.5").context["answers"].errors
    assert "Stored 1 value." in confirm(lab, page, uncertainty="0.5", coverage_factor="2").text
    assert ReportedValue.objects.get().standard_uncertainty == 0.0025


def test_the_tables_and_the_typed_uncertainty_each_have_their_factor(lab):
    rows = "glass,hemispherical,8,94.1,0.6\npolymer,hemispherical,8,92.1,\n"
    page = upload(lab, f"{HEAD},uncertainty\n{rows}")
    factors = {"coverage_factor": "2", "table_coverage_factor": "1"}
    confirm(lab, answer(lab, page, uncertainty="0.8", **factors))
    stored = {v.sample.code: v.standard_uncertainty for v in ReportedValue.objects.all()}
    assert stored == {"glass": 0.006, "polymer": 0.004}


@pytest.mark.parametrize("would_replace", [False, True])
def test_a_changed_condition_is_shown_first_only_if_it_replaces_values(rr, lab, would_replace):
    plan_specular(rr, wavelength_nm=660)
    if would_replace:
        store(lab, reading(0.9))
    page = upload(lab, SPOTS)
    (name,) = (name for name in page.context["answers"].fields if name.startswith("condition"))
    sphere = rr.campaign.conditions.get(quantity="hemispherical")
    changed = confirm(lab, page, **{name: sphere.id})
    if would_replace:
        assert "confirm again" in changed.text
        assert current() == [0.9]
        confirm(lab, changed)
    assert (len(current()), settings()) == (6, {"Hemispherical, 8°"})


PORTABLE = """D&S 15R readings, 660 nm, 15°
Sample,Aperture (mrad),Spot 1,Spot 2,Spot 3,Mean
glass,7.5,95.6,95.8,95.7,95.7
glass,23,96.1,96.2,96.0,96.1
"""
BOTH_APERTURES = {f"Specular, 15°, {cone} mrad, 660 nm" for cone in (7.5, 23)}


@pytest.fixture
def guideline(rr):
    for wavelength_nm in (550, 660):
        rr.campaign.conditions.create(
            quantity="specular", incidence_deg=15, acceptance_mrad=7.5, wavelength_nm=wavelength_nm
        )


def test_rows_off_the_plan_follow_the_other_rows(guideline, lab):
    page = upload(lab, PORTABLE)
    assert any("follows the table's other rows" in note for note in page.context["notes"])
    confirm(lab, page)
    assert settings() == BOTH_APERTURES


def test_rows_off_the_plan_follow_an_answer(rr, guideline, lab):
    page = upload(lab, PORTABLE.replace(", 660 nm, 15°", ""))
    (name,) = (name for name in asked(page) if name.startswith("condition"))
    confirm(lab, answer(lab, page, **{name: rr.campaign.conditions.get(wavelength_nm=660).id}))
    assert settings() == BOTH_APERTURES


def test_the_page_asks_for_the_quantity_if_no_row_is_on_the_plan(lab):
    page = upload(lab, PORTABLE)
    assert asked(page)[0] == "quantity"
    confirm(lab, answer(lab, page, quantity="specular"))
    assert settings() == BOTH_APERTURES


def test_a_long_plan_runs_down_narrow_tables_and_errors_lead_to_their_cells(rr, lab):
    for wavelength_nm in range(400, 1900, 100):
        plan_specular(rr, wavelength_nm=wavelength_nm)
    for number in range(5):
        rr.campaign.samples.create(code=f"s{number}", material=rr.campaign.samples.first().material)
    grid, far = Grid(lab), "s4, Specular, 15°, 12.5 mrad, 1800 nm"
    conditions = rr.campaign.conditions.count()
    assert [(len(t), len(t[0])) for t in grid.form.tables()] == [(conditions, 4), (conditions, 3)]
    summary = grid.save({far: "920"}).text.partition("<table")[0]
    assert f'<a href="#{grid.cells[far].id_for_label}">{far}</a>: A reflectance' in summary


def test_a_coordinators_table_names_its_labs_or_the_page_asks(rr, lab):
    confirm(rr.coordinator, upload(rr.coordinator, TWO_LABS))
    assert ReportedValue.objects.get(entry=lab.entry).value == 0.941
    page = upload(rr.coordinator, ONE.replace("glass", "polymer"))
    assert "Confirm" not in page.text
    confirm(rr.coordinator, answer(rr.coordinator, page, lab=lab.participation.code))
    assert ReportedValue.objects.get(sample__code="polymer").entry == lab.entry


@pytest.mark.parametrize("text", [SPOTS.replace("polymer", "steel"), TWO_LABS])
def test_a_bad_table_is_refused_before_anything_is_asked(lab, text):
    page = upload(lab, text)
    assert page.context["refusal"].startswith("Line 3: ")
    assert "answers" not in page.context


def test_a_closed_lab_is_not_offered_a_confirmation(rr, lab):
    rr.close()
    page = upload(rr.coordinator, TWO_LABS)
    assert "takes no uploads" in page.text
    assert "Confirm" not in page.text


def test_the_list_withdraws_whole_measurements_and_keeps_the_history(rr, lab):
    glass = store(lab, reading(0.94), reading(0.95), reading(0.92, sample="polymer")).added[0]
    foreign = store_results(rr.labs[1].entry, rr.labs[1].user, [reading(0.9)]).added[0]
    lab.browser.post(WITHDRAW, {"value": [glass.id, foreign.id], "reason": "Dust."})
    assert len(current()) == 4
    lab.browser.post(WITHDRAW, {"value": glass.id, "reason": "<b>Dust.</b>"})
    assert current() == [0.9, 0.92]
    assert "94.50" not in lab.browser.get(LIST).text
    history = lab.browser.get(f"{LIST}?history").text
    assert "94.50" in history
    assert "&lt;b&gt;Dust." in history
