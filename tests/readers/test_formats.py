import struct
from datetime import date

import numpy as np
import pytest

from sunconic.errors import ReadError
from sunconic.readers import Metadata, as_reflectance, read, read_bytes
from tests.readers import samples
from tests.readers.samples import EXPORTS, PERCENT, TEXT_EXPORTS, assert_is_the_spectrum, lines


def only(data):
    return read_bytes(data.encode() if isinstance(data, str) else data, "mirror.dat").select()


@pytest.mark.parametrize("name", EXPORTS)
def test_each_format_is_told_by_content_and_gives_the_spectrum(name):
    file = read_bytes(EXPORTS[name], "misleading.pdf")
    assert file.format == name
    assert_is_the_spectrum(file.select(), tolerance=1e-7)
    assert file.warnings + file.select().warnings == ()


@pytest.mark.parametrize("name", TEXT_EXPORTS)
@pytest.mark.parametrize(("encoding", "ending"), [("utf-16", "\r\n"), ("utf-8-sig", "\r")])
def test_an_export_saved_again_reads_the_same(name, encoding, ending):
    assert_is_the_spectrum(only(TEXT_EXPORTS[name].replace("\n", ending).encode(encoding)))


@pytest.mark.parametrize(
    "name",
    [
        "perkinelmer-asc",
        "jasco-text",
        "hitachi-text",
        "ocean-text",
        "asd-text",
        "enea-table",
        "jcamp-dx",
    ],
)
def test_an_export_that_declares_its_length_is_refused_when_cut_between_lines(name):
    kept = TEXT_EXPORTS[name].partition("\n700")[0] + "\n"
    with pytest.raises(ReadError, match="cut short") as error:
        only(kept)
    assert (error.value.file, error.value.line) == ("mirror.dat", kept.count("\n"))


@pytest.mark.parametrize(
    "name", ["perkinelmer-sp", "galactic-spc", "bruker-opus", "workbook", "zip"]
)
def test_a_binary_file_cut_short_is_refused(name):
    with pytest.raises(ReadError, match="cut short"):
        only(EXPORTS[name][:-30])


@pytest.mark.parametrize("name", TEXT_EXPORTS)
def test_a_spoilt_line_in_any_export_is_named(name):
    before, after = TEXT_EXPORTS[name].split("1100", 1)
    with pytest.raises(ReadError) as error:
        only(f"{before}11#0{after}")
    assert error.value.line == before.count("\n") + 1


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("cary-csv", Metadata("Cary 7000", date(2025, 11, 6), 30, None, "p")),
        ("perkinelmer-asc", Metadata("Lambda 950", date(2022, 6, 21))),
        ("perkinelmer-sp", Metadata("Lambda 1050", date(2022, 6, 21))),
        ("hitachi-text", Metadata("UH4150 Spectrophotometer", date(2022, 3, 25))),
        ("ocean-text", Metadata(None, date(2026, 2, 18))),
    ],
)
def test_what_a_file_says_of_itself_is_kept(name, expected):
    assert only(EXPORTS[name]).metadata == expected


def test_a_date_whose_day_and_month_could_be_swapped_is_not_guessed():
    assert only(TEXT_EXPORTS["hitachi-text"].replace("03/25", "03/10")).metadata.measured_on is None


def test_cary_scans_may_be_named_by_numbers():
    text = "7,,550,,\nWavelength (nm),%R,Wavelength (nm),%R,\n" + lines("{x},50,{x},{y},")
    file = read_bytes(text.encode(), "a")
    assert [series.name for series in file.series] == ["7", "550"]
    assert_is_the_spectrum(file.select("550"))


def test_cary_pairs_may_differ_in_length_and_share_a_name():
    text = "m,,m,,\nWavelength (nm),%R,Wavelength (nm),Abs,\n"
    text += "600,90,800,1.5,\n500,80,700,2,\n,,600,3,\n"
    first, second = read_bytes(text.encode(), "a").series
    assert (first.name, first.value.tolist()) == ("m", [0.8, 0.9])
    assert (second.name, second.value.tolist()) == ("m (2)", [3, 2, 1.5])


@pytest.mark.parametrize(
    "text",
    [
        "nm, A\n" + lines("{x}, {y}", scale=0.01),
        "Absorbance spectrum\n" + lines(scale=0.01),
        ">>>>>Begin Spectral Data<<<<<\n" + lines(scale=0.01),
        lines(scale=100),
        '"a - RawData"\n"Wavelength nm.","E"\n' + lines("{x},{y}"),
        ('"a - RawData"\n"波长(nm)","吸收值"\n' + lines("{x},{y}", scale=0.01)).encode("gbk"),
        "Wave;Absolute Irradiance\n" + lines("{x};{y}"),
        "nm,Intensity (counts)\n" + lines("{x},{y}"),
        "".join(f"{4000.12345 - 1.9287 * n:.5f},2.50000\n" for n in range(9)),
    ],
)
def test_absorbance_and_counts_are_never_taken_for_reflectance(text):
    with pytest.raises(ReadError, match=r"a\.csv: .* holds (absorbance|counts), not reflectance"):
        as_reflectance(only(text), "a.csv")


def test_transmittance_is_taken_with_a_warning_and_an_unlabelled_table_without():
    assert "transmittance" in as_reflectance(only("nm\t%T\n" + lines()), "a")[0]
    assert as_reflectance(only(lines()), "a") == ()


def test_asd_may_leave_the_wavelengths_to_its_header():
    head = TEXT_EXPORTS["asd-text"].partition("Wavelength\t")[0] + "a.asd\n"
    values = [f" {value / 100:.4f} \n" for value in PERCENT[::-1]]
    assert_is_the_spectrum(only(head + "".join(values)))
    with pytest.raises(ReadError, match="cut short"):
        only(head + "".join(values[1:]))


def test_jasco_may_export_several_scans_side_by_side():
    head = "XUNITS;NANOMETERS\nYUNITS;REFLECTANCE\nXYDATA\n;0;14,5\n"
    file = read_bytes((head + lines("{x};50;{y}", ",")).encode(), "a.csv")
    assert_is_the_spectrum(file.select("14,5"))


def test_shimadzu_may_use_the_comma_as_separator_and_as_decimal_mark():
    head = '"a - RawData"\n"Wavelength nm.","R%"\n'
    assert_is_the_spectrum(only(head + lines("{x}.00,{y:.3f}", ",")))


def test_spc_subfiles_have_their_own_exponents_and_may_have_their_own_axes():
    integers = [
        (power, (PERCENT * 2.0 ** (32 - power)).astype("<i4").tobytes()) for power in (8, 10)
    ]
    axis = samples.WAVELENGTH_NM.astype("<f4").tobytes()
    for data in (
        samples.spc(integers, flags=0x04, exponent=0),
        samples.spc(integers, flags=0x84, exponent=0, x_array=axis),
        samples.spc([(p, axis + y) for p, y in integers], flags=0xC4, exponent=0, count=0),
    ):
        first, second = read_bytes(data, "x").series
        assert_is_the_spectrum(first, tolerance=1e-7)
        assert_is_the_spectrum(second, tolerance=1e-7)


def test_the_old_spc_stores_the_high_word_first():
    header = struct.pack("<2Bh3f2B", 0, 0x4D, 8, samples.COUNT, 2500, 300, 3, 129).ljust(256, b"\0")
    words = (PERCENT * 2**24).astype("<i4").view("<i2").reshape(-1, 2)[:, ::-1]
    assert_is_the_spectrum(only(header + np.ascontiguousarray(words).tobytes()), tolerance=1e-7)


@pytest.mark.parametrize(
    ("y_type", "quantity"),
    [(4, "counts"), (6, "other"), (10, "absorbance"), (22, "other"), (129, "reflectance")],
)
def test_spc_states_its_quantity_by_a_code(y_type, quantity):
    data = bytearray(EXPORTS["galactic-spc"])
    data[29] = y_type
    assert only(bytes(data)).quantity == quantity


def test_spc_may_have_its_axis_in_electronvolts():
    data = bytearray(EXPORTS["galactic-spc"])
    data[8:24], data[28] = struct.pack("<2d", 1, 4), 14
    assert only(bytes(data)).wavelength_nm[[0, -1]] == pytest.approx([309.96, 1239.84], abs=0.01)


def test_a_unit_that_a_binary_file_states_is_understood_or_named():
    spc = bytearray(EXPORTS["galactic-spc"])
    spc[0], spc[29], spc[218:224] = 0x20, 0, b"nm\0Zq\0"
    for data in (bytes(spc), EXPORTS["perkinelmer-sp"].replace(b"%R", b"Zq")):
        assert '"Zq", which is not understood' in only(data).warnings[0]


def test_a_perkinelmer_file_of_another_kind_is_not_called_damaged():
    data = EXPORTS["perkinelmer-sp"].replace(struct.pack("<H", 35708), struct.pack("<H", 35799))
    with pytest.raises(ReadError, match="in a form that Sunconic knows") as error:
        only(data)
    assert "damaged" not in str(error.value)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (
            b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "DataStorage1".encode("utf-16-le"),
            "Shimadzu.*export as text",
        ),
        (b"%PDF-1.7\n", "a PDF"),
        (b"\x89PNG\r\n\x1a\n", "an image"),
        (b"\xff\xd8\xff\xe0", "an image"),
        (bytes(range(256)) * 9, "binary file"),
        (b" \n", "empty"),
        (b"incidence_deg,reflectance\n15,0.81\n30,0.8\n60,0.76\n", "no wavelengths"),
        (b"Time (s),R\n200,0.81\n300,0.8\n600,0.76\n", "no wavelengths"),
        (b"XAxis mode: Pixels\n>>>>>Begin<<<<<\n500\t90\n501\t91\n", "not in wavelengths"),
        (b"0.91\n0.92\n0.93\n", "no wavelengths"),
    ],
)
def test_what_cannot_be_read_is_refused_by_name(data, message):
    with pytest.raises(ReadError, match=f"mirror.dat: .*{message}"):
        only(data)


def test_a_missing_file_is_a_read_error(tmp_path):
    with pytest.raises(ReadError, match=r"absent\.csv: there is no such file"):
        read(tmp_path / "absent.csv")
