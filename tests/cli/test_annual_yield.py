from pathlib import Path

import pvlib
import pytest

TMY3 = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
IDEAL = "--eta0b", 1, "--b0", 0, "--eta0d", 1, "--k1", 0, "--temperature", 50


def test_an_ideal_level_collector_yields_the_files_global_irradiation(sunconic):
    ghi_kwh_m2 = pvlib.iotools.read_tmy3(TMY3)[0]["ghi"].sum() / 1000
    result = sunconic("annual-yield", *IDEAL, "--weather", TMY3, "--tilt", 0, "--json").json
    assert result["results"][0]["yield_kwh_m2"]["single_b0"] == pytest.approx(ghi_kwh_m2, rel=0.005)


def test_a_site_or_a_weather_file_is_needed(sunconic):
    assert "either --weather, or --latitude" in sunconic("annual-yield", *IDEAL, "--tilt", 45).err
