import io

import pytest
from xlsxwriter import Workbook

from sunconic.errors import ReadError
from tests.results_table.tables import fields, read, workbook


def test_dark_ultraviolet_values_do_not_decide_the_unit():
    dark = " / ".join(f"s{n},UVB,0.9" for n in range(9))
    table = read(f"sample,wavelength,value / glass,,94.1 / {dark}")
    assert fields(table, "value")[:2] == [(0.941,), (0.009,)]


def test_dark_values_alone_leave_the_unit_in_doubt():
    text = "sample,wavelength,value / glass,UVB,0.9"
    assert "could be fractions or percent" in read(text).warnings[0]
    assert fields(read(text, value_unit="percent"), "value") == [(0.009,)]
    assert fields(read(text.replace("value", "value (%)")), "value") == [(0.009,)]


@pytest.mark.parametrize("uncertainty", [0.003, "0.3"])
def test_a_workbook_may_only_show_its_fractions_as_percent(uncertainty):
    rows = [["Sample", "Reflectance [%]", "U [%]"], ["glass", 0.941, uncertainty]]
    table = read(workbook({"Results": rows}, number_format="0.0%"))
    assert fields(table, "value", "uncertainty") == [(0.941, 0.003)]


@pytest.mark.parametrize(
    ("heading", "uncertainty", "factor"),
    [
        ("uncertainty", 0.005, None),
        *(
            (text, 0.005, 2)
            for text in ("U (95 %)", "U95", "U95%", "U_95 [%]", "Uncertainty (95.45 %)")
        ),
        ("Expanded uncertainty (95 % confidence)", 0.005, 2),
        ("U95 (k=2.1)", 0.005, 2.1),
        ("Expanded uncertainty", 0.005, None),
        ("U (k=2)", 0.005, 2),
        ("Standard uncertainty", 0.005, 1),
        ("Relative uncertainty [%]", 0.004, None),
    ],
)
def test_an_uncertainty_is_what_its_heading_says(heading, uncertainty, factor):
    table = read(f"sample,value,{heading} / aluminium,80.0,0.5")
    assert fields(table, "uncertainty", "coverage_factor") == [(uncertainty, factor)]


def test_an_uncertainty_that_looks_like_a_fraction_gives_a_warning():
    assert "only 0.003 percentage points" in read("sample,value,u / glass,94.1,0.003").warnings[0]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("glass,94.1,94.2 / film,92.1,0.922", "among percentages"),
        ("glass,0.941,0.942 / film,0.921,92.2", "among fractions"),
        ("glass,94.1,94.2 / film,92.1,102.2", "cannot be a reflectance"),
        ("glass,94.1,94.2 / film,92.1,-92.2", "cannot be a reflectance"),
        ("glass,94.1,94.2 / film,92.1,0", "leave the cell empty"),
        ("glass,0.941,0.942 / film,0.921,0.922 ± 0.3", "30 percentage points"),
    ],
)
def test_a_stray_value_names_its_line(rows, cause):
    with pytest.raises(ReadError, match=cause) as refusal:
        read(f"Sample,A,B / {rows}")
    assert refusal.value.line == 3


@pytest.mark.parametrize(
    ("values", "line"),
    [("0.941 0.942 90.1", 4), ("90.1 0.941 0.942", 2), ("94.1 0.942 90.1", 3)],
)
def test_the_value_in_the_rarer_unit_is_the_odd_one(values, line):
    with pytest.raises(ReadError, match="one unit") as refusal:
        read("sample,value / " + " / ".join(f"s{value},{value}" for value in values.split()))
    assert refusal.value.line == line


@pytest.mark.parametrize("heading", ["uncertainty", "U [%]"])
@pytest.mark.parametrize("shown", ["0.00%", '"±"0.000%'])
def test_an_uncertainty_alone_may_be_shown_as_percent(heading, shown):
    with Workbook(content := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([["sample", "value", heading], ["a", 94.1], ["b", 92.1, 0.4]]):
            sheet.write_row(number, 0, row)
        sheet.write(1, 2, 0.0035, book.add_format({"num_format": shown}))
    table = read(content.getvalue())
    assert fields(table, "value", "uncertainty") == [(0.941, 0.0035), (0.921, 0.004)]
    assert table.warnings == ()


def test_a_percent_format_counts_for_its_own_cell_only():
    rows = [
        ["sample", "band", "value (%)", "u (%)", "humidity"],
        ["a", "UVB", 0.9, 0.02, 0.45],
        ["b", "UVB", 0.008, 0.02, 0.45],
    ]
    table = read(workbook({"Results": rows}, percent=[(1, 4), (2, 2)]))
    assert fields(table, "value", "uncertainty") == [(0.009, 0.0002), (0.008, 0.0002)]


@pytest.mark.parametrize(
    "text",
    [
        "Uncertainties at 95 % confidence / sample,value,uncertainty / glass,94.1,0.5",
        "sample,value ± U95 / glass,94.1 ± 0.5",
        "Sample,A / glass,94.1 / U (95 %),0.5",
    ],
)
def test_a_coverage_of_95_percent_is_k_2_wherever_it_stands(text):
    table = read(text)
    assert fields(table, "uncertainty", "coverage_factor") == [(0.005, 2)]
    assert any("taken as k = 2" in note for note in table.notes)


@pytest.mark.parametrize(
    "table",
    [
        "Sample,DLR,U Zaragoza,UC Davis / glass,94.1,94.2,94.3",
        "Sample,DLR,U DLR,U Zaragoza,U (Zaragoza),UC Davis / glass,0.941,0.005,0.942,0.006,0.943",
        "Lab,glass / DLR,94.1 / U Zaragoza,94.2 / UC Davis,94.3",
        {
            name: [["sample", "value"], ["glass", value]]
            for name, value in [("DLR", 94.1), ("U Zaragoza", 94.2), ("UC Davis", 94.3)]
        },
    ],
)
def test_a_lab_may_be_called_like_an_uncertainty(table):
    found = read(workbook(table) if isinstance(table, dict) else table)
    assert fields(found, "lab", "value") == [
        ("DLR", 0.941),
        ("U Zaragoza", 0.942),
        ("UC Davis", 0.943),
    ]
    assert found.warnings == ()
