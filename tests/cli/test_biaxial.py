import pytest


def test_the_thesis_example_holds(sunconic, tmp_path):
    across = tmp_path / "across.csv"
    across.write_text("transverse_deg;efficiency\n-45;0,27\n45;0,5827\n")  # 0.65 f_L(45°)
    optics = "--eta0b", 0.7, "--b0", 0.25, "--transverse", across
    (result,) = sunconic("biaxial", *optics, "--at", 45, 45, "--json").json["results"]
    assert result["incidence_deg"] == pytest.approx(54.7, abs=0.05)
    assert result["modifier"]["single_b0"] == pytest.approx(0.82, abs=0.005)
    assert result["efficiency"]["glazing_reflector"] == pytest.approx(0.53, abs=0.005)
    assert result["efficiency"]["product"] == pytest.approx(0.52, abs=0.005)


@pytest.mark.parametrize("options", [[], ["--b0", 0.2], ["--b0", 0.2, "--longitudinal", "a.csv"]])
def test_the_glazing_comes_from_exactly_one_source(sunconic, options):
    assert "either --eta0b and --b0, or --longitudinal" in sunconic("biaxial", *options).err
