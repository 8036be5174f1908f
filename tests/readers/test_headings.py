"""Units and conditions in header fields, and in headings of one or several rows."""

import io

import numpy as np
import pytest
import xlsxwriter
from scipy import constants

from sunconic.errors import ReadError
from sunconic.readers import read_bytes
from sunconic.readers.conditions import conditions_in
from tests.readers.samples import PERCENT, WAVELENGTH_NM, assert_is_the_spectrum, lines

FOUR = lines("{x},{y},{y},{y},{y}")
DARK = "400\t0.55\n500\t0.65\n600\t0.75\n"


def read(text, **units):
    return read_bytes(text.encode(), "t.csv", **units)


def settings_of(file):
    return [(s.metadata.incidence_deg, s.metadata.polarisation) for s in file.series]


def workbook(fill):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        fill(book.add_worksheet(), book.add_format({"num_format": "0.0%"}))
    return stream.getvalue()


@pytest.mark.parametrize("sign", ["°", "º", "˚", "ᵒ", "⁰", "o", "Â°", " deg", " Grad", " (deg)"])
def test_each_look_alike_of_the_degree_sign_gives_the_angle(sign):
    assert conditions_in(f"R 45{sign}").incidence_deg == 45


@pytest.mark.parametrize(
    ("heading", "incidence_deg", "polarisation"),
    [
        ("Rs 60°", 60, "s"),
        ("R_p (%)", None, "p"),
        ("R(s)", None, "s"),
        ("Rpp", None, "p"),
        ("P Plane", None, "p"),
        ("TE", None, "s"),
        ("%R 45° TM", 45, "p"),
        ("θ=30 non-polarized", 30, "unpolarised"),
        ("45° polarizer 0°", 45, None),
        ("Detector 16°", None, None),
        ("RS-1", None, None),
        ("Rsol", None, None),
        ("ρs,h", None, None),
        ("45 Grad senkrecht", 45, "s"),
        ("Almería, 37.1° N", None, None),
        ("Exposure, 45° south", None, None),
        ("rack tilt 45°", None, None),
        ("Polymer S", None, None),
        ("Mirror TM", None, None),
        ("aged at 85 ºC", None, None),
    ],
)
def test_a_heading_gives_only_the_conditions_that_it_states(heading, incidence_deg, polarisation):
    found = conditions_in(heading)
    assert (found.incidence_deg, found.polarisation) == (incidence_deg, polarisation)


def test_rs_beside_a_hemispherical_column_is_specular_and_not_polarised():
    assert settings_of(read("nm,Rh,Rs\n" + lines("{x},{y},{y}"))) == [(None, None)] * 2


@pytest.mark.parametrize(
    "headings",
    [
        ",30°,,60°,\nnm,s,p,s,p\n",
        ",,30°,,60°\nnm,Rs,Rp,Rs,Rp\n",
        "nm,30 deg,,60 deg,\n,s-pol,p-pol,s-pol,p-pol\n",
        "Wavelength (nm),Reflectance (%),,,\n,30° AOI,,60° AOI,\n,S-Polarized,P-Polarized,TE,TM\n",
        "Wavelength,30°,,60°,\nnm,s,p,s,p\n",
        "AOI,30,,60,\nPolarisation,S,P,S,P\nnm,%R,%R,%R,%R\n",
        "Detector angle,60°,60°,120°,120°\nAOI,30,30,60,60\nnm,Rs,Rp,Rs,Rp\n",
    ],
)
def test_an_upper_heading_holds_for_its_group_of_columns(headings):
    file = read(headings + FOUR)
    assert settings_of(file) == [(30, "s"), (30, "p"), (60, "s"), (60, "p")]
    assert [*file.warnings, *(w for series in file.series for w in series.warnings)] == []


def test_a_first_row_without_its_wavelength_does_not_hide_the_headings():
    file = read("nm,%R,,,\n,30°,,60°,\n,s,p,s,p\nNaN,90,90,90,90\n" + FOUR)
    assert settings_of(file) == [(30, "s"), (30, "p"), (60, "s"), (60, "p")]


def test_columns_with_the_same_heading_are_named_by_those_above():
    file = read(",30° AOI,,60° AOI,\nnm,S-Polarized,P-Polarized,S-Polarized,P-Polarized\n" + FOUR)
    assert [series.name for series in file.series] == ["30° s", "30° p", "60° s", "60° p"]


def test_merged_headings_reach_as_far_as_they_are_merged():
    def fill(sheet, _):
        sheet.merge_range("B1:C1", "30°")
        sheet.write_row("A2", ["nm", "a", "b", "c"])
        for row, (nm, percent) in enumerate(zip(WAVELENGTH_NM, PERCENT, strict=True), start=2):
            sheet.write_row(row, 0, [nm, percent, percent, percent])

    file = read_bytes(workbook(fill), "t.xlsx")
    assert settings_of(file) == [(30, None), (30, None), (None, None)]


@pytest.mark.parametrize(
    "row", ["Tilt,30°,45°", "Operator,TE,TM", "Ageing test,Humidity,Temperature"]
)
def test_a_row_on_something_else_states_no_condition_and_no_quantity(row):
    file = read(f"{row}\nnm,a,b\n" + lines("{x},{y},{y}"))
    assert settings_of(file) == [(None, None)] * 2
    assert [series.quantity for series in file.series] == ["unknown"] * 2


def test_a_title_of_two_words_gives_its_angle():
    table = "nm,%R\n" + lines("{x},{y}")
    file = read(f"s-polarised 45°\n{table}\np-polarised 45°\n{table}")
    assert settings_of(file) == [(45, "s"), (45, "p")]


@pytest.mark.parametrize(
    "names", ["Cary 5000,Lambda 950", "2021,2022", "A (%),B (%)", "ReflecTech,Flabeg"]
)
def test_names_that_resemble_an_axis_or_a_quantity_are_names(names):
    file = read(f"Wavelength (nm),{names}\n" + lines("{x},{y},{y}"))
    assert [series.name for series in file.series] == names.split(",")
    for series in file.series:
        assert_is_the_spectrum(series)
        assert series.may_be_reflectance
        assert series.warnings == ()


def test_the_commas_of_a_title_make_no_headings():
    file = read("Glass, 4 mm, measured at 45°\nnm,a,b\n" + lines("{x},{y},{y}"))
    assert settings_of(file) == [(45, None)] * 2


@pytest.mark.parametrize(
    "header",
    [
        "X Units: Wavelength (nanometers)\nY Units: Reflectance (percent)\nRemark: none\n",
        "# reflectance_unit = %\n",
        "YUNITS\t%R\n",
        "Unité : %\n",
        "Units: nm, %\n",
        "Reflectance: %\n",
        "Values in percent\n",
        "Data mode:\t%R\nOperator:\tAna\n",
        "Units: percent\nTemperature\t23\n",
    ],
)
def test_a_header_field_states_the_unit_and_is_no_name(header):
    series = read(header + DARK).select()
    assert series.value.tolist() == pytest.approx([0.0055, 0.0065, 0.0075])
    assert series.name == "t.csv"


@pytest.mark.parametrize(
    "header", ["# wavelength_unit : angstrom", "Wavelength: Å", "X Units: Angstroms"]
)
@pytest.mark.parametrize("headings", ["", "wavelength reflection\n"])
def test_a_header_field_states_the_unit_of_the_axis(header, headings):
    series = read(f"{header}\n{headings}1900 90\n2500 91\n3000 92\n").select()
    assert series.wavelength_nm.tolist() == [190, 250, 300]


@pytest.mark.parametrize(
    "field",
    ["Y Units: furlongs", "Scale factor: 0.01", "Y offset = 2", "AOI: 10, 30", "Pol: circular"],
)
def test_a_field_that_could_matter_is_named_if_it_is_not_used(field):
    file = read(f"{field}\nnm,a\n" + lines("{x},{y}"))
    assert [field.replace(" =", ":") in warning for warning in file.warnings] == [True]
    assert settings_of(file) == [(None, None)]


def test_fields_that_only_describe_the_scan_bring_no_warning():
    header = "Operator: Ana\nSpeed: 600 nm/min\nScale factor: 1\nMode: double beam\nPol: none\n"
    assert read(header + "nm,a\n" + lines("{x},{y}")).warnings == ()


def test_fewer_points_than_a_field_declares_bring_a_warning():
    assert "declares 30 points" in read("Number of X Values: 30\n" + lines()).warnings[0]


def test_an_axis_that_a_field_gives_as_time_is_refused():
    with pytest.raises(ReadError, match='its axis is in "Time'):
        read("X Units: Time (s)\n" + lines())


@pytest.mark.parametrize(
    "heading", ["Energy (eV)", "eV", "Photon energy [eV]", "E/eV", "ENERGY (EV)", "能量(eV)"]
)
def test_photon_energies_become_wavelengths(heading):
    energy_ev = constants.h * constants.c / constants.e / (WAVELENGTH_NM * 1e-9)
    rows = "".join(f"{x},{y}\n" for x, y in zip(energy_ev, PERCENT, strict=True))
    assert_is_the_spectrum(read(f"{heading},R\n{rows}").select())
    assert_is_the_spectrum(read(rows, axis_unit="eV").select())


def test_an_axis_in_another_unit_is_refused_by_that_unit():
    with pytest.raises(ReadError, match="its axis seems to be in THz"):
        read("Frequency (THz),R\n" + lines("{x},{y}"))


@pytest.mark.parametrize("line", [0, 70, -1])
def test_a_row_retyped_with_spaces_among_tabs_is_a_row(line):
    rows = [f"{nm}\t{nm / 1000}" for nm in range(300, 450)]
    rows[line] = rows[line].replace("\t", "  ")
    series = read("wavelength reflectance\n" + "\n".join(rows) + "\n").select()
    np.testing.assert_allclose(series.value, np.arange(300, 450) / 1000)


def test_a_range_above_a_long_table_is_no_row_but_a_first_row_is_not_lost():
    rows = "".join(f"{nm}\t90\n" for nm in range(300, 450))
    assert read("300 449\n" + rows).select().value.tolist() == [0.9] * 150
    with pytest.raises(ReadError, match=r"line 1: .* one separator"):
        read("299;90\n" + rows)


def formatted(values, in_percent):
    def fill(sheet, percent):
        sheet.write_row("A1", ["nm", "R (%)", "", "humidity"])
        sheet.write("E1", 0.4, percent)
        for row, (value, shown) in enumerate(zip(values, in_percent, strict=True), start=1):
            sheet.write(row, 0, 300 + 100 * row)
            sheet.write(row, 1, value, percent if shown else None)

    return workbook(fill)


@pytest.mark.parametrize(
    ("values", "in_percent", "unit", "expected"),
    [
        ([0.35, 0.36], [False, False], None, [0.0035, 0.0036]),
        ([0.93, 0.94], [True, True], None, [0.93, 0.94]),
        ([0.93, 0.94], [True, False], None, [0.93, 0.94]),
        ([0.93, 94.0], [True, False], None, [0.93, 0.94]),
        ([93.0, 94.0], [True, True], None, [0.93, 0.94]),
        ([0.93, 0.94], [True, True], "percent", [0.93, 0.94]),
        ([0.93, 0.94], [True, True], "fraction", [0.93, 0.94]),
        ([0.35, 0.36], [True, True], "percent", [0.0035, 0.0036]),
    ],
)
def test_a_percent_format_belongs_to_its_cell(values, in_percent, unit, expected):
    series = read_bytes(formatted(values, in_percent), "t.xlsx", value_unit=unit).select()
    assert series.value.tolist() == pytest.approx(expected)


def test_a_chosen_unit_that_the_file_outweighs_is_not_dropped_silently():
    series = read("nm,%R\n" + lines("{x},{y}"), value_unit="fraction").select()
    assert_is_the_spectrum(series)
    assert "not read as fraction" in series.warnings[0]
