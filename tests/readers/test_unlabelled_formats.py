"""Formats whose columns mean something that no heading says."""

import pytest

from sunconic.errors import ReadError
from sunconic.readers import read_bytes
from tests.readers.samples import assert_is_the_spectrum, lines

OPTICS = (
    "{ Units, Wavelength Units } SI Nanometers\n{ Emissivity, front back } Emis= 0.8 0.8\n{ }\n"
)
PHOTON_RT = """$;Parameters (Photon RT SN:1)
Identifier;Name;a;b
14;="Measurement mode";Transmittance;Transmittance
6;="Sample stage angle, °";8.00;45.00
7;="Detector angle, °";180.00;90.00
9;="Polarization";--;P
@;Measurement
"Wavelength, nm";a;b
{}&;Calculated values
;Average;91.1;22.8
"""


def read(text):
    return read_bytes(text.encode(), "t.dat")


def described(file):
    return [
        (s.name, s.quantity, s.metadata.incidence_deg, s.metadata.polarisation) for s in file.series
    ]


def test_woollams_rows_are_told_apart_by_their_kind_and_angle():
    rows = "E {x}0 65 41.3 107.5 0.03 0.05\nsR {x}0 64.9996 {y} 0.01\npT {x}0 30 0.1 0.01"
    file = read("film\nVASEmethod[]\nAngstroms\n" + lines(rows + "\nuR {x}0 65 inf 1", scale=0.01))
    assert described(file) == [
        ("Psi 65°", "other", 65, None),
        ("Delta 65°", "other", 65, None),
        ("sR 65°", "reflectance", 65, "s"),
        ("pT 30°", "transmittance", 30, "p"),
    ]
    assert_is_the_spectrum(file.select("sR 65°"))
    assert file.warnings == ('Series "uR 65°" has no values, and was left out.',)


def test_a_plain_table_under_a_lone_unit_is_not_woollams():
    assert read("nm\n" + lines("{x} {y} {y} {y} {y} {y}")).format == "table"


def test_an_optics_file_has_transmittance_and_then_each_sides_reflectance():
    file = read(OPTICS + lines("{x} 0.8 {y} 0.1", scale=0.01))
    assert [series.quantity for series in file.series] == ["transmittance", *["reflectance"] * 2]
    assert_is_the_spectrum(file.select("front"))


def test_a_diffusing_glazing_has_four_transmittances_first():
    file = read(OPTICS + lines("{x} 0.1 0.2 0.3 0.4 0.5 {y} 0.7 0.8", scale=0.01))
    assert [series.quantity for series in file.series].count("transmittance") == 4
    assert_is_the_spectrum(file.select("front diffuse"))


def test_an_optics_file_with_other_columns_is_refused():
    with pytest.raises(ReadError, match="4 or 9 columns, but this one has 3"):
        read(OPTICS + lines("{x} 0.1 0.2"))


@pytest.mark.parametrize("separator", [";", ","])
def test_a_photon_rts_detector_says_what_it_measured(separator):
    file = read(PHOTON_RT.format(lines("{x};0.5;{y}")).replace(";", separator))
    assert described(file) == [("a", "transmittance", 8, None), ("b", "reflectance", 45, "p")]
    assert_is_the_spectrum(file.select("b"))
    assert file.select("a").value[0] == 0.005


def test_sentechs_pairs_are_an_ellipsometers_angles():
    file = read("; WAVELENGTH 50.20 50.20\n" + lines("{x} {y} 120.5"))
    assert described(file) == [
        ("Psi 50.2°", "other", 50.2, None),
        ("Delta 50.2°", "other", 50.2, None),
    ]


def test_a_column_that_a_vendors_pairs_do_not_have_is_named():
    file = read("mirror\n#####SCALED%\n2500 300 23\n" + lines("{x} {y} 0.3"))
    assert "Further ones were left out: 1" in file.warnings[0]
