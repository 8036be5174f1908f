import pytest

from tests.results_table.tables import fields, read

SETTING = ("quantity", "incidence_deg", "acceptance_mrad", "wavelength_nm", "band")


@pytest.mark.parametrize(
    ("written", "quantity"),
    [
        ("Hemispherical reflectance", "hemispherical"),
        ("ρs,h", "hemispherical"),
        ("hem.", "hemispherical"),
        ("sun_conic", "sun_conic"),
        ("Sun-conic", "sun_conic"),
        ("near-specular", "sun_conic"),
        ("SPECULAR", "specular"),
    ],
)
def test_quantities_as_people_write_them(written, quantity):
    assert fields(read(f"sample;quantity;value / glass;{written};94.1"), "quantity") == [
        (quantity,)
    ]


@pytest.mark.parametrize(
    ("written", "light"),
    [
        *((text, (None, None)) for text in ("", "solar", "SW", "320-2500", "-")),
        ("UVA", (None, "uva")),
        ("UV-B", (None, "uvb")),
        ("280–400 nm", (None, "uv")),
        ("660 nm", (660, None)),
        ("0,66 µm", (660, None)),
    ],
)
def test_a_wavelength_column_may_name_a_band(written, light):
    table = read(f"sample;wavelength;value / glass;{written};94.1")
    assert fields(table, "wavelength_nm", "band") == [light]


@pytest.mark.parametrize(
    "table",
    [
        "Sample,Hem 8°,SC 10° 15 mrad / glass,94.1,93.1",
        "Hemispherical 8° / Sample,A / glass,94.1 /  / Sun-conic, 10°, 15 mrad / Sample,A / "
        "glass,93.1",
        "Sample;A / Hemispherical 8° / glass;94.1 / Sun-conic 10° 15 mrad / glass;93.1",
        "Sample,Condition,A / glass,hemispherical 8°,94.1 / ,sun-conic 10 deg 15 mrad,93.1",
        "Sample,A,B / Quantity,hem,sun-conic / AOI,8,10 / Acceptance,-,15 / glass,94.1,93.1",
    ],
)
def test_two_conditions_are_never_taken_for_replicates(table):
    assert fields(read(table), "value", *SETTING[:3]) == [
        (0.941, "hemispherical", 8, None),
        (0.931, "sun_conic", 10, 15),
    ]


def test_the_top_title_holds_for_every_table_below():
    table = read(
        "Specular, 660 nm, 15° / 7.5 mrad / Sample,1,2 / glass,93.1,93.2 / "
        "12.5 mrad / Sample,1,2 / glass,94.1,94.2"
    )
    assert set(fields(table, *SETTING)) == {
        ("specular", 15, cone, 660, None) for cone in (7.5, 12.5)
    }


@pytest.mark.parametrize(
    "title",
    [
        "UV-Vis-NIR, 320-2500 nm in steps of 5 nm",
        "After UV ageing at 60 °C",
        "Turned by 45° between spots",
        "Hemispherical and specular reflectance",
    ],
)
def test_a_title_states_no_setting_by_accident(title):
    assert set(fields(read(f"{title} / Sample;A / glass;94.1"), *SETTING)) == {(None,) * 5}


@pytest.mark.parametrize("line", ["Wavelength;660 / AOI;15", "All readings at 660 nm"])
def test_a_closing_line_may_give_the_wavelength(line):
    table = read(f"Sample;Spot 1;Spot 2 / glass;94,1;94,2 / {line}")
    assert fields(table, "wavelength_nm") == [(660,), (660,)]


@pytest.mark.parametrize("both", ["550 nm and 660 nm", "550 and 660 nm", "550, 660 nm"])
def test_a_title_with_two_wavelengths_gives_a_warning(both):
    table = read(f"At {both} / Sample;A / glass;94.1")
    assert "550, 660 nm" in table.warnings[0]


def test_an_angle_in_another_unit_is_converted():
    table = read("sample,acceptance (deg),value / glass,1,94.1")
    assert table.results[0].acceptance_mrad == pytest.approx(17.4533, abs=1e-4)
