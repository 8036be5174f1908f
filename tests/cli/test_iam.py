import numpy as np
import pytest

# On the line of Tian et al.: 0.915, with b0 = 0.0214
CURVE = "incidence_deg,reflectance\n0,0.085\n30,0.088032\n45,0.093119\n60,0.1046\n"
GERMAN = "Kollektor 3\r\n\r\nAngle [°];R [%]\r\n60;10,46\r\n0;8,5\r\n45;9,3119\r\n30;8,8032\r\n"
FENCED = "```\nangle (mrad),R\n0,0.085\n523.6,0.088032\n1047.2,0.1046\n```\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def write_spectrum(name, heading, value):
    wavelength_nm = np.arange(300, 2501, 10)
    columns = np.column_stack([wavelength_nm, np.broadcast_to(value(wavelength_nm), 221)])
    np.savetxt(name, columns, "%g", ",", header=f"nm,{heading}", comments="")


@pytest.mark.parametrize("data", [CURVE.encode(), GERMAN.encode("utf-16"), FENCED.encode()])
def test_a_table_gives_tians_values(sunconic, folder, data):
    (folder / "cover.csv").write_bytes(data)
    result = sunconic("iam", "cover.csv", "--json").json
    found = result["tau_alpha_normal"], result["b0"], result["r_squared"]
    assert found == pytest.approx((0.915, 0.0214, 1), abs=5e-5)


def test_the_steepest_angle_can_be_chosen(sunconic, folder):
    (folder / "cover.csv").write_text(CURVE)
    result = sunconic("iam", "cover.csv", "--max-incidence", 50)
    assert "from 3 of 4 points" in result.out
    assert "too steep for the b0 model (above 50°): 60°" in result.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CURVE + "95,0.5\n", "cover.csv, line 6: an angle of 95° is above 90 degrees"),
        ("incidence_deg,reflectance\n30,0.1\n", "cover.csv: a b0 fit needs at least two"),
        ("incidence_deg,voltage\n0,1\n30,2\n", "cover.csv: no column is headed reflectance"),
    ],
)
def test_a_table_that_gives_no_line_is_refused(sunconic, folder, text, message):
    (folder / "cover.csv").write_text(text)
    result = sunconic("iam", "cover.csv")
    assert (result.code, result.out) == (1, "")
    assert message in result.err


def test_spectra_are_averaged_over_the_stated_range_and_can_be_saved(sunconic):
    write_spectrum("0.csv", "%R", lambda nm: np.where(nm < 1200, 10, 50))
    write_spectrum("60.csv", "%R", lambda nm: np.where(nm < 1200, 19, 50))
    spectra = "0.csv", "60.csv", "--incidence", 0, 60, "--range", 400, 1000
    assert sunconic("iam", *spectra, "--save-curve", "c.csv", "--json").json["b0"] == pytest.approx(
        0.1
    )
    assert sunconic("iam", "c.csv", "--json").json["tau_alpha_normal"] == pytest.approx(0.9)


def test_each_angle_takes_its_own_irradiance_and_none_is_read_as_percent(sunconic):
    for name, level in {"r": 0.1, "dim": 1.0, "bright": 1.9}.items():
        write_spectrum(name, "value", lambda nm, level=level: level)
    outdoors = "--tilted-irradiance", "dim", "bright", "--reference-irradiance", "dim"
    result = sunconic("iam", "r", "r", "--incidence", 0, 60, *outdoors, "--json").json
    assert [point["tau_alpha"] for point in result["points"]] == pytest.approx([0.9, 0.81])


def test_each_spectrum_needs_an_angle(sunconic):
    write_spectrum("r.csv", "%R", lambda nm: 10)
    assert "2 angles were given for 1 spectra" in sunconic("iam", "r.csv", "--incidence", 0, 60).err


def test_saving_the_curve_never_overwrites_an_input(sunconic, folder):
    (folder / "cover.csv").write_text(CURVE)
    assert "would overwrite" in sunconic("iam", "cover.csv", "--save-curve", "./cover.csv").err
    assert (folder / "cover.csv").read_text() == CURVE
