"""Tables that state their spectra's angles, samples and spots under headings."""

import pytest

from sunconic.readers import read_bytes
from sunconic.readers.guessing import Expected, propose
from sunconic.reduction import Target

NM = (550, 660, 850)
ONE = "".join(f"{nm},93.{nm}\n" for nm in NM)
TWO = "".join(f"{nm},93.{nm},92.{nm}\n" for nm in NM)
PLAN = [Target("h", "hemispherical", 8), *(Target("c", "sun_conic", a, 15) for a in (10, 30))]


def series_in(text):
    return read_bytes(text.encode(), "scan.csv").series


def long_table(heading, angles=(10, 30), wavelengths=NM):
    rows = (f"glass,{angle},{nm},93.{nm}\n" for angle in angles for nm in wavelengths)
    return f'Sample,"{heading}",Wavelength (nm),R (%)\n' + "".join(rows)


@pytest.mark.parametrize(
    "text",
    [
        *map(long_table, ["AOI", "AOI/°", "AOI, deg", "A.O.I.", "Angle of incidence (AOI)"]),
        long_table("AOI（deg）"),
        long_table("AOI", ["10 deg", "30 deg"]),
        long_table("AOI", wavelengths=[660]),
        "Sample,AOI,550,660,850\nglass,10,93.1,94.2,92.2\nglass,30,93.0,94.0,92.0\n",
        f"nm,AOI 10,AOI=30\n{TWO}",
        f",AOI,\nnm,10,30\n{TWO}",
        f"Wavelength (nm) \\ AOI,10,30\n{TWO}",
        f"# AOI = 10°\nnm,%R\n{ONE}\n# AOI = 30°\nnm,%R\n{ONE}",
    ],
)
def test_each_spectrum_gets_its_own_angle(text):
    assert [series.metadata.incidence_deg for series in series_in(text)] == [10, 30]


@pytest.mark.parametrize(
    ("header", "incidence_deg"),
    [
        ("AOI: 7,5", 7.5),
        ("Angle of incidence: 30 deg", 30),
        ("AOI\t30\n" + "Remark: none\n" * 10, 30),
        ("Detector angle: 30", None),
        ("Angle (mrad): 30", None),
        ("AOI: 10 to 30", None),
    ],
)
def test_a_header_line_gives_the_angle_only_if_it_says_so(header, incidence_deg):
    (series,) = series_in(f"{header}\nnm,%R\n{ONE}")
    assert series.metadata.incidence_deg == incidence_deg


def test_a_long_tables_columns_describe_its_series_before_the_plan_does():
    rows = "".join(f"glass,2,3,specular,30,15,{nm},93\n" for nm in NM)
    (series,) = series_in(f"Sample,Specimen,Spot,Quantity,AOI,Acceptance (mrad),nm,%R\n{rows}")
    expected = Expected(["glass", "polymer"], PLAN, {"glass": ["1", "2"]})
    assert propose("scan.csv", series, expected).values == {
        "sample": "glass",
        "specimen": "2",
        "replicate": 3,
        "quantity": "specular",
        "incidence_deg": 30,
        "acceptance_mrad": 15,
    }


@pytest.mark.parametrize(
    ("path", "specimen", "replicate"),
    [
        ("glass_2.csv", None, 2),
        ("glass_specimen2_3.csv", "2", 3),
        ("glass_30deg_s.csv", None, None),
        ("glass_B_spot2.csv", "B", 2),
        ("glass-7_2.csv", "glass-7", 2),
        ("glass-72.csv", "glass-72", None),
        ("polymer_B.csv", None, None),
    ],
)
def test_a_label_that_could_mean_something_else_is_no_specimen(path, specimen, replicate):
    (series,) = read_bytes(f"nm,%R\n{ONE}".encode(), path).series
    labels = {"glass": ["2", "S", "B", "glass-7", "glass-72"]}
    values = propose(path, series, Expected(["glass", "polymer"], PLAN, labels)).values
    assert (values.get("specimen"), values.get("replicate")) == (specimen, replicate)
