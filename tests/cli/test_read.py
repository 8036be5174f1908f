import pytest


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "mirror.csv"
    path.write_text("nm,glass 30deg (%R),Abs\n600,95,2\n500,NaN,2\n400,90,1\n")
    return path


def test_json_gives_each_series_ascending_and_in_fractions(sunconic, table):
    result = sunconic("read", table, "--json").json
    glass, absorbance = result["series"]
    assert (glass["wavelength_nm"], glass["value"]) == ([400, 600], [0.9, 0.95])
    assert (glass["quantity"], glass["metadata"]["incidence_deg"]) == ("reflectance", 30)
    assert absorbance["value"] == [1, 2, 2]
    assert result["format"] == "table"
    assert result["warnings"][0].startswith("glass 30deg (%R): 1 point was left out")


def test_the_table_for_people_has_a_row_for_the_chosen_series(sunconic, table):
    result = sunconic("read", table, "--series", "1")
    assert result.out.split()[-7:] == ["30°", "2", "400", "to", "600", "92.50", "%"]
    assert "left out" in result.err


def test_a_plot_is_drawn(sunconic, table, tmp_path):
    assert sunconic("read", table, "--plot", tmp_path / "plot.svg").code == 0
    assert "Reflectance (%)" in (tmp_path / "plot.svg").read_text(encoding="utf-8")


def test_a_bad_file_gives_one_plain_message(sunconic, table):
    table.write_text("nm,R\n400,90\n500,9x\n600,91\n")
    result = sunconic("read", table, "--json")
    assert (result.code, result.out) == (1, "")
    assert result.err == f'sunconic: {table}, line 3: "9x" is not a number. Correct or remove it.\n'
