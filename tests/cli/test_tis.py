import json

import pytest

from sunconic.optics import Hemispherical, Scan, Scatter
from tests.optics.mirrors import NM, THREE_NM, silvered, tis, write_table


@pytest.fixture
def sphere_file(tmp_path):
    return write_table(tmp_path / "sphere.csv", silvered())


@pytest.mark.parametrize("case", ["clean", "clean_scaled", "soiled", "soiled_scaled"])
def test_real_mirrors_give_the_reference_fits(sunconic, reference_data, case):
    expected = json.loads((reference_data / "expected.json").read_text())["tis_at_10_deg"][case]
    state, *options = case.split("_")
    files = [reference_data / f"mirrors/California10D_{each}_{state}.dat" for each in ("Rh", "Rns")]
    result = sunconic("tis", *files, "--incidence", 10, *(f"--{o}" for o in options), "--json").json
    assert {key: result[key] for key in expected} == pytest.approx(expected, rel=1e-5, abs=2e-5)
    assert any("poor fit" in warning for warning in result["warnings"]) == (state == "soiled")


def test_the_hemispherical_file_is_taken_as_it_is_at_any_angle(sunconic, sphere_file, tmp_path):
    values = silvered(THREE_NM) * tis(20, 60, THREE_NM)
    conic = write_table(tmp_path / "conic.csv", values, THREE_NM)
    result = sunconic("tis", sphere_file, conic, "--incidence", 60, "--json")
    assert result.json["sigma_nm"] == pytest.approx(20, rel=1e-4)


def test_several_files_are_fitted_jointly(sunconic, sphere_file, tmp_path):
    mirror, truth = Hemispherical(Scan(NM, silvered(), 10)), Scatter("coupled", 8, exponent=0.7)
    files = [
        write_table(tmp_path / f"{angle}.csv", truth.near_specular(mirror, angle, 15).value)
        for angle in (10, 60)
    ]
    options = ["--incidence", 10, 60, "--acceptance", 15, "--plot", tmp_path / "fit.svg"]
    result = sunconic("tis", sphere_file, *files, "--model", "coupled", *options)
    shown = dict(line.split()[:2] for line in result.out.splitlines() if line)
    assert (float(shown["sigma"]), float(shown["exponent"])) == pytest.approx((8, 0.7), rel=0.01)
    assert "60°, 15 mrad" in (tmp_path / "fit.svg").read_text()


def test_swapped_files_are_pointed_out(sunconic, sphere_file, tmp_path):
    conic = write_table(tmp_path / "conic.csv", silvered() * tis(15, 10))
    assert "swapped" in sunconic("tis", conic, sphere_file, "--incidence", 10).err


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["10", "--model", "tis_f"], "two incidence angles"),
        (["10", "30"], "one for each"),
        (["90"], "below 90"),
    ],
)
def test_what_cannot_be_fitted_is_refused(sunconic, sphere_file, options, cause):
    result = sunconic("tis", sphere_file, sphere_file, "--incidence", *options)
    assert (result.code, result.out) == (1, "")
    assert cause in result.err


@pytest.mark.parametrize(
    "words",
    [
        "--incidence 10 H A B --acceptance 9 15",
        "H --acceptance 9 15 A B --incidence=10",
        "--acceptance=9 --incidence 10 10 H A B --acceptance 15",
        "--incidence 10 --acceptance 9 15 -- H A B",
    ],
)
def test_the_files_may_follow_the_angles(sunconic, sphere_file, tmp_path, words):
    files = {"H": sphere_file}
    for name, sigma_nm in {"A": 20, "B": 12}.items():
        files[name] = write_table(tmp_path / f"{name}.csv", silvered() * tis(sigma_nm, 10))
    result = sunconic("tis", "--json", *(files.get(word, word) for word in words.split()))
    assert result.json["sigma_nm"] == pytest.approx(12, rel=1e-3)


def test_an_angle_that_the_file_contradicts_is_named(sunconic, sphere_file, tmp_path):
    conic = write_table(tmp_path / "conic.csv", 0.99 * silvered(), heading="%R at 60 deg")
    result = sunconic("tis", sphere_file, conic, "--incidence", 10)
    assert "conic.csv: It states 60°, but is taken as measured at 10°." in result.err
