import pytest

from sunconic.tables.delimited import split_text


@pytest.mark.parametrize(
    "rows",
    [
        "0, 0.0853\n30, 0.09",
        "0,  0.0853\n30,  0.09",
        "0 , 0.0853\n30 , 0.09",
        "0, 0.0853\n30,0.09",
        "0, 0,0853\n30, 0,09",
        "0, 0.0853,\n30, 0.09,",
    ],
)
def test_a_comma_typed_with_a_space_separates_columns(rows):
    sheet = split_text(f"incidence_deg, reflectance\n{rows}\n", "typed.txt")
    assert [sheet.cell(0, 0), sheet.cell(0, 1)] == ["incidence_deg", "reflectance"]
    assert sheet.values[1:3, :2].tolist() == [[0, 0.0853], [30, 0.09]]
