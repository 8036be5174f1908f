import numpy as np
import pytest

from tests.optics.mirrors import silvered, write_table


def test_one_near_normal_column_gives_eneas_other_angles(sunconic, reference_data):
    path = reference_data / "mirrors/HS1matrix.txt"
    options = ["--mirror", "silvered-glass", "--series", "Rh_clean", "--json"]
    results = sunconic("predict", path, "--incidence", 15, 30, 60, *options).json["results"]
    weighted = [each["solar_weighted"] for each in results]
    assert weighted == pytest.approx([0.93583, 0.935277, 0.934106], abs=6e-4)
    assert results[-1]["wavelength_nm"][0] == 320
    assert results[-1]["value"][0] == pytest.approx(0.126, abs=0.015)


def test_the_measured_angle_gives_the_file_back_and_others_are_less_sure(sunconic, tmp_path):
    path, plot = write_table(tmp_path / "mirror.csv", silvered()), tmp_path / "plot.svg"
    options = ["--measured-at", 20, "--plot", plot, "--json"]
    same, steep = sunconic("predict", path, "--incidence", 20, 60, *options).json["results"]
    np.testing.assert_allclose(same["value"], silvered(), atol=1e-7)
    assert same["model_uncertainty"] < 1e-9 < steep["model_uncertainty"]
    assert steep["solar_weighted_s"] > steep["solar_weighted"] > steep["solar_weighted_p"]
    assert "60° predicted" in plot.read_text()


@pytest.mark.parametrize(("angle", "cause"), [(87, "up to 85"), (-5, "at least 0")])
def test_an_angle_out_of_reach_is_refused(sunconic, tmp_path, angle, cause):
    result = sunconic("predict", write_table(tmp_path / "m.csv", silvered()), "--incidence", angle)
    assert (result.code, result.out) == (1, "")
    assert cause in result.err


def test_a_sample_too_dark_for_a_mirror_is_warned_of(sunconic, tmp_path):
    path = write_table(tmp_path / "dark.csv", np.full_like(silvered(), 0.05))
    assert "this sample reflects 5.0 %" in sunconic("predict", path, "--incidence", 60).err
