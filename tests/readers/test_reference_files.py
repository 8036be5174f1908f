import json

import numpy as np
import pytest

from sunconic.readers import read


def test_every_real_export_gives_its_listed_values(reference_data):
    folder = reference_data / "instruments"
    entries = json.loads((folder / "manifest.json").read_text(encoding="utf-8"))
    assert entries
    for entry in entries:
        file = read(folder / entry["file"])
        for listed in entry["series"]:
            series = file.select(listed["name"])
            probe = np.interp(listed["probe_nm"], series.wavelength_nm, series.value)
            assert len(series.value) == listed["points"], entry["file"]
            assert probe == pytest.approx(listed["probe_value"], rel=1e-6), entry["file"]
            assert series.open_questions == (), entry["file"]
            if listed["unit_in_file"] in ("absorbance", "counts"):
                assert series.quantity == listed["unit_in_file"], entry["file"]


def test_every_awkward_file_gives_its_solar_weighted_value(reference_data):
    from pvlib.spectrum import get_reference_spectra

    direct = get_reference_spectra()["direct"]
    expected = json.loads((reference_data / "expected.json").read_text(encoding="utf-8"))["awkward"]
    for name, listed in expected.items():
        weighted = []
        for series in read(reference_data / "awkward" / name).series:
            sun = direct.loc[series.wavelength_nm[0] : series.wavelength_nm[-1]]
            value = np.interp(sun.index, series.wavelength_nm, series.value)
            weighted.append(np.trapezoid(value * sun, sun.index) / np.trapezoid(sun, sun.index))
        assert weighted == pytest.approx(listed["solar_weighted"], abs=2e-6), name


def test_angles_come_from_a_cary_trailer_and_from_a_row_of_thetas(reference_data):
    cary = read(reference_data / "instruments/cary_csv/cary7000_uma.csv")
    assert cary.select("Collect2").metadata.incidence_deg == 6
    matrix = read(reference_data / "mirrors/HS1matrix.txt")
    assert [s.metadata.incidence_deg for s in matrix.series] == [8, 8, 15, 15, 30, 30, 60, 60]


def test_a_wrapped_scan_report_agrees_with_the_workbooks_own_table(reference_data):
    file = read(reference_data / "instruments/excel/Document-34984.xlsx")
    np.testing.assert_array_equal(
        file.select("Real_M2_Silver!D3").value, file.select("DATA!D3").value
    )
