import math

import pytest

FOUR_LABS = "lab,value,uncertainty\nA,94.0,0.35\nB,94.2,0.35\nC,94.1,0.35\nD,99.0,0.35\n"


@pytest.fixture
def compare(sunconic, tmp_path):
    def run(text, *options, encoding="utf-8"):
        path = tmp_path / "labs.csv"
        path.write_bytes(text.encode(encoding))
        return sunconic("compare", path, *options)

    return run


def test_the_wild_lab_gets_an_action_signal_in_the_tables_own_unit(compare):
    result = compare(FOUR_LABS, "--json").json
    assert (result["consensus"], result["spread"]) == ("majority", 0)
    assert result["assigned_value"] == pytest.approx(94.1)
    assert result["standard_uncertainty"] == pytest.approx(0.35 / math.sqrt(3))
    assert [lab["signal"] for lab in result["labs"]] == ["none", "none", "none", "action"]
    assert result["labs"][-1]["deviation"] == pytest.approx(4.9)


def test_the_readable_table_says_who_is_in_the_consensus(compare):
    out = compare(FOUR_LABS, "--sigma-pt", 0.5).out
    assert "3 of 4 labs agree" in out
    (row,) = (line.split() for line in out.splitlines() if line.startswith("D "))
    # En = 4.9 / (2 * 0.35 * sqrt(1 + 1 / 3)), and z = (99 - 94.15) / 0.5
    assert row[:9] == ["D", "99.000", "0.350", "4.900", "no", "94.100", "0.404", "6.06", "9.70"]
    assert ["centre", "of", "z", "94.150"] in [line.split() for line in out.splitlines()]


@pytest.mark.parametrize(
    ("options", "assigned"),
    [
        (["--consensus", "algorithm-a"], 95.325),
        (["--consensus", "paule-mandel"], 95.325),
        (["--consensus", "dersimonian-laird"], 95.325),
        (["--consensus", "weighted-mean"], 95.325),
        (["--consensus", "median"], 94.15),
        (["--reference", 94.05, 0.1], 94.05),
    ],
)
def test_another_value_can_be_assigned(compare, options, assigned):
    result = compare(FOUR_LABS, "--json", *options).json
    assert result["assigned_value"] == pytest.approx(assigned)
    assert result["labs"][-1]["signal"] == "action"


def test_a_european_spreadsheet_gives_the_same_result(compare):
    body = FOUR_LABS.replace(",", ";").replace(".", ",").replace("\n", "\r\n")
    saved = "Ringversuch März\r\n\r\n" + body.replace("lab;value", "Lab;Value")
    assert compare(saved, "--json", encoding="utf-16").json == compare(FOUR_LABS, "--json").json


def test_a_repeated_lab_means_replicates_however_it_is_spelt(compare):
    result = compare("lab,value,u\nLab A,93.6,0.3\nB,94,0.3\nlab  a\u200b,94.4,\n", "--json").json
    first, _ = result["labs"]
    assert (first["value"], first["standard_uncertainty"]) == pytest.approx((94.0, 0.5))
    assert result["precision"]["repeatability"] == pytest.approx(0.4 * math.sqrt(2))
    assert result["warnings"] == ["Lab A and lab a were taken for one lab."]


@pytest.mark.parametrize(
    "text",
    ["lab,value,uncertainty (k=2)\nA,94,0.7\n", "lab,value,U,k\nA,94,0.7,2\n"],
)
def test_an_expanded_uncertainty_is_divided_by_its_coverage_factor(compare, text):
    result = compare(text, "--json").json
    assert result["standard_uncertainty"] == 0.35
    assert "coverage factor" in result["warnings"][0]


def test_without_uncertainties_the_median_is_assigned_and_no_lab_is_called_fine(compare):
    out = compare("lab,value\nA,94.0\nB,94.2\nC,99\n").out
    assert "median of all 3 labs" in out
    assert "Give --sigma-pt" in out
    assert "none" not in out


def test_two_labs_are_given_their_difference(compare):
    assert "A less B" in compare("lab,value\nA,94.0\nB,94.2\n").out


@pytest.mark.parametrize(
    ("row", "warning"),
    [("E,,", "Line 6 has no value"), ("E,0.941,0.35", "Line 6 has 0.941 among values near 94.1")],
)
def test_a_doubtful_row_is_pointed_out(compare, row, warning):
    result = compare(f"{FOUR_LABS}{row}\nF,94.1,0.35\n")
    assert result.code == 0
    assert warning in result.err


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,number\nA,94\n", "labs.csv: no column is headed lab"),
        ("lab,value\nA,94\nB,high\nC,94\n", "labs.csv, line 3"),
        ("lab,value\nA,94\n,94.2\nC,94\n", "line 3: the lab is missing"),
        ("lab,value,uncertainty\nA,94,0.3\nB,94,0\n", "line 3: the uncertainty is 0"),
        ("lab,value\nA,94\nB,1e200\n", "line 3: a replicate of B must be a finite number"),
        ("lab,value,U\nA,94,0.7\n", "expanded"),
        ("lab,value,U,k\nA,94,0.7,\n", "line 2: the uncertainty needs a coverage factor"),
        ("lab,value (fraction),uncertainty (%)\nA,0.94,0.35\n", "same unit"),
    ],
)
def test_a_bad_table_gets_one_plain_message(compare, text, cause):
    result = compare(text)
    assert (result.code, result.out) == (1, "")
    assert cause in result.err


def test_percentage_points_beside_fractions_are_pointed_out(compare):
    rows = "A,0.940,{0}\nB,0.942,{0}\nC,0.941,{0}\nD,0.990,{0}\n"
    mixed = compare("lab,value,uncertainty\n" + rows.format(0.35), "--sigma-pt", 0.5)
    assert "An uncertainty of 0.35 is large" in mixed.err
    assert "A sigma_pt of 0.5 is large" in mixed.err
    assert compare("lab,value,uncertainty\n" + rows.format(0.0035), "--sigma-pt", 0.005).err == ""


def test_robust_is_offered_and_the_default_warns_where_it_is_too_sure(compare):
    table = "lab,value,uncertainty\nA,94.0,0.35\nB,95.5,0.35\nC,94.75,3\n"
    robust = compare(table, "--consensus", "robust", "--json").json
    assert (robust["consensus"], robust["warnings"]) == ("robust", [])
    assert robust["assigned_value"] == pytest.approx(94.75)  # by symmetry
    (warning,) = compare(table.replace("94.75", "94.9"), "--json").json["warnings"]
    assert "robust" in warning


def test_an_uncertainty_far_from_the_other_labs_is_questioned(compare):
    table = "lab,value,uncertainty\nA,94.0,0.35\nB,94.1,0.0035\nC,94.2,0.3\n"
    (warning,) = compare(table, "--consensus", "robust", "--json").json["warnings"]
    assert "The uncertainty of B, 0.0035, is far below" in warning


TWO_SAMPLES = (
    "sample,AOI,lab,value,uncertainty\n"
    + "".join(f"glass,8,{row}\n" for row in FOUR_LABS.splitlines()[1:])
    + "film,30,A,90.0,0.3\n"
)


def test_each_cell_is_the_object_that_its_own_table_gives(compare):
    result, alone = compare(TWO_SAMPLES, "--json").json, compare(FOUR_LABS, "--json").json
    glass, film = result["cells"]
    assert "cells" not in alone
    assert "assigned_value" not in result
    assert (glass["sample"], glass["incidence_deg"], glass["acceptance_mrad"]) == ("glass", 8, None)
    assert {key: glass[key] for key in alone} == alone
    assert (film["outcome"], film["assigned_value"]) == ("one_lab", 90)
    assert "film, 30°: Only A has a value, so nothing is compared." in result["warnings"]


def test_one_named_sample_has_its_keys_at_the_top_too(compare):
    result = compare("lab,sample,value\nA,glass,94.0\nB,glass,94.2\n", "--json").json
    assert result["assigned_value"] == result["cells"][0]["assigned_value"] == pytest.approx(94.1)


def test_several_cells_end_in_an_overview_and_share_one_plot(compare, tmp_path):
    out = compare(TWO_SAMPLES, "--plot", plot := tmp_path / "cells.svg").out
    assert [" ".join(line.split()) for line in out.splitlines()[-2:]] == [
        "glass, 8° 4 94.100 0.202 D: action",
        "film, 30° 1 90.000 0.300 not scored",
    ]
    assert all(name in plot.read_text() for name in ("glass, 8°", "film, 30°"))


def test_one_reference_cannot_serve_several_cells(compare):
    result = compare(TWO_SAMPLES, "--reference", 94.1, 0.1)
    assert result.code == 1
    assert "more than one sample" in result.err


def test_numbered_columns_are_what_the_user_says(compare):
    table = "lab,1,2\nA,94.0,90.0\nB,94.2,90.2\n"
    assert '"1", "2" count as replicates' in compare(table).err
    assert compare(table, "--columns-are", "spots").err == ""
    cells = compare(table, "--columns-are", "samples", "--json").json["cells"]
    assert [cell["assigned_value"] for cell in cells] == pytest.approx([94.1, 90.1])
