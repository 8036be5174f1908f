import numpy as np
import pytest

from sunconic.errors import ReadError
from sunconic.readers import read_bytes
from tests.readers.samples import PERCENT, WAVELENGTH_NM, assert_is_the_spectrum, lines


def read(text, **units):
    return read_bytes(text.encode(), "t.csv", **units)


def across(label, numbers):
    return ",".join([label, *map(str, numbers)]).lstrip(",") + "\n"


@pytest.mark.parametrize(
    "text",
    [
        "R,wavelength\n" + lines("{y},{x}"),
        ",wavelength_nm,value\n"
        + "".join(f"{n},{row}\n" for n, row in enumerate(lines("{x},{y}").split())),
        "Reflectance of mirror 3, March\n" + lines("{x},{y}"),
        "2500 300 -100\n" + lines("{x} {y}"),
        "nm R\n" + lines("{x} {y} %") + "\n23 rows\n",
        "nm;R\n" + lines("{x:,};{y}") + "Mean;90\n\nOperator;3\n",
        "nm;R\n" + lines("{x:_};{y}", ",").replace("_", "."),
        "nm,R\n" + lines('"{x:,}","{y}%"'),
        '"Wavelength\n(nm)",R,note\n' + lines("{x},{y},fine"),
        "| nm | R |\n|---|---|\n" + lines("| {x} | {y} |"),
        "Peaks\nnm,%R\n550,1\n660,2\n\nnm,%R\n" + lines("{x},{y}"),
        "nm,R\n" + lines("{x},{y}").replace("\n800", "\n# detector change\nnm,R\n\n800"),
        "nm,Energy (eV),R,u\n" + lines("{x},1.5,{y},0.3"),
        "Uncertainty,R,nm\n" + lines("0.3,{y},{x}"),
        lines("{x} {y} ± 0.3"),
        "Wavelength (Å),R\n" + lines("{x}0,{y}"),
        across("", WAVELENGTH_NM) + across("", PERCENT),
        across("Wavelength (µm)", WAVELENGTH_NM / 1000) + across("R", PERCENT / 100),
        "".join(f"{1e7 / x} {y}\n" for x, y in zip(WAVELENGTH_NM, PERCENT, strict=True)),
    ],
)
def test_one_spectrum_is_found_however_it_is_laid_out(text):
    series = read(text).select()
    assert_is_the_spectrum(series)
    assert series.warnings == ()


@pytest.mark.parametrize(
    "text",
    [
        "nm,a,b\n" + lines("{x},50,{y}"),
        "a\nnm,%R\n" + lines("{x},50") + "\nb\nnm,%R\n" + lines("{x},{y}"),
        ",a,,,b\n,nm,%R,,nm,%R\n" + lines(",{x},50,,{x},{y}"),
        "sample,wavelength,R\n" + lines("a,{x},50\nb,{x},{y}"),
        "sample,nm,R\n" + lines("a,{x},50\nb,{x},{y}").replace("b,900", "B.,900"),
        "sample,nm,R\n" + lines("a,{x},0.5\nb,{x},{y}", scale=0.01) + "Total,64400,30.6\n",
        "nm;Probe;R\n" + lines("{x};a;50") + lines("{x};b;{y}"),
        across("nm", WAVELENGTH_NM) + across("a", PERCENT / 2) + across("b", PERCENT),
    ],
)
def test_several_spectra_are_told_apart_by_name(text):
    file = read(text)
    assert [series.name for series in file.series] == ["a", "b"]
    assert_is_the_spectrum(file.select("B"))
    assert file.select("2") is file.select("b")


@pytest.mark.parametrize("name", [None, "c", "3"])
def test_a_choice_that_fits_no_series_lists_them(name):
    with pytest.raises(ReadError, match=r't\.csv: .* 1 "a", 2 "b"'):
        read("nm,a,b\n" + lines("{x},50,{y}")).select(name)


@pytest.mark.parametrize(
    "text",
    [
        "thetas 8 60\nwl(nm)  a  b\n" + lines("{x}\t50\t{y}"),
        "nm,8° s-pol,60 deg p-pol\n" + lines("{x},50,{y}"),
        "wavelength,incidence_deg,R\n" + lines("{x},8,50\n{x},60,{y}"),
        "AOI\t550 nm\t660 nm\t850 nm\n8\t93.2\t94.1\t92.7\n60\t92.0\t93.0\t91.5\n",
    ],
)
def test_angles_that_a_table_states_are_kept(text):
    assert [series.metadata.incidence_deg for series in read(text).series] == [8, 60]


def test_a_spectrum_wrapped_over_pairs_of_columns_is_joined():
    text = "Sample Name:,C4\nnm,%R,nm,%R\n900,91,600,94\n800,92,500,95\n700,93\n"
    assert read(text).select().value.tolist() == [0.95, 0.94, 0.93, 0.92, 0.91]


@pytest.mark.parametrize("text", ["550,0.95\n660,0.94\n850,0.93", "0.55 95\n0.66 94\n0.85 93\n"])
def test_three_wavelengths_are_a_spectrum(text):
    series = read(text).select()
    assert series.wavelength_nm.tolist() == [550, 660, 850]
    assert series.value.tolist() == [0.95, 0.94, 0.93]


def test_a_title_with_numbers_over_typed_values_is_no_lost_point():
    file = read("glass 30 deg 15 mrad\n550 93.2\n660 94.1\n850 92.7")
    assert (file.warnings, file.select().metadata.acceptance_mrad) == ((), 15)


def test_a_gap_in_columns_set_out_with_spaces_stays_in_its_column():
    a, b = read("nm  a    b\n550 93.2 92.1\n660      92.5\n850 92.7 91.0\n900      90.0").series
    assert a.wavelength_nm.tolist() == [550, 850]
    assert b.value.tolist() == pytest.approx([0.921, 0.925, 0.91, 0.9])


def test_a_typed_line_with_another_separator_is_not_taken_for_a_trailer():
    with pytest.raises(ReadError, match=r"line 3: .* one separator"):
        read("550 93.2\n660 94.1\n850;92.7")


@pytest.mark.parametrize(
    "cell", ["{y}±0.3", "{y} % ± 0.3", "{y}+/-0.3", "{y:.1f}(3)", "{y:.1f} a.u.", "{y:.1f}*"]
)
def test_values_with_more_in_their_cells_are_never_passed_over(cell):
    with pytest.raises(ReadError, match=r"line 2: .* is more than a number"):
        read("nm;R\n" + lines("{x};" + cell))
    file = read("nm;a;b\n" + lines("{x};{y};" + cell))
    assert_is_the_spectrum(file.select())
    assert ["is more than a number" in warning for warning in file.warnings] == [True]


@pytest.mark.parametrize("remark", ["2026-03-01", "01.03.2026", "12:30:05", "1st scan", "8 deg"])
def test_a_column_of_remarks_brings_no_warning(remark):
    assert read("nm;R;note\n" + lines("{x};{y};" + remark)).warnings == ()


def test_missing_cells_are_dropped_and_repeats_averaged_with_warnings():
    series = read("nm,R\n400,90\n500,#N/A\n600,NaN\n700,\n800,92\n800,94\n").select()
    assert series.value.tolist() == pytest.approx([0.9, 0.93])
    assert "3 points were left out" in series.warnings[0]
    assert "1 repeated wavelength was averaged" in series.warnings[1]


@pytest.mark.parametrize(
    "row", ["1100,9S", "11OO,95", "oops,95", "1100;95", "scan paused", "1100,1_0"]
)
@pytest.mark.parametrize("header", ["nm,R\n", "\n"])
def test_a_bad_row_in_the_middle_is_an_error_at_its_line(row, header):
    rows = lines("{x},{y}").splitlines()
    with pytest.raises(ReadError, match=r"t\.csv, line 16: "):
        read(header + "\n".join([*rows[:14], row, *rows[15:]]))


@pytest.mark.parametrize("cell", ["", "NaN", "about 2600"])
def test_a_first_or_last_row_without_a_wavelength_is_not_lost_silently(cell):
    for text in (f"{cell},94.5\n" + lines("{x},{y}"), lines("{x},{y}") + f"{cell},94.5\n"):
        assert "94.5" in read(text).warnings[0]


@pytest.mark.parametrize("cut", [2, 6, 8])
def test_a_table_cut_within_its_last_line_is_refused(cut):
    with pytest.raises(ReadError, match="line 23: the file is cut short"):
        read(lines("{x},{y:.2f}")[:-cut])


def test_commas_that_are_both_separator_and_decimal_mark_are_refused():
    with pytest.raises(ReadError, match="semicolons or tabs"):
        read("nm,R\n" + lines("{x},{y:.2f}", ","))


def test_a_spike_does_not_turn_fractions_into_percent_and_is_not_clipped():
    series = read(lines("{x} {y}", scale=0.01) + "200 4.9\n100 -0.2\n").select()
    assert series.value[:3].tolist() == pytest.approx([-0.2, 4.9, 0.35])
    assert series.open_questions == ()


def test_a_stated_unit_outweighs_the_values():
    assert read("nm,%R\n400,0.1\n500,0.1\n").select().value.tolist() == [0.001, 0.001]


def test_values_that_could_be_percent_on_a_dark_sample_are_an_open_question():
    text = "400 1.2\n500 1.4\n600 1.4\n"
    series = read(text).select()
    assert [question.field for question in series.open_questions] == ["value_unit"]
    assert series.open_questions[0].text in series.warnings
    answered = read(text, value_unit="percent").select()
    assert answered.open_questions == ()
    assert answered.value.tolist() == pytest.approx([0.012, 0.014, 0.014])


def test_small_values_beside_a_column_in_percent_are_an_open_question():
    total, diffuse = read("nm,total,diffuse\n" + lines("{x},{y},0.5")).series
    assert (len(total.open_questions), len(diffuse.open_questions)) == (0, 1)
    np.testing.assert_allclose(diffuse.value, 0.005)


def test_an_axis_that_could_be_angstrom_or_wavenumber_is_an_open_question():
    text = "4000 90\n5000 91\n8000 92\n"
    assert [question.field for question in read(text).select().open_questions] == ["axis_unit"]
    assert read(text, axis_unit="angstrom").select().wavelength_nm.tolist() == [400, 500, 800]
    assert read(text, axis_unit="1/cm").select().wavelength_nm.tolist() == [1250, 2000, 2500]
