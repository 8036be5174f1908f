"""What a table says of its range, its uncertainties and its labs, beside the request's fields."""

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from labs.models import Campaign
from spectra.models import ReportedValue
from spectra.reported.weightings import largest_shift
from sunconic.optics import Weighting
from sunconic.optics.weighting import solar_weighted
from tests.results_table.tables import workbook
from tests.spectra.reported.test_api import HEAD, ONE, URL, send


def over(range_nm):
    return f"{HEAD},wavelength\nglass,hemispherical,8,0.941,{range_nm}\n"


def test_the_largest_shift_is_that_of_a_mirror_that_is_black_where_the_ranges_differ():
    wavelength_nm = np.arange(280.0, 2501, 5)
    step = solar_weighted(wavelength_nm, 1.0 * (wavelength_nm >= 350), Weighting(rule="5nm")).value
    assert largest_shift((350, 2500), Weighting(rule="5nm")) == pytest.approx(1 - step)


@pytest.mark.parametrize(
    ("own", "stated", "warnings"),
    [((320, 2500), "320-2500", 0), ((400, 2000), "400-2000", 0), ((320, 2500), "280-2500", 1)],
)
def test_the_campaigns_range_and_one_like_it_are_accepted(lab, own, stated, warnings):
    Campaign.objects.update(range_start_nm=own[0], range_end_nm=own[1])
    answer = send(lab, over(stated))
    assert answer.status_code == 201
    assert len(answer.json()["warnings"]) == warnings


@pytest.mark.parametrize("stated", ["350-2500", "400-2000", "280-4000", "250-270"])
def test_a_range_that_can_move_a_value_is_refused_by_line(lab, stated):
    (refusal,) = send(lab, over(stated)).json()["file"]
    assert refusal.startswith(f"Line 2: The value is weighted from {stated[:3]} to")
    assert not ReportedValue.objects.exists()


def test_another_solar_spectrum_gives_a_warning(lab):
    assert "global solar spectrum" in send(lab, f"ASTM G173 global\n{ONE}").json()["warnings"][0]


def test_a_field_cannot_put_solar_weighted_values_at_a_wavelength(lab):
    assert "wavelength_nm" in send(lab, over("solar"), wavelength_nm=660).json()


@pytest.mark.parametrize("heading", ["expanded uncertainty", "U", "uncertainty (99 %)"])
def test_an_expanded_uncertainty_needs_its_factor(lab, heading):
    text = f"{HEAD},{heading}\nglass,hemispherical,8,0.941,0.006\n"
    assert send(lab, text).json()["file"][0].startswith("Line 2: The uncertainty is headed")
    assert send(lab, text, coverage_factor=3).status_code == 201
    assert ReportedValue.objects.get().standard_uncertainty == 0.002


def test_the_fields_factor_leaves_the_tables_own_uncertainties_alone(lab):
    rows = "glass,hemispherical,8,0.941,0.004\npolymer,hemispherical,8,0.921,\n"
    answer = send(lab, f"{HEAD},uncertainty\n{rows}", uncertainty=0.006, coverage_factor=2).json()
    stored = {v.sample.code: v.standard_uncertainty for v in ReportedValue.objects.all()}
    assert stored == {"glass": 0.004, "polymer": 0.003}
    assert "applies to the field uncertainty alone" in answer["warnings"][0]


def send_sheets(person, names, **fields):
    sheets = {
        name: [HEAD.split(","), [sample, "hemispherical", 8, 94.1]]
        for name, sample in zip(names, ("glass", "polymer"), strict=True)
    }
    return person.api.post(URL, {"file": SimpleUploadedFile("a.xlsx", workbook(sheets)), **fields})


def test_sheets_that_name_no_lab_are_all_the_senders(rr, lab):
    assert send_sheets(rr.coordinator, ["Monday", "Tuesday"], lab="Lab alpha").json()["stored"] == 2
    assert send_sheets(lab, ["Monday", "Tuesday"]).json()["unchanged"] == 2


def test_sheets_that_name_labs_never_count_for_another(rr):
    answer = send_sheets(rr.coordinator, ["Lab beta", "Lab alpha"], lab="Lab alpha")
    assert "Each sheet or table was taken for the lab" in answer.json()["file"][0]
    assert not ReportedValue.objects.exists()
