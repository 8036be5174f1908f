import json

import numpy as np
import pytest

from tests.optics.mirrors import NM, silvered, write_table

FLAT = np.ones(NM.size)


@pytest.fixture
def expected(reference_data):
    return json.loads((reference_data / "expected.json").read_text())


def column(result, key):
    return [each[key] for each in result.json["results"]]


@pytest.mark.parametrize("method", ["native", "5nm"])
def test_real_mirrors_give_the_reference_values(sunconic, reference_data, expected, method):
    rows = expected["solar_weighted"]
    files = [reference_data / "mirrors" / name for name in rows]
    values = column(sunconic("weigh", *files, "--method", method, "--json"), "solar_weighted")
    assert values == pytest.approx([row[method] for row in rows.values()], abs=2e-6)


def test_every_column_of_a_wide_table_is_weighted(sunconic, reference_data, expected):
    result = sunconic("weigh", reference_data / "mirrors/HS1matrix.txt", "--json")
    assert column(result, "solar_weighted") == pytest.approx(
        expected["HS1matrix_columns"], abs=2e-6
    )


def test_awkward_files_give_the_reference_values(sunconic, reference_data, expected):
    for name, row in expected["awkward"].items():
        result = sunconic("weigh", reference_data / "awkward" / name, "--json")
        assert column(result, "solar_weighted") == pytest.approx(row["solar_weighted"], abs=2e-6)
        assert column(result, "coverage")[0] == pytest.approx(row["coverage"], abs=1e-3)


def test_a_relative_scan_warns_until_it_has_its_reference(sunconic, reference_data):
    scan = reference_data / "instruments/perkinelmer_asc/ve010.v2.r1"
    reference = reference_data / "instruments/enea_reference/ri008.v2.rn"
    assert "relative" in sunconic("weigh", scan).err
    result = sunconic("weigh", scan, "--reference", reference, "--json")
    assert column(result, "solar_weighted") == pytest.approx([0.9533], abs=1e-4)


def test_a_short_spectrum_is_partial_until_the_range_is_narrowed(sunconic, tmp_path):
    path = write_table(tmp_path / "short.csv", 0.9 * FLAT[8:100], NM[8:100])
    assert "partial" in sunconic("weigh", path).out
    narrowed = sunconic("weigh", path, "--range", 400, 1300, "--plot", tmp_path / "plot.svg")
    assert (narrowed.out.split()[-2:], narrowed.err) == (["90.000", "100.0"], "")
    assert "short.csv: 90.00 %" in (tmp_path / "plot.svg").read_text()


def test_a_table_can_stand_in_for_the_sun(sunconic, tmp_path):
    sun = write_table(tmp_path / "sun.csv", FLAT, heading="Irradiance")
    ramp = write_table(tmp_path / "ramp.csv", NM / 2500)
    result = sunconic("weigh", ramp, "--irradiance", sun, "--json")
    assert column(result, "solar_weighted") == pytest.approx([1410 / 2500])


def test_what_was_left_out_of_that_table_is_said(sunconic, tmp_path):
    sun = tmp_path / "sun.csv"
    sun.write_text("nm,E\n300,1\n900,#N/A\n2600,1\n")
    result = sunconic("weigh", write_table(tmp_path / "r.csv", 0.9 * FLAT), "--irradiance", sun)
    assert "sun.csv: 1 point was left out" in result.err


def test_transmittance_is_taken_with_a_warning(sunconic, tmp_path):
    result = sunconic("weigh", write_table(tmp_path / "t.csv", silvered(), heading="%T"))
    assert result.code == 0
    assert "transmittance" in result.err


@pytest.mark.parametrize(
    ("wavelength_nm", "heading", "cause"),
    [(NM, "Absorbance", "absorbance"), ([450, 550, 650], "%R", "scatter model")],
)
def test_a_refusal_names_the_file_and_the_cause(sunconic, tmp_path, wavelength_nm, heading, cause):
    path = write_table(tmp_path / "bad.csv", [0.02] * len(wavelength_nm), wavelength_nm, heading)
    result = sunconic("weigh", path)
    assert (result.code, result.out) == (1, "")
    assert "bad.csv" in result.err
    assert cause in result.err
