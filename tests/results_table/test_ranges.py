import pytest

from sunconic.errors import ReadError
from tests.results_table.tables import fields, read


@pytest.mark.parametrize(
    "table",
    [
        "sample;wavelength;value / glass;350-2500;94.1",
        "sample;wavelength (µm);value / glass;0,35–2,5;94,1",
        "sample;Range (nm);value / glass;350-2500;94.1",
        "sample;Reflectance 350-2500 nm / glass;94.1",
        "sample;Solar-weighted (350-2500) / glass;94.1",
        "Weighted from 350 nm to 2500 nm / sample;Solar-weighted / glass;94.1",
        "Weighted between 0.35 and 2.5 µm / sample;value / glass;94.1",
        "Measured 250-2600 nm / Weighted 350-2500 nm / sample;value / glass;94.1",
        "Sample;A / Wavelength;350-2500 / glass;94.1",
        "sample;value / glass;94.1 / Note: weighted over 350-2500 nm",
    ],
)
def test_a_range_is_carried_wherever_it_stands(table):
    found = fields(read(table), "range_nm", "is_stated_solar", "wavelength_nm")
    assert found == [((350, 2500), True, None)]


@pytest.mark.parametrize("range_nm", [(400, 2000), (400, 700), (1000, 2500)])
@pytest.mark.parametrize(
    "table",
    ["sample;wavelength;value / glass;{}-{};94.1", "{} to {} nm / sample;value / glass;94.1"],
)
def test_a_range_may_be_narrow(table, range_nm):
    assert fields(read(table.format(*range_nm)), "range_nm") == [(range_nm,)]


@pytest.mark.parametrize(
    "table",
    [
        "Round robin 2019-2020 / sample;value / glass;94.1",
        "Silver 100-150 nm, film 100-200 µm / sample;value / glass;94.1",
        "320-2500 nm / sample;wavelength;value / glass;660;94.1",
        "660 nm (filter 650-670 nm) / sample;value / glass;94.1",
        "sample;value / glass;94.1 / Note: noisy at 800-900 nm",
    ],
)
def test_no_range_is_stated_by_accident(table):
    assert fields(read(table), "range_nm", "is_stated_solar") == [(None, False)]


def test_values_of_two_ranges_are_no_replicates():
    with pytest.raises(ReadError, match="Keep only one of the ranges"):
        read("sample;R 280-2500 nm;R 320-2500 nm / glass;94.06;94.1")


@pytest.mark.parametrize(
    ("title", "irradiance"),
    [("ASTM G173 global", "global"), ("AM1.5D", "direct"), ("Global round robin", "")],
)
def test_the_solar_spectrum_is_taken_from_the_title(title, irradiance):
    assert read(f"{title} / sample;value / glass;94.1").irradiance == irradiance
