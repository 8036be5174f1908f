import pytest
import xlwt

from sunconic.errors import ReadError
from sunconic.readers import read_bytes
from sunconic.tables import limits
from sunconic.tables.cells import Kind
from sunconic.tables.sheet import Span
from sunconic.tables.workbook import read_workbook
from tests.readers.samples import TABLE_ROWS, assert_is_the_spectrum, ods_of_table, xlsx
from tests.tables.workbooks import edited, written_xls, written_xlsx, xlsb

# Whether LibreOffice shows 0.93 and 93 multiplied by 100.
FORMATS = {
    "0%": (True, True),
    "0.00%": (True, True),
    "[Red]0.00%": (True, True),
    "[$-407]0.0 %": (True, True),
    "#,##0.0\\ %": (True, True),
    '0.0%;[Red]-0.0%;"-"': (True, True),
    '[<=1]0.0%;0.0"%"': (True, False),
    "[>1]0.0;0.0%": (True, False),
    "0.00\\%": (False, False),
    '0.0" %"': (False, False),
    "0.0_%": (False, False),
    "0.00": (False, False),
}
PERCENT_CELLS = {
    (row, column) for column, shown in enumerate(FORMATS.values()) for row in (0, 1) if shown[row]
}
FLAG = rb' fullCalcOnLoad="1"'


def only(data):
    (sheet,) = read_workbook(data, "w")
    return sheet


def formatted_xlsx(book, sheet):
    for column, code in enumerate(FORMATS):
        sheet.write_column(0, column, [0.93, 93, "text"], book.add_format({"num_format": code}))


def formatted_xls(book, sheet):
    for column, code in enumerate(FORMATS):
        for row, value in enumerate([0.93, 93, "text"]):
            sheet.write(row, column, value, xlwt.easyxf(num_format_str=code))


@pytest.mark.parametrize(
    "data",
    [
        written_xlsx(formatted_xlsx),
        edited(written_xlsx(formatted_xlsx), rb'(<c|<row) r="\w+"', rb"\1"),
        written_xls(formatted_xls),
        xlsb([[(value, style) for style in range(12)] for value in (0.93, 93)], [*FORMATS]),
    ],
    ids=["xlsx", "xlsx without references", "xls", "xlsb"],
)
def test_a_percent_format_belongs_to_its_cell_which_keeps_its_number(data):
    sheet = only(data)
    assert sheet.percent_cells == PERCENT_CELLS
    assert sheet.rows[:2] == [["0.93"] * 12, ["93"] * 12]


def ods_cell(kind, value, attributes="", shown=None):
    text = "" if shown is None else f"<text:p>{shown}</text:p>"
    stored = f'office:value-type="{kind}" office:{"time-" * (kind == "time")}value="{value}"'
    return f"<table:table-cell {stored if kind else ''} {attributes}>{text}</table:table-cell>"


def ods_row(*cells, attributes=""):
    return f"<table:table-row {attributes}>{''.join(cells)}</table:table-row>"


def test_opendocument_marks_percent_by_a_cells_type_or_by_its_style():
    styles = (
        '<number:percentage-style style:name="P"><number:number/></number:percentage-style>'
        '<number:number-style style:name="N"><number:number/><number:text>%</number:text>'
        '<style:map style:condition="value()&lt;=1" style:apply-style-name="P"/>'
        "</number:number-style>"
        '<style:style style:name="c" style:family="table-cell" style:data-style-name="N"/>'
    )
    columns = '<table:table-column table:number-columns-repeated="4"/>'
    columns += '<table:table-column table:default-cell-style-name="c"/>'
    row = ods_row(
        ods_cell("percentage", 0.9, 'table:number-columns-repeated="2"'),
        ods_cell("float", 0.9, 'table:style-name="c"'),
        ods_cell("float", 90, 'table:style-name="c"'),
        ods_cell("float", 0.9),
        attributes='table:number-rows-repeated="2"',
    )
    sheet = only(ods_of_table(columns + row + ods_row(ods_cell("float", 0.9)), styles))
    assert sheet.percent_cells == {(row, column) for row in (0, 1) for column in (0, 1, 2, 4)}


def test_merged_cells_are_given_as_far_as_the_table_reaches():
    def in_xlsx(book, sheet):
        sheet.merge_range("B1:Z2", "30°", book.add_format())
        sheet.write("C3", 1)

    def in_xls(book, sheet):
        sheet.write_merge(0, 1, 1, 25, "30°")
        sheet.write(2, 2, 1)

    spanned = 'table:number-rows-spanned="2" table:number-columns-spanned="25"'
    one = ods_cell("float", 1)
    in_ods = ods_row(one, ods_cell("float", 30, spanned)) + ods_row(one) + ods_row(one * 3)
    for data in (written_xlsx(in_xlsx), written_xls(in_xls), ods_of_table(in_ods)):
        assert only(data).merged == (Span(range(2), range(1, 3)),)


def with_hidden_sheets(visible_rows):
    def fill(book, sheet):
        for row, cells in enumerate(visible_rows):
            sheet.write_row(row, 0, cells)
        old, older, empty = (book.add_worksheet(name) for name in ("Old", "Older", "Empty"))
        old.write("A1", 1)
        older.write("A1", 2)
        old.hide()
        older.very_hidden()
        empty.hide()

    return written_xlsx(fill)


def test_hidden_sheets_are_left_out_and_named():
    file = read_bytes(with_hidden_sheets(TABLE_ROWS), "w")
    assert_is_the_spectrum(file.select())
    (warning,) = file.warnings
    assert 'hidden sheets "Old" and "Older" were left out' in warning


def test_hidden_sheets_are_read_if_there_is_nothing_else():
    sheets = read_workbook(with_hidden_sheets([]), "w")
    assert [sheet.rows for sheet in sheets] == [[["1"]], [["2"]]]
    assert "were read" in sheets[0].warnings[0]


def test_an_error_names_the_hidden_sheets_too():
    with pytest.raises(ReadError, match=r'no wavelengths .* hidden sheets "Old"'):
        read_bytes(with_hidden_sheets([["Cover"]]), "w")


def test_hidden_rows_and_columns_are_read_and_named_unless_empty():
    def in_xlsx(book, sheet):
        for row in range(3):
            sheet.write_row(row, 0, [1, 2])
        sheet.set_row(1, options={"hidden": True})
        sheet.set_row(7, options={"hidden": True})
        sheet.set_column("B:XFD", options={"hidden": True})

    def in_xls(book, sheet):
        for index in range(6):
            sheet.write(index // 2, index % 2, index % 2 + 1)
        sheet.row(1).hidden = sheet.col(1).hidden = sheet.col(5).hidden = True

    cells, hidden = ods_cell("float", 1) + ods_cell("float", 2), 'table:visibility="collapse"'
    in_ods = f"<table:table-column/><table:table-column {hidden}/>"
    in_ods += ods_row(cells) + ods_row(cells, attributes=hidden) + ods_row(cells)
    for data in (written_xlsx(in_xlsx), written_xls(in_xls), ods_of_table(in_ods)):
        sheet = only(data)
        assert sheet.rows == [["1", "2"]] * 3
        row, column = sheet.warnings
        assert "hidden row 2 was" in row
        assert "hidden column B was" in column
    assert "hidden row 2 was" in only(xlsb([[(1, 0)], [(2, 0)]], ["0"])).warnings[0]


def with_formulas(formula, results):
    def fill(book, sheet):
        for row, result in enumerate(results):
            sheet.write_row(row, 0, [row, 90])
            sheet.write_formula(row, 2, formula.replace("#", str(row + 1)), None, result)

    return written_xlsx(fill)


@pytest.mark.parametrize(
    "data",
    [
        with_formulas("=B#*0.99", ["", "", ""]),
        with_formulas("=B#*0.99", [0, 0, 0]),
        with_formulas("=A#*B#", [0, 0, 0]),
        with_formulas("=ROUND(B#,1)", [0, 0, 0]),
        edited(with_formulas("=AVERAGE($A#:B#)/100", [0, 0, 0]), FLAG, b""),
        written_xlsx(lambda _, sheet: sheet.write_array_formula("C1:C3", "{=A1:A3+1}")),
        written_xls(lambda _, s: [s.write(row, 2, xlwt.Formula("A1+1")) for row in range(3)]),
        ods_of_table(
            ods_row(
                ods_cell("float", 90) * 2,
                ods_cell("float", 0, 'table:formula="of:=SUM([.A1:.B1])*[.B1]"', "0"),
            )
            + ods_row(ods_cell("float", 90) * 2, ods_cell("", "", 'table:formula="of:=1"')) * 2
        ),
    ],
    ids=["none", "0", "one true 0", "function", "saved again", "array", "xls", "ods"],
)
def test_formulas_that_were_never_calculated_are_blank_and_named(data):
    sheet = only(data)
    assert [sheet.cell(row, 2) for row in range(3)] == ["", "", ""]
    (warning,) = sheet.warnings
    assert "formulas in C1:C3 have no calculated values" in warning


@pytest.mark.parametrize(
    ("data", "results"),
    [
        (with_formulas("=B#-90", [0, 0]), ["0", "0"]),
        (with_formulas("=ROUND(A#,1)", [0, 1]), ["0", "1"]),
        (edited(with_formulas("=ROUND(A#/9,0)", [0, 0]), FLAG, b""), ["0", "0"]),
        (edited(with_formulas('=""', ["x", "x"]), b"<v>x</v>", b"<v></v>"), ["", ""]),
    ],
    ids=["arithmetic", "beside another result", "calculated by a spreadsheet", "empty text"],
)
def test_a_true_result_of_zero_or_nothing_stays(data, results):
    sheet = only(data)
    assert ([sheet.cell(row, 2) for row in (0, 1)], sheet.warnings) == (results, ())


def test_an_error_cell_is_a_missing_number():
    in_ods = (
        ods_row(ods_cell("float", 1) * 2, ods_cell("float", 0, 'table:formula="of:=1/0"', shown))
        for shown in ("#DIV/0!", "Err:502")
    )
    for data in (with_formulas("=1/0", ["#DIV/0!", "#N/A"]), ods_of_table("".join(in_ods))):
        sheet = only(data)
        assert (sheet.cell(0, 2), sheet.kinds[:, 2].tolist()) == ("#DIV/0!", [Kind.MISSING] * 2)


def test_the_end_of_a_day_is_24_00_however_it_is_stored():
    for code in ("[h]:mm", "h:mm"):
        assert only(xlsx({"S": [[0.5, 1]]}, code)).rows == [["12:00:00", "24:00:00"]]
    row = ods_row(ods_cell("time", "PT12H00M00S"), ods_cell("time", "PT24H00M00S"))
    assert only(ods_of_table(row)).rows == [["12:00:00", "24:00:00"]]


def test_a_table_without_a_spectrum_is_named_and_notes_are_not():
    sheets = {
        "Notes": [["Operator", "me"], *([f"Setting {n}", n] for n in range(9))],
        "Scan": TABLE_ROWS,
        "Angles": [["Angle (deg)", "R"], *([angle, 0.9] for angle in range(10, 70, 10))],
    }
    (warning,) = read_bytes(xlsx(sheets), "w").warnings
    assert 'sheet "Angles" was left out' in warning


def test_values_are_read_with_a_warning_if_their_formats_cannot_be():
    sheet = only(edited(xlsx({"S": [[0.5]]}, "0.0%"), b' s="1"', b' s="1" r2:x="unbound"'))
    assert sheet.rows == [["0.5"]]
    assert "Only the workbook's values could be read" in sheet.warnings[0]


def test_a_workbook_is_called_damaged_only_if_a_checksum_says_so():
    sound = xlsx({"S": TABLE_ROWS})
    with pytest.raises(ReadError, match="Sunconic could not read the workbook") as error:
        only(edited(sound, b"<sheet ", b'<sheet state="new" '))
    assert "damaged" not in error.value.cause
    at = sound.index(b"xl/worksheets/sheet1.xml") + 60
    with pytest.raises(ReadError, match="damaged"):
        only(sound[:at] + bytes(20) + sound[at + 20 :])


def test_a_limit_is_named_as_such(monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_SECONDS", 0)
    with pytest.raises(ReadError, match="longer than the limit"):
        only(xlsx({"S": TABLE_ROWS}))
