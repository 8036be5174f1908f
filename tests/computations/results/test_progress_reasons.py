"""Why a cell has no result that counts, and the coordinator's marks for a large plan."""

import pytest

from computations.results.warning_groups import flag, grouped
from labs.enrolment import add_entry
from spectra.models import Spectrum
from sunconic.checks import Cause, Concern
from tests.computations.results.pages import progress_of, progress_page, report, silver
from tests.computations.results.test_progress import remind


@pytest.fixture
def lab(rr):
    return rr.labs[0]


def cell_at(lab, condition):
    return next(cell for cell in progress_of(lab).cells[0] if cell.condition == condition)


def test_a_missing_cell_says_why_data_of_the_other_beam_do_not_serve(rr, lab):
    cone = {"quantity": "specular", "acceptance_mrad": 15, "wavelength_nm": 660}
    near, far = (rr.campaign.conditions.create(**cone, incidence_deg=deg) for deg in (11, 20))
    lab.upload_conic(silver())
    report(lab, quantity="specular", incidence_deg=30, acceptance_mrad=15)
    cell = cell_at(lab, near)
    assert (cell.stage, cell_at(lab, far).reason) == ("missing", "")
    assert "are sun-conic, and specular reflectance takes a parallel beam" in cell.reason
    at_30 = rr.campaign.conditions.get(incidence_deg=30)
    assert "are specular, and sun-conic" in cell_at(lab, at_30).reason


@pytest.mark.parametrize("light", [{"band": "uv"}, {"band": "uvb"}, {"wavelength_nm": 310}])
def test_a_spectrum_that_misses_a_planned_light_says_so_at_once_and_later(rr, lab, light):
    planned = rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8, **light)
    sent = lab.upload(silver())
    (warning,) = sent.json()["warnings"]
    assert warning.startswith("It runs from 320 to 2500 nm. It gives no value for")
    assert lab.result_of(sent)["doubts"] == [{"cause": "uncovered", "text": warning, "seen": False}]
    cell = cell_at(lab, planned)
    assert (cell.stage, cell.result, bool(cell.reason)) == ("look", None, True)


def test_a_result_that_will_not_count_is_not_done_and_is_reminded_of(rr, lab, settings):
    settings.SENDS_MAIL = False
    lab.upload(silver(kept=slice(20, 160)))
    lab.upload(silver(kept=slice(3, None)), sample="polymer")
    progress = progress_of(lab)
    assert [row[0].stage for row in progress.cells] == ["partial", "done"]
    assert progress.done == 1
    body = remind(rr.coordinator, lab).context["reminder"].body
    assert body.count("Hemispherical, 8° (its range is too short to count)") == 1


def test_the_marks_wrap_by_sample_under_their_conditions(rr, lab):
    (table,) = progress_page(rr.coordinator).context["mark_tables"]
    assert len(table.samples) == 2
    for nm in (450, 550, 660):
        for deg in (10, 30, 60):
            rr.campaign.conditions.create(
                quantity="hemispherical", incidence_deg=deg, wavelength_nm=nm
            )
    lab.upload(silver(), sample="polymer", incidence_deg=30)
    page = progress_page(rr.coordinator)
    glass, polymer = page.context["mark_tables"]
    assert glass.lights == [("Solar", 4), ("450 nm", 3), ("550 nm", 3), ("660 nm", 3)]
    for table, expected in ((glass, []), (polymer, [30] * 3)):
        (_, marks), _ = table.rows
        assert all(cell.condition == column.condition for cell, column in marks)
        assert [c.condition.incidence_deg for c, _ in marks if c.stage == "done"] == expected
    assert page.text.index("3 of 26") < page.text.index('class="marks"')


def test_the_entry_asked_for_comes_first(lab):
    second = add_entry(lab.participation, "Second")
    grids = progress_page(lab, second).context["grids"]
    assert [grid["entry"] for grid in grids] == [second, lab.entry]


def test_a_warning_that_all_share_is_said_once_and_the_others_apart():
    def flagged(own):
        concerns = [Concern(Cause.READING, text) for text in ("Shared.", own)]
        return flag(Spectrum(), concerns, ())

    (group,) = grouped([*flagged("First."), *flagged("Second.")]).unseen
    assert group.shared_texts == ["Shared."]
    assert [texts for _, texts in group.listed] == [["First."], ["Second."]]
