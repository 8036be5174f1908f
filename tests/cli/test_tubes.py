import numpy as np
import pytest

# Table 1 of Kocsány, Seres and Farkas, "Influence of reflected radiation components on solar
# collectors", as it is printed. Its angles are measured from the surface.
TABLE_1 = """\
α [°]|Sensor voltage output [mV]|||ρ|||τ||
|PC|ASI|Glass|PC|ASI|Glass|PC|ASI|Glass
90|0,293|0,300|0,269|0,7244|0,7417|0,6650|0,2756|0,2583|0,3350
80|0,332|0,340|0,308|0,7991|0,8167|0,7405|0,2009|0,1833|0,2595
70|0,315|0,331|0,291|0,7500|0,7871|0,6921|0,2500|0,2129|0,3079
60|0,293|0,307|0,264|0,7018|0,7362|0,6332|0,2982|0,2638|0,3668
50|0,301|0,307|0,277|0,7314|0,7454|0,6715|0,2686|0,2546|0,3285
40|0,327|0,339|0,299|0,7694|0,7969|0,7043|0,2306|0,2031|0,2957
30|0,304|0,295|0,293|0,7029|0,6821|0,6775|0,2971|0,3179|0,3225
20|0,343|0,320|0,306|0,7849|0,7315|0,7002|0,2151|0,2685|0,2998
10|0,345|0,363|0,360|0,7859|0,8276|0,8208|0,2141|0,1724|0,1792
"""


@pytest.fixture
def curve(tmp_path):
    def write(text):
        (tmp_path / "glass.csv").write_text(text, encoding="utf-8")
        return tmp_path / "glass.csv"

    return write


@pytest.mark.parametrize("separator", ["\t", ";"])
def test_kocsanys_table_runs_through_as_printed(sunconic, curve, separator):
    path = curve(TABLE_1.replace("|", separator))
    assert "choose one of PC, ASI, Glass with --column" in sunconic("tubes", path).err
    result = sunconic("tubes", path, "--column", "glass", "--json").json
    plate = dict(zip(np.round(result["solar_time_h"], 3), result["flat_plate_w_m2"], strict=True))
    assert (plate[12], plate[8]) == pytest.approx((335.0, 322.5 / 2))
    assert result["tubes_kwh_m2"] < result["flat_plate_kwh_m2"]  # as the paper concludes
    assert "taken from the surface" in result["warnings"][0]


def test_a_day_through_clear_glass_matches_the_closed_form(sunconic, curve):
    path = curve("incidence_deg,transmittance\n0,1\n90,1\n")
    result = sunconic("tubes", path, "--diameter", 50, "--pitch", 100, "--json").json
    # Shading starts at 60 degrees, four hours from noon.
    shaded_kwh_m2 = 24 / np.pi * (1 - np.sin(np.pi / 3))
    assert result["flat_plate_kwh_m2"] == pytest.approx(24 / np.pi, rel=1e-3)
    assert result["tubes_kwh_m2"] == pytest.approx(8 * 0.5 + shaded_kwh_m2, rel=1e-3)


def test_a_southern_collector_faces_the_noon_sun(sunconic, curve):
    site = "--latitude", -34, "--longitude", 151, "--tilt", 34, "--date", "2024-03-21"
    result = sunconic("tubes", curve("angle,tau\n0,0.9\n90,0\n"), *site, "--json").json
    nearest = np.argmin(result["incidence_deg"])
    assert result["incidence_deg"][nearest] < 2
    assert result["solar_time_h"][nearest] == pytest.approx(12, abs=0.25)


def test_half_a_site_is_refused(sunconic, curve):
    assert "--date" in sunconic("tubes", curve("angle,tau\n0,0.9\n90,0\n"), "--tilt", 45).err
