import io

import numpy as np
import pytest
import xlsxwriter

from sunconic.errors import ReadError
from sunconic.tables import Sheet, decode_text, read_columns, read_grid
from tests.readers.samples import xlsx

REQUIRED = {"lab": ["lab", "laboratory"], "value": ["value"]}


def columns(text):
    data = text.encode() if isinstance(text, str) else text
    return read_columns(data, "t.csv", REQUIRED, {"u": ["uncertainty"]})


@pytest.mark.parametrize(
    "text",
    [
        "lab,value\nLab 1,0.953\nB,0.941",
        "Round 2\n\n LABORATORY ;Value (%)\nLab 1;95,3\n;\nB;94,1\n\nMean;94,7\nSigned, AB\n",
        'value,note,lab\n"95,3 %","a, b",Lab 1\n94.1%,,B\n',
        "lab\tvalue\n\t[%]\n# a comment\nLab 1\t95.3\nlab\tvalue\nB\t94.1\n",
        '# lab value\n"Lab 1" 95.3\nB 94.1\n',
        "lab,value\r\nLab 1,0.953\r\nB,0.941\r\n".encode("utf-16"),
        xlsx(
            {
                "Notes": [["x"]],
                "S": [[], ["", "Lab", "Value"], ["", "Lab 1", 95.3], ["", "B", 94.1]],
            }
        ),
        xlsx({"S": [["Lab", "Value (%)"], ["Lab 1", 0.953], ["B", 0.941]]}, "0.0%"),
    ],
)
def test_a_table_reads_the_same_however_it_was_saved(text):
    table = columns(text)
    assert table.texts("lab") == ["Lab 1", "B"]
    np.testing.assert_allclose(table.fractions("value"), [0.953, 0.941])
    assert "u" not in table


def test_headings_units_and_lines_are_reported():
    table = columns("Title\nlab,Value [W/m2],uncertainty\n#3,1,\n\nNA,2,0.5\n")
    assert (table.heading("value"), table.unit("value"), table.unit("lab")) == (
        "Value [W/m2]",
        "W/m2",
        "",
    )
    assert (list(table.lines), table.texts("lab")) == ([3, 5], ["#3", "NA"])
    np.testing.assert_array_equal(table.numbers("u", allow_blank=True), [np.nan, 0.5])


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1,234.5", "2"], [1234.5, 2]),
        (["1.234,5", "2.000"], [1234.5, 2000]),
        (["1 234,5", "1\u202f000", "1'000"], [1234.5, 1000, 1000]),
        (["0,953", "1,002"], [0.953, 1.002]),
        (["300", "12.125"], [300, 12.125]),
        (["−1,5E-3", "+,5"], [-0.0015, 0.5]),
    ],
)
def test_numbers_are_read_as_people_write_them(cells, numbers):
    assert (
        columns("lab;value\n" + "".join(f"A;{cell}\n" for cell in cells)).numbers("value").tolist()
        == numbers
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("lab,value\nA,1\nB,9S\nC,2\n", 'line 3: column "value" holds "9S"'),
        ("lab,value\nA,1\nB,n/a\n", 'line 3: column "value" holds "n/a"'),
        ("lab,value\nA,inf\n", 'line 2: column "value" holds "inf"'),
        ("lab,value\nA,1\nB,\n", 'line 3: column "value" is empty'),
        ("lab,value\nA,1\nB", 'line 3: column "value" is empty'),
        ("lab,value\nA,95,3\n", "line 2: the row has more cells"),
        ("lab,value,value\nA,1,2\n", 'line 1: two columns are headed "value"'),
        ("lab,result\nA,1\n", "no column is headed value"),
        ("lab,value\n", "no rows"),
    ],
)
def test_a_fault_is_named_with_its_place(text, message):
    with pytest.raises(ReadError, match=rf"t\.csv.*{message}"):
        columns(text).numbers("value")


def test_a_percent_format_belongs_to_its_cell_alone():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet, percent = book.add_worksheet(), book.add_format({"num_format": "0.0%"})
        for row, cells in enumerate([["lab", "value (%)"], ["A", 0.35], ["B"], ["C", 0.4]]):
            sheet.write_row(row, 0, cells)
        sheet.write(2, 1, 0.953, percent)
    np.testing.assert_allclose(columns(file.getvalue()).fractions("value"), [0.0035, 0.953, 0.004])


def test_a_cell_merged_down_counts_for_each_of_its_rows():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["lab", "value"])
        sheet.write_column(1, 1, [1, 2, 3])
        sheet.merge_range(1, 0, 2, 0, "A")
        sheet.write(3, 0, "B")
    assert columns(file.getvalue()).texts("lab") == ["A", "A", "B"]


def test_a_sheets_warnings_are_passed_on(monkeypatch):
    sheets = [
        Sheet([["notes"]], "t", "Notes", warnings=("Not this.",)),
        Sheet([["lab", "value"], ["A", "1"]], "t", "Data", warnings=("This.",)),
    ]
    monkeypatch.setattr("sunconic.tables.columns.read_grid", lambda *_: sheets)
    assert columns("").warnings == ("This.",)


def test_the_columns_that_were_not_asked_for_can_be_read_and_named():
    table = columns("lab;sample;empty;value\nA;glass;;1;7\nB;steel;;2\n")
    assert [table.texts(key) for key in table.others] == [["glass", "steel"], ["7", ""]]
    assert table.left_out(table.others) == ('These columns were left out: "sample" and column 5.',)


def test_a_grid_keeps_empty_rows_so_that_lines_can_be_counted():
    (sheet,) = read_grid(b"1;2,5\n\n3;4\n", "t.csv")
    assert sheet.rows[2] == ["3", "4"]
    assert sheet.values[0].tolist() == [1, 2.5]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Wellenlänge (µm), 8°", "cp1252"),
        ("Łódź", "utf-8-sig"),
        ("nm,Łódź", "utf-16-le"),
        ("試料名\tコメント情報、測定モード", "cp932"),
    ],
)
def test_text_is_decoded_and_its_line_ends_made_plain(text, encoding):
    assert decode_text(f"{text}\r\n1\r2".encode(encoding), "t") == f"{text}\n1\n2"
