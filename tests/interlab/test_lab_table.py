import pytest

from sunconic.errors import ReadError
from sunconic.interlab import read_lab_table
from tests.results_table.tables import workbook


def read(table):
    """Read bytes, or text whose lines are separated by " / "."""
    return read_lab_table(
        table if isinstance(table, bytes) else table.replace(" / ", "\n").encode()
    )


def values(table):
    return {
        (cell.name, each.lab): pytest.approx((each.value, each.standard_uncertainty))
        for cell in table.cells
        for each in cell.values
    }


TWO_LABS = {("", "A"): (94.0, 0.3), ("", "B"): (94.2, 0.4)}
TWO_SAMPLES = {
    ("glass", "A"): (94.0, 0.3),
    ("glass", "B"): (94.2, 0.4),
    ("film", "A"): (90.0, 0.3),
    ("film", "B"): (90.2, 0.4),
}


@pytest.mark.parametrize(
    "text",
    [
        "Laboratory,MeasuredValues,StdUnc / A,94,0.3 / B,94.2,0.4",
        "Labor;Ergebnis;Messunsicherheit / A;94;0,3 / B;94,2;0,4",
        "Laboratorio;Resultado;Incertidumbre típica / A;94;0,3 / B;94,2;0,4",
        "Laboratoire;Résultat;Incertitude-type / A;94;0,3 / B;94,2;0,4",
        "lab,value,Combined standard uncertainty / A,94,0.3 / B,94.2,0.4",
        "lab,value (mg/kg),u(x) / A,94,0.3 / B,94.2,0.4",
        "lab,value,u / -,nm,nm / A,94,0.3 / B,94.2,0.4",
        "# lab value (%) u (%) / A 94 0.3 / B 94.2 0.4",
        "Round 3, 2024 / lab value u / A 94 0.3 / B 94.2 0.4",
        ",lab,value,u / 0,A,94,0.3 / 1,B,94.2,0.4",
        "lab,A,B / value,94,94.2 / uncertainty,0.3,0.4",
        "lab,specimen,value,u / A,s1,94,0.3 / B,s2,94.2,0.4",
        "lab,value,u,unit / A,94,0.3,% / B,0.942,0.004,fraction",
    ],
)
def test_a_clean_table_of_one_cell_gets_no_warning(text):
    table = read(text)
    assert (values(table), table.warnings) == (TWO_LABS, ())


@pytest.mark.parametrize(
    "text",
    [
        "lab,mirror type,value,u / A,glass,94,0.3 / A,film,90,0.3 / B,glass,94.2,0.4 / "
        "B,film,90.2,0.4",
        "lab,glass,film,u / A,94,90,0.3 / B,94.2,90.2,0.4",
        "sample,A,u,B,u / glass,94,0.3,94.2,0.4 / film,90,0.3,90.2,0.4",
        "Laboratory,A,B / glass,94,94.2 / film,90,90.2 / u,0.3,0.4",
    ],
)
def test_samples_stay_apart_in_every_layout(text):
    table = read(text)
    assert (values(table), table.warnings) == (TWO_SAMPLES, ())


@pytest.mark.parametrize(
    ("heading", "factor"),
    [("MU", 1), ("±", 1), ("error", 1), ("sd", 1), ("U95", 2), ("2σ", 2), ("U (k=3)", 3)],
)
def test_what_is_assumed_of_an_uncertainty_is_said(heading, factor):
    table = read(f"lab,value,{heading} / A,94,{0.3 * factor} / B,94.2,{0.4 * factor}")
    assert values(table) == TWO_LABS
    assert [f'"{heading}"' in warning for warning in table.warnings] == [True]


def test_the_coverage_factor_belongs_to_the_expanded_uncertainty():
    assert values(read("lab,value,u,k,U / A,94,0.3,2,0.6 / B,94.2,0.4,3,1.2")) == TWO_LABS


def test_a_relative_uncertainty_is_a_share_of_the_value():
    table = read("lab,value (mV),relative uncertainty (%) / A,-50,2")
    assert values(table) == {("", "A"): (-50, 1)}


def test_any_measurand_keeps_its_unit():
    table = read("Lab;Result (µg/kg) / A;-3,5 / B;0 / C;1.234,5 / D;1.235")
    assert [each.value for each in table.cells[0].values] == [-3.5, 0, 1234.5, 1235]
    assert table.cells[0].unit == "µg/kg"


def test_labs_may_be_called_like_statistics():
    labs = ["U", "K", "N", "SD", "Sigma", "MU", "NA", "Reference lab", "MAX IV", "Max Planck"]
    table = read("lab,value / " + " / ".join(f"{lab},94.1" for lab in labs))
    assert ([each.lab for each in table.cells[0].values], table.warnings) == (labs, ())


@pytest.mark.parametrize(
    "text",
    [
        "Reference value: 94.1 ± 0.2 (k=2) / {}",
        "{} / Expanded uncertainty (k=2),0.2,",
        "{} / Consensus,94.1, / U,0.2, / k,2,",
    ],
)
def test_the_coverage_factor_of_a_reference_is_not_the_labs(text):
    assert values(read(text.format("lab,value,uncertainty / A,94,0.3 / B,94.2,0.4"))) == TWO_LABS


def test_one_part_of_an_uncertainty_is_not_taken_for_the_whole():
    table = read("lab,value,u (type A),u (type B) / A,94,0.01,0.3")
    assert (values(table), len(table.warnings)) == ({("", "A"): (94, None)}, 2)


def test_the_uncertainty_of_a_mean_is_not_the_labs():
    table = read("lab,value / A,94 / B,94.2 / Mean,94.1 / Uncertainty,0.1")
    assert values(table) == {("", "A"): (94, None), ("", "B"): (94.2, None)}


@pytest.mark.parametrize("heading", ["exposure", "method", "measurement", "measurand", "pol"])
def test_an_unknown_column_that_the_labs_share_divides_the_cells(heading):
    table = read(f"lab,{heading},value / A,new,94 / A,aged,90 / B,new,94.2 / B,Aged,90.2")
    assert [cell.labels for cell in table.cells] == [{heading: "new"}, {heading: "aged"}]
    assert [each.value for each in table.cells[1].values] == [90, 90.2]


@pytest.mark.parametrize(
    "text",
    [
        "lab,flask,value / A,1,94 / A,2,94.2 / B,1,94.2 / B,2,94.4",
        "lab,method,value / A,sphere,94 / A,VW,94.2 / B,URA,94.3",
    ],
)
def test_rows_that_differ_otherwise_are_replicates_with_a_warning(text):
    table = read(text)
    assert values(table) == {("", "A"): (94.1, None), ("", "B"): (94.3, None)}
    assert "Lines 2 and 3 count as replicates, though they differ" in table.warnings[-1]


@pytest.mark.parametrize(
    ("rows", "percent", "scale"),
    [
        ([[0.94, 0.003], [0.942, 0.004]], [(1, 1), (1, 2), (2, 1), (2, 2)], 0.01),
        ([[0.94, 0.3], [0.942, 0.4]], [(1, 1), (2, 1)], 0.01),
        ([[94, 0.003], [94.2, 0.4]], [(1, 2)], 1),
        ([[94, 0.3], [0.942, 0.4]], [(2, 1)], 1),
    ],
)
def test_a_cell_shown_as_percent_holds_a_fraction(rows, percent, scale):
    sheet = [["lab", "value (%)", "u (%)"], ["A", *rows[0]], ["B", *rows[1]]]
    table = read(workbook({"Labs": sheet, "Notes": [["Measured in May"]]}, percent=percent))
    assert values(table) == {key: (x * scale, u * scale) for key, (x, u) in TWO_LABS.items()}
    assert (table.cells[0].unit, table.warnings) == ("%" if scale == 1 else "", ())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sample,value / glass,94", "no column is headed lab"),
        ("lab,value,Incertitude élargie / A,94,0.6", "needs a coverage factor"),
        ("lab,value,uncertainty,k / A,94,0.6,2 / B,94,0.6,", "line 3: .* needs a coverage factor"),
        ("lab,value (mg/kg),u (µg/kg) / A,3,50", "same unit"),
        ("lab,value (mg/kg),u (%) / A,3,5", "relative uncertainty"),
        ("lab,value,relative uncertainty / A,3,0.05", "has no unit"),
        ("lab,value,unit / A,3,mg/kg / B,3000,µg/kg", "line 3: .* one unit"),
    ],
)
def test_what_cannot_be_told_is_refused(text, cause):
    with pytest.raises(ReadError, match=cause):
        read(text)


def test_value_outranks_another_heading_of_values_which_is_named():
    table = read("lab,result,value,uncertainty / A,1,94.0,0.3 / B,2,94.2,0.4")
    assert values(table) == TWO_LABS
    assert '"result"' in table.warnings[0]


@pytest.mark.parametrize("unit", [" nm", "°"])
def test_a_measurands_cells_may_carry_its_unit(unit):
    table = read(f"lab,value,uncertainty / A,94.0{unit},0.3{unit} / B,94.2{unit},0.4{unit}")
    assert values(table) == TWO_LABS


def test_a_comparison_may_have_more_readings_than_a_site_takes():
    table = read("lab,value,uncertainty" + " / A,94.0,0.3 / B,94.2,0.4" * 11_000)
    assert values(table) == TWO_LABS
