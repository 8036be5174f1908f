import pytest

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
        ("U (95 %)", 0.005, None),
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


def test_one_percentage_among_two_fractions_is_refused():
    with pytest.raises(ReadError, match="one unit"):
        read("sample,value / a,0.941 / b,0.921 / c,84.1")
