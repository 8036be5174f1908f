import pytest

from sunconic.errors import ReadError
from sunconic.readers import read_bytes
from tests.readers.samples import TEXT_EXPORTS, assert_is_the_spectrum, lines

HEAD = "##TITLE=t\n##XUNITS=NANOMETERS\n##YUNITS=ABSORBANCE\n"
EVEN = HEAD + "##FIRSTX=400\n##LASTX=700\n##NPOINTS=4\n##XYDATA=(X++(Y..Y))\n{}\n##END="


def only(text):
    return read_bytes(text.encode(), "mirror.jdx").select()


# The example that the JCAMP-DX standard of 1988 gives of its forms.
@pytest.mark.parametrize(
    "table",
    [
        "400 1 2 3 3 2 1 0 -1 -2 -3",
        "400 1+2+3+3+2+1+0-1-2-3",
        "400 1BCCBA@abc",
        "400 1JJ%jjjjjj",
        "400 1JT%jX",
        "400AJT%j\n404BjW\n409c",
        "400 0.1E+01 2.0E0 3 3 2 1 0 -1 -2 -3",
    ],
)
def test_every_jcamp_form_gives_the_same_numbers(table):
    head = "##TITLE=t\n##XUNITS=NANOMETERS\n##YUNITS=ABSORBANCE\n##FIRSTX=400\n##LASTX=409\n"
    series = only(f"{head}##NPOINTS=10\n##XYDATA=(X++(Y..Y))\n{table}\n##END=")
    assert series.value.tolist() == [1, 2, 3, 3, 2, 1, 0, -1, -2, -3]
    assert series.wavelength_nm.tolist() == list(range(400, 410))


def test_linked_jcamp_blocks_with_decimal_commas_are_series():
    block = (
        "##TITLE={}\n##XUNITS=NANOMETERS\n##XYPOINTS=(XY..XY)\n400,5, 95,5\n500,5, 96,5\n##END=\n"
    )
    text = f"##TITLE=all\n##BLOCKS=2\n{block.format('a')}{block.format('b')}##END="
    series = read_bytes(text.encode(), "x").select("B")
    assert (series.wavelength_nm.tolist(), series.value.tolist()) == (
        [400.5, 500.5],
        [0.955, 0.965],
    )


NTUPLES = (
    "##TITLE=glass\n##JCAMP-DX=5.01\n##NTUPLES=UV/VIS SPECTRUM\n##SYMBOL=X, R, A\n"
    "##VAR_NAME=WAVELENGTH, REFLECTANCE, ANGLE\n##UNITS=NANOMETERS, , DEGREES\n"
    "##VAR_DIM=23, 23, 2\n##FIRST=2500, , 10\n##LAST=300, , 30\n##FACTOR=1, 0.0001, 1\n"
    "##PAGE=A=10\n##DATA TABLE=(X++(R..R)), XYDATA\n{0}"
    "##PAGE=A=30\n##DATA TABLE=(XR..XR), XYPOINTS\n{0}##END NTUPLES=UV/VIS SPECTRUM\n##END=\n"
).format(lines("{x} {y:.0f}", scale=100))


def test_each_page_of_jcamp_ntuples_is_a_series():
    pages = read_bytes(NTUPLES.encode(), "a.jdx").series
    assert [page.name for page in pages] == ["glass 10 degrees", "glass 30 degrees"]
    for page in pages:
        assert_is_the_spectrum(page)
    with pytest.raises(ReadError, match="cut short"):
        only(NTUPLES[: NTUPLES.index("##PAGE=A=30")])


@pytest.mark.parametrize("count", ["", "##NPOINTS=4\n"])
@pytest.mark.parametrize(
    ("table", "values"),
    [
        ("400,93 500,94\n600,95 700,96", [93, 94, 95, 96]),
        ("400,93 500,94 600,95\n700,96", [93, 94, 95, 96]),
        ("700,96;600,95;500,94;400,93", [93, 94, 95, 96]),
        ("400,93, 500,94, 600,95, 700,96", [93, 94, 95, 96]),
        ("400,93\n500,94\n600,95\n700,96", [93, 94, 95, 96]),
        ("(400, 93) (500, 94)\n(600, 95) (700, 96)", [93, 94, 95, 96]),
        ("400,0 93,5\n500,0 94,5\n600,0 95,5\n700,0 96,5", [93.5, 94.5, 95.5, 96.5]),
        ("400,0;93,5\n500,0;94,5\n600,0;95,5\n700,0;96,5", [93.5, 94.5, 95.5, 96.5]),
        ("400, 93,5\n500, 94\n600, 95,5\n700, 96,5", [93.5, 94, 95.5, 96.5]),
        ("400 0,5 500 0,25\n600 0,75 700 0,5", [0.5, 0.25, 0.75, 0.5]),
    ],
)
def test_a_comma_parts_a_pair_or_is_a_decimal_mark(count, table, values):
    series = only(f"{HEAD}{count}##XYPOINTS=(XY..XY)\n{table}\n##END=")
    assert series.wavelength_nm.tolist() == [400, 500, 600, 700]
    assert (series.value.tolist(), series.warnings) == (values, ())


def test_a_pair_that_lacks_a_number_is_not_taken_for_decimal_commas():
    with pytest.raises(ReadError, match=r"line 6: .* lacks a number"):
        only(f"{HEAD}##XYPOINTS=(XY..XY)\n400,93 450,93\n500,94 550\n600,95 650,95\n##END=")


@pytest.mark.parametrize(
    ("table", "values"),
    [
        ("400,1 2,3 4", [1, 2, 3, 4]),
        ("400,1,2\n600,3,4", [1, 2, 3, 4]),
        ("400 0,5 1,5\n600 2,5 3,5", [0.5, 1.5, 2.5, 3.5]),
        ("400 0,5\n500 1,5\n600 2,5\n700 3,5", [0.5, 1.5, 2.5, 3.5]),
    ],
)
def test_in_even_steps_the_number_of_points_tells_what_a_comma_is(table, values):
    assert only(EVEN.format(table)).value.tolist() == values


def test_the_third_number_of_a_point_is_left_out_and_named():
    series = only(f"{HEAD}##XYPOINTS=(XYW..XYW)\n400,1,9 500,2,9\n##END=")
    assert (series.wavelength_nm.tolist(), series.value.tolist()) == ([400, 500], [1, 2])
    assert "third number" in series.warnings[0]


@pytest.mark.parametrize(
    ("whole", "continued"),
    [
        ("##FACTOR=1, ", "##FACTOR=1, $$ x\n "),
        ("##FACTOR=", "##FACTOR=\n"),
        ("##SYMBOL=X, ", "##SYMBOL=X,\n"),
        ("##FIRST=", "##FIRST=\n"),
        ("##DATA TABLE=", "##DATA TABLE=\n"),
        (", XYDATA", ",\nXYDATA"),
    ],
)
def test_a_record_of_ntuples_may_run_on(whole, continued):
    for page in read_bytes(NTUPLES.replace(whole, continued).encode(), "a.jdx").series:
        assert_is_the_spectrum(page)


def test_any_plain_record_may_run_on():
    series = only(TEXT_EXPORTS["jcamp-dx"].replace("=", "=\n").replace("glass", "thin\nglass"))
    assert_is_the_spectrum(series)
    assert (series.name, series.quantity) == ("thin glass", "reflectance")


@pytest.mark.parametrize("factors", ["1", "1,0, 0,0001, 1"])
def test_factors_that_cannot_be_matched_to_the_variables_are_refused(factors):
    with pytest.raises(ReadError, match="##FACTOR does not have one entry for each"):
        only(NTUPLES.replace("1, 0.0001, 1", factors))


def test_uneven_steps_are_kept_if_each_point_has_its_x():
    uneven = EVEN.replace("=4\n", "=6\n").format("400 1\n410 2\n420 3\n430 4\n440 5\n700 6")
    assert only(uneven).wavelength_nm.tolist() == [400, 410, 420, 430, 440, 700]


def test_lines_that_contradict_the_header_are_named():
    assert "starts line 9 does not fit" in only(EVEN.format("400 1 2\n900 3 4")).warnings[0]


@pytest.mark.parametrize(
    ("records", "quantity", "doubted"),
    [
        ("##YUNITS=ARBITRARY UNITS", "unknown", True),
        ("##YUNITS=(micromol/mol)-1m-1 (base 10)", "unknown", True),
        ("##YUNITS=dispersion index\n##YLABEL=Real refractive index", "other", False),
        ("##YUNITS=%", "unknown", False),
        ("##OWNER=nobody", "unknown", False),
    ],
)
def test_a_stated_unit_is_understood_or_named(records, quantity, doubted):
    series = only(EVEN.format("400 90 91 92 93").replace("##YUNITS=ABSORBANCE", records))
    assert series.quantity == quantity
    assert any("not understood" in warning for warning in series.warnings) == doubted


def test_linked_blocks_that_are_no_spectra_are_left_out_and_named():
    text = TEXT_EXPORTS["jcamp-dx"] + "##TITLE=peaks\n##PEAK TABLE=(XY..XY)\n400,1\n##END=\n"
    text += "##TITLE=drift\n##XUNITS=SECONDS\n##XYPOINTS=(XY..XY)\n400,1 500,1\n##END=\n"
    file = read_bytes(text.encode(), "a.jdx")
    assert_is_the_spectrum(file.select())
    assert sorted(warning.split('"')[1] for warning in file.warnings) == ["drift", "peaks"]


def test_the_peak_table_of_a_nirscan_is_a_spectrum():
    head = "##TITLE=t\n##XUNITS=wavelength(nm)\n##YUNITS=reflectance\n##PEAK TABLE= X+(Y..Y)\n"
    assert_is_the_spectrum(only(head + lines("{x}.0,{y:.4f}", scale=0.01) + "##END="))


@pytest.mark.parametrize(
    ("table", "damaged"),
    [("400AJ\n500GJJ", True), ("400 1 2 3", True), ("400 1 2 3 4 5", False), ("400 1 2 z", False)],
)
def test_damage_is_claimed_only_where_a_check_fails(table, damaged):
    with pytest.raises(ReadError) as error:
        only(EVEN.format(table))
    assert ("damaged" in error.value.cause) == damaged
