import pytest

from sunconic.errors import ReadError
from sunconic.tables import Sheet
from tests.results_table.tables import fields, read, workbook

FOUR = [
    ("A", "glass", 0.941, 0.003),
    ("A", "film", 0.921, 0.003),
    ("B", "glass", 0.942, 0.004),
    ("B", "film", 0.922, 0.004),
]
SAME_ROUND = {
    "long": "lab,sample,value,U (k=2) / A,glass,94.1,0.3 / A,film,92.1,0.3 / "
    "B,glass,94.2,0.4 / B,film,92.2,0.4",
    "long with merged labs": "Laboratory;Material;Reflectance [%];Uncertainty;k / "
    "A;glass;94,1;0,3;2 / ;film;92,1;0,3;2 / B;glass;94,2;0,4;2 / ;film;92,2;0,4;2",
    "fractions with uncertainties in points": "lab,sample,value,U (k=2) [%] / A,glass,0.941,0.3 / "
    "A,film,0.921,0.3 / B,glass,0.942,0.4 / B,film,0.922,0.4",
    "a column after each lab": "Sample,A,U (k=2),B,U (k=2) / glass,94.1,0.3,94.2,0.4 / "
    "film,92.1,0.3,92.2,0.4",
    "named columns at the end": "Sample,A,B,U(B) k=2,U(A) k=2 / glass,94.1,94.2,0.4,0.3 / "
    "film,92.1,92.2,0.4,0.3",
    "a row of uncertainties": ",A,B / glass,94.1,94.2 / film,92.1,92.2 / U (k=2),0.3,0.4",
    "a row under each sample": "Sample,A,B / glass,94.1,94.2 / ±,0.3,0.4 / film,92.1,92.2 / "
    "±,0.3,0.4 / k,2,2",
    "plus or minus": "Sample,A,B / glass,94.1 ± 0.3,94.2 ± 0.4 / film,92.1 +/- 0.3 %,92.2±0.4 / "
    " / All uncertainties are for k = 2.",
    "labs above sub-headings": "Sample,A,,B, / ,value,U (k=2),value,U (k=2) / "
    "glass,94.1,0.3,94.2,0.4 / film,92.1,0.3,92.2,0.4",
    "labs above the header": "Round robin / ,A,,B, / Sample,R [%],U (k=2),R [%],U (k=2) / "
    "glass,94.1,0.3,94.2,0.4 / film,92.1,0.3,92.2,0.4",
    "a row for each lab": "Lab\tglass\tfilm\tU (k=2) / A\t94.1\t92.1\t0.3 / B\t94.2\t92.2\t0.4",
    "uncertainties before the values": "Sample,U (k=2),A,U (k=2),B / glass,0.3,94.1,0.4,94.2 / "
    "film,0.3,92.1,0.4,92.2",
    "samples as headings": "Lab,value,U (k=2) / glass / A,94.1,0.3 / B,94.2,0.4 / film / "
    "A,92.1,0.3 / B,92.2,0.4",
    "a table for each sample": "glass / Lab,value,U (k=2) / A,94.1,0.3 / B,94.2,0.4 /  / film / "
    "Lab,value,U (k=2) / A,92.1,0.3 / B,92.2,0.4",
    "a second table": "Sample,A,B / glass,94.1,94.2 / film,92.1,92.2 /  / Uncertainty (k=2) / "
    "Sample,A,B / glass,0.3,0.4 / film,0.3,0.4",
}


@pytest.mark.parametrize("layout", SAME_ROUND)
def test_every_layout_gives_the_same_readings(layout):
    table = read(SAME_ROUND[layout])
    assert sorted(fields(table, "lab", "sample", "value", "uncertainty")) == sorted(FOUR)
    assert {result.coverage_factor for result in table.results} == {2}


def test_a_workbook_may_have_a_sheet_for_each_sample_and_others_besides():
    sheets = {
        "Participants": [["Lab", "Contact"], ["A", "Ann"]],
        "glass": [["Lab", "Value", "U"], ["A", 94.1, 0.3], ["B", 94.2, 0.4]],
        "film": [["Lab", "Value", "U"], ["A", 92.1, 0.3], ["B", 92.2, 0.4]],
    }
    table = read(workbook(sheets))
    assert sorted(fields(table, "lab", "sample", "value", "uncertainty")) == sorted(FOUR)
    assert table.warnings == ('The sheet "Participants" has no table of results.',)


def test_a_copy_of_a_sheet_gives_no_replicates():
    rows = [["Sample", "A", "B"], ["glass", 94.1, 94.2]]
    table = read(workbook({"Results": rows, "Old": rows}))
    assert len(table.results) == 2
    assert 'sheet "Old" repeats' in table.warnings[0]


def test_a_sample_may_be_merged_down_its_angles():
    rows = [["Sample", "AOI", "A"], ["glass", 10, 94.1], [None, 30, 94.0], ["film", 10, 92.1]]
    table = read(workbook({"Results": rows}, merged=["A2:A3"]))
    assert fields(table, "sample", "incidence_deg") == [("glass", 10), ("glass", 30), ("film", 10)]


def test_a_lab_may_be_merged_over_its_angles():
    rows = [["Sample", "A", None, "B"], ["AOI", 10, 30, 10, 30], ["glass", 94.1, 94.0, 94.3, 94.2]]
    table = read(workbook({"Results": rows}, merged=["B1:C1", "D1:E1"]))
    assert fields(table, "lab", "incidence_deg", "value") == [
        ("A", 10, 0.941),
        ("A", 30, 0.94),
        ("B", 10, 0.943),
        ("B", 30, 0.942),
    ]
    assert table.warnings == ()


def test_a_merged_heading_makes_no_replicate_of_an_uncertainty():
    rows = [["Sample", "A", None, "B"], ["glass", 94.1, 0.3, 94.3, 0.4]]
    table = read(workbook({"Results": rows}, merged=["B1:C1", "D1:E1"]))
    assert fields(table, "lab", "value") == [("A", 0.941), ("B", 0.943)]
    assert ["was left out" in warning for warning in table.warnings] == [True, True]


def test_a_merged_wavelength_and_uncertainty_hold_for_all_their_rows():
    rows = [["wavelength", "sample", "value", "u"], [660, "a", 94.1, 0.3], [None, "b", 92.1]]
    table = read(workbook({"Results": rows}, merged=["A2:A3", "D2:D3"]))
    assert fields(table, "wavelength_nm", "uncertainty") == [(660, 0.003), (660, 0.003)]


def test_what_is_wrong_with_a_sheet_is_passed_on(monkeypatch):
    sheet = Sheet([["sample", "value"], ["glass", "94.1"]], "results.xlsx", warnings=("Look!",))
    monkeypatch.setattr("sunconic.results_table.reader.read_grid", lambda *_, **__: [sheet])
    assert read(b"").warnings == ("Look!",)


def test_a_lab_without_a_value_names_no_sample():
    table = read("Lab,value / A,94.1 / B, / C,94.2")
    assert fields(table, "lab", "sample") == [("A", ""), ("C", "")]
    assert table.warnings == ("Line 3 has no value and was left out.",)


@pytest.mark.parametrize(
    "spots", ["Spot 1;Spot 2;Spot 3", "1;2;3", "P1;P2;P3", "Reading 1;Reading 2;#3"]
)
def test_a_reflectometers_spots_are_replicates_at_the_setting_of_its_title(spots):
    table = read(
        "Specular reflectance / Wavelength (nm);660 / AOI: 15° / Acceptance;12,5 mrad / "
        f"Temperature;23 °C / Sample;{spots};Mean / glass;94,1;n/a;94,3;94,2"
    )
    assert table.layout == "spots"
    assert fields(table, "lab", "sample", "value", "line") == [
        ("", "glass", 0.941, 7),
        ("", "glass", 0.943, 7),
    ]
    setting = fields(table, "quantity", "incidence_deg", "acceptance_mrad", "wavelength_nm")
    assert set(setting) == {("specular", 15, 12.5, 660)}


@pytest.mark.parametrize("word", ["Mean", "Average", "Std dev", "Min", "Median", "Assigned value"])
def test_statistics_are_no_labs_and_no_samples(word):
    table = read(f"Sample,A,{word},Max Planck / glass,94.1,94.15,94.2 / {word},94.1,94.15,94.2")
    assert fields(table, "lab", "sample") == [("A", "glass"), ("Max Planck", "glass")]
    assert [word in warning for warning in table.warnings] == [True, True]


def test_a_mean_is_the_value_where_there_is_no_other():
    table = read("Sample,A mean,A SD,B mean,B SD,Mean / glass,94.1,0.1,94.2,0.1,94.15")
    assert fields(table, "lab", "value", "uncertainty") == [("A", 0.941, None), ("B", 0.942, None)]


def test_every_column_that_is_not_understood_is_named():
    table = read("No.,Lab,Sample,State,Thickness,value / 1,A,g,new,4,94.1 / 2,A,g,aged,4,90.1")
    said = " ".join(table.warnings)
    assert all(f'"{column}" was left out' in said for column in ("No.", "State", "Thickness"))
    assert "Lines 2 and 3 count as replicates" in said


@pytest.mark.parametrize("labs", ["GHIJKLMNOPQRSTUVWX", ["DLR", "UVA", "SC", "ENEA", "NREL"]])
def test_a_labs_name_is_not_taken_for_a_symbol(labs):
    across = read(f"Sample,{','.join(labs)} / glass{',94.1' * len(labs)}")
    down = read("Lab,value / " + " / ".join(f"{lab},94.1" for lab in labs))
    for table in (across, down):
        assert fields(table, "lab", "quantity", "band") == [(lab, None, None) for lab in labs]


def test_the_layout_can_be_overruled():
    swapped = read("Lab,A,B / glass,94.1,94.2", columns_are="labs")
    numbered = read("Sample,1,2 / glass,94.1,94.2", columns_are="labs")
    assert fields(swapped, "lab", "sample") == [("A", "glass"), ("B", "glass")]
    assert fields(numbered, "lab", "sample") == [("1", "glass"), ("2", "glass")]


@pytest.mark.parametrize(
    ("table", "line", "cause"),
    [
        ("Sample,A,B / glass,94.1,broken / film,92.1,92.2", 2, "not a number"),
        ("Sample,A,B / glass,94.1,94.2 / film,92.1,92.2*", 3, "not a number"),
        ("Sample,A,B / glass,94.1,94.2 / U,0.3,small", 3, "not a number"),
        ("Sample,A,B / glass,94,1,94,2", 2, "more cells than the header"),
        ("Sample,A,B / glass,94.1,94.2 / film,92.1,92.2 / ,93.1,93.2", 4, "sample is missing"),
        ("lab,sample,value / A,glass,94.1 / ,glass,94.2 / C,glass,94.3", 3, "lab is missing"),
        ("lab,sample,value,value / A,glass,94.1,90.2", 1, "two columns"),
        ("lab,sample,10,30,60 / A,glass,94.1,94.0,93.1", 1, "add their unit"),
        ("Sample,A / glass,94.1 / After ageing / glass,90.1", 3, "repeat those above"),
        ("lab,sample,value / A,glass,94.1 /  / B,glass,94.x", 4, "not a number"),
        ("lab,sample,before,after / A,glass,94.1,90.2", 1, "all hold numbers"),
        ("sample,quantity,value / glass,diffuse,1.9", 2, "not known"),
        ("sample,AOI,value / glass,95,94.1", 2, "below 90"),
        ("sample,wavelength,value / glass,0.66,94.1", 2, "not a wavelength"),
        ("sample,polarisation,value / glass,s,94.1", 2, "unpolarised"),
        ("sample,value,u,k / glass,94.1,0.3,0", 2, "coverage factor"),
        ("sample,value,u / glass,94.1,0", 2, "above 0"),
    ],
)
def test_a_bad_table_names_its_line(table, line, cause):
    with pytest.raises(ReadError, match=cause) as refusal:
        read(table)
    assert refusal.value.line == line


def test_a_table_has_a_largest_size():
    with pytest.raises(ReadError, match="more than 10,000 readings"):
        read("sample,value / " + "glass,94.1\n" * 10_001)
