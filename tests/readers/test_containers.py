import io
import struct
import tracemalloc
import zipfile
import zlib

import pytest
import xlsxwriter

from sunconic.errors import ReadError
from sunconic.readers import is_archive, read_bytes, unpack
from sunconic.tables import limits
from tests.readers.samples import TABLE_ROWS, assert_is_the_spectrum, lines, ods, xlsx, zipped


def test_every_sheet_of_a_workbook_is_read_and_a_spoilt_one_is_reported():
    sheets = {
        "Notes": [["by", "me"]],
        "A": [["Title"], [], *TABLE_ROWS],
        "B": TABLE_ROWS,
        "Empty": [],
    }
    file = read_bytes(xlsx(sheets | {"C": [*TABLE_ROWS, [200, "oops"]]}), "w.xlsx")
    assert [series.name for series in file.series] == ["A", "B"]
    assert_is_the_spectrum(file.select("A"))
    assert "line 25: in sheet C" in file.warnings[0]


def test_an_opendocument_workbook_is_read():
    assert_is_the_spectrum(read_bytes(ods(TABLE_ROWS), "w.ods").select())


def test_cells_that_are_only_formatted_as_percent_are_not_divided_again():
    rows = [TABLE_ROWS[0], *([x, y / 100] for x, y in TABLE_ROWS[1:])]
    assert_is_the_spectrum(read_bytes(xlsx({"S": rows}, "0.00%"), "w.xlsx").select())


def test_numbers_pasted_into_a_workbook_as_text_are_read():
    rows = [[str(cell).replace(".", ",") for cell in row] for row in TABLE_ROWS]
    assert_is_the_spectrum(read_bytes(xlsx({"S": rows}), "w.xlsx").select())


def test_an_archive_gives_its_files_without_the_clutter():
    clutter = dict.fromkeys(
        ["__MACOSX/._a.txt", "run/.DS_Store", "run/", "Thumbs.db", "~$w.xlsx"], "x"
    )
    data = zipped({"run\\a.txt": "1", "../b.txt": "2"} | clutter)
    assert is_archive(data)
    assert dict(unpack(data, "all.zip")) == {"run/a.txt": b"1", "b.txt": b"2"}


def zipped_as(name, extra=b""):
    """An archive whose one member has these bytes for its name, with no UTF-8 flag."""
    packed, member = io.BytesIO(), zipfile.ZipInfo("?" * len(name))
    member.extra = extra
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(member, "1")
    return packed.getvalue().replace(b"?" * len(name), name)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8", "Łódź/glass_20°_12.3mrad.csv"),
        ("cp437", "Gläser_20°.csv"),
        ("cp850", "espejo_ñ_20º.csv"),
        ("cp1252", "Gläser_20°.csv"),
        ("cp932", "表面_20°.csv"),  # its second byte is a backslash
        ("gbk", "玻璃_20°反射.csv"),
        ("cp949", "유리_20°.csv"),
        ("cp950", "玻璃_20°.csv"),
    ],
)
def test_a_name_without_the_utf8_flag_is_read_as_it_was_typed(encoding, name):
    assert dict(unpack(zipped_as(name.encode(encoding)), "all.zip")) == {name: b"1"}


def test_no_degree_sign_is_made_of_half_a_chinese_character():
    assert "°" not in next(unpack(zipped_as("第20版.csv".encode("gbk")), "all.zip"))[0]


def test_the_decomposed_accents_of_macos_are_composed():
    for data in (zipped_as("Gla\u0308ser.csv".encode()), zipped({"Gla\u0308ser.csv": "1"})):
        assert list(dict(unpack(data, "all.zip"))) == ["Gl\xe4ser.csv"]


@pytest.mark.parametrize(("made_for", "name"), [(b"g_20_.csv", "ğ_20°.csv"), (b"old", "g_20_.csv")])
def test_a_unicode_path_field_counts_unless_the_file_was_renamed_since(made_for, name):
    field = struct.pack("<BL", 1, zlib.crc32(made_for)) + "ğ_20°.csv".encode()
    data = zipped_as(b"g_20_.csv", struct.pack("<HH", 0x7075, len(field)) + field)
    assert dict(unpack(data, "all.zip")) == {name: b"1"}


def test_a_workbook_is_not_an_archive():
    assert not any(map(is_archive, [xlsx({"S": TABLE_ROWS}), ods(TABLE_ROWS), b"400 90"]))


def test_one_bad_file_does_not_sink_an_archive():
    file = read_bytes(
        zipped({"a.txt": lines(), "b.pdf": "%PDF-1.4", "c.zip": zipped({})}), "all.zip"
    )
    assert_is_the_spectrum(file.select("a.txt"))
    assert ["b.pdf" in file.warnings[0], "c.zip" in file.warnings[1]] == [True, True]


def far_corner():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("XFD1048576", 1)
    return stream.getvalue()


def declared_huge():
    data = bytearray(zipped({"a.txt": lines()}))
    size = data.index(b"PK\x01\x02") + 24
    data[size : size + 4] = (10**9).to_bytes(4, "little")
    return bytes(data)


@pytest.mark.slow
@pytest.mark.parametrize(
    "make",
    [
        far_corner,
        declared_huge,
        lambda: bytes(limits.FILE_BYTES.most + 1),
        lambda: b"400,1\n" * (limits.ROWS.most + 1),
        lambda: b"nm,R\n" + b"400,1\n" * (limits.POINTS.most + 1),
        lambda: b"x,y\n400,1\n500,1\n" * 10_000,
        lambda: b"400" + b",1" * 1_000_000,
        lambda: (b"400" + b",0.5" * 1001 + b"\n") + (b"500" + b",0.5" * 1001),
        lambda: zipped({str(n): "" for n in range(limits.ARCHIVE_MEMBERS.most + 1)}),
        lambda: (
            b"##TITLE=\n##FIRSTX=1\n##LASTX=2\n##NPOINTS=9\n##XYDATA=(X++(Y..Y))\n1As99999999999"
        ),
    ],
)
def test_a_file_past_a_limit_is_refused_in_little_memory(make):
    data = make()
    tracemalloc.start()
    try:
        with pytest.raises(ReadError, match="limit"):
            read_bytes(data, "big")
        assert tracemalloc.get_traced_memory()[1] < 60e6
    finally:
        tracemalloc.stop()
