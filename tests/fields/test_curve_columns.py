"""Each column and closing row of a curve is understood, or named as left out."""

import random

import pytest

from sunconic.collectors.curve_files import read_reflectance_curve
from sunconic.errors import ReadError
from sunconic.fields import read_curve

ANGLES, PERCENT = [10, 30, 60], [94.5, 94.0, 92.0]
ANGLE_HEADINGS = [
    "Incidence angle [°]", "Angle of incidence (AOI)", "AOI / deg", "θ_i (in °)", "theta_deg",
    "IncidenceAngle", "Einfallswinkel [Grad]",
]  # fmt: skip
VALUE_HEADINGS = [
    "Solar-weighted reflectance [%]", "Sun-conic reflectance in %", "Specular reflectivity", "ρ",
    "R (%)", "reflectance_pct", "Reflexionsgrad", "Mean reflectance",
]  # fmt: skip
FURTHER_HEADINGS = [
    "Transmittance [%]", "Absorptance", "Std dev", "Reflectance loss", "Diffuse reflectance",
    "Reflectance (std)", "Reflectance after ageing", "Rs", "Wavelength (nm)", "Sample", "T", "R2",
    "Temperature", "Azimuth angle", "Refraction angle", "Relative reflectance",
]  # fmt: skip


@pytest.fixture(params=["field", "iam"])
def read(request):
    def angles_percent_and_warnings(text):
        if request.param == "field":
            table = read_curve(text.encode(), "c.csv")
            angles, values, warnings = table.incidence_deg, table.reflectance, table.warnings
        else:
            curve = read_reflectance_curve(text.encode(), "c.csv")
            angles, values, warnings = curve.angle_deg, curve.value, curve.warnings
        return angles.tolist(), (100 * values).round(9).tolist(), " ".join(warnings)

    return angles_percent_and_warnings


def table(columns):
    rows = zip(*columns.values(), strict=True)
    return "\n".join(",".join(map(str, row)) for row in [columns, *rows])


def test_under_any_usual_headings_each_further_column_is_named_and_changes_nothing(read):
    rng = random.Random(0)
    for _ in range(200):
        further = rng.sample(FURTHER_HEADINGS, rng.randrange(4))
        columns = [(rng.choice(ANGLE_HEADINGS), ANGLES), (rng.choice(VALUE_HEADINGS), PERCENT)]
        columns += [(heading, rng.sample(range(5, 90), 3)) for heading in further]
        rng.shuffle(columns)
        angles, percent, warnings = read(text := table(dict(columns)))
        assert (angles, percent) == (ANGLES, PERCENT), text
        assert all(f'"{heading}"' in warnings for heading in further), text
        assert bool(warnings) == bool(further), text


def test_a_title_a_row_number_and_the_one_samples_name_need_no_warning(read):
    columns = {"No.": [1, 2, 3], "Sample": ["glass"] * 3, "AOI": ANGLES, "R": PERCENT}
    assert read(f"Reflectance of glass,angles\n{table(columns)}") == (ANGLES, PERCENT, "")


@pytest.mark.parametrize(
    "text",
    [
        "angle,Rs,Rp\n10,95,94\n60,96,90",
        "angle,Reflectance (p-pol),Reflectance (s-pol)\n10,94,95\n60,90,96",
        "angle,Polarisation,reflectance\n10,s,95\n10,p,94\n60,S,96\n60,P,90",
    ],
)
def test_s_and_p_give_their_mean(read, text):
    assert read(text)[:2] == ([10, 60], [94.5, 93])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("angle,Reflectance (s-pol)\n10,95\n60,96", "only s-polarised"),
        ("angle,reflectance,pol\n10,94,p\n60,90,p", "only p-polarised"),
        ("angle,reflectance,wavelength_nm\n10,94,660\n60,90,660", 'says "660"'),
        ("angle,Reflectance (660 nm)\n10,94\n60,90", '"Reflectance (660 nm)" was taken'),
        ("angle;reflectance\n10;94;3\n60;90;4", "left out: column 3"),
        ("angle,reflectance\n10,94\n60,90\nMean,92\nStd dev,2.8", '"Std dev 2.8", is not data'),
        ("angle,reflectance,note\n10,94,\n60,90,\n35,92,Average", '"35 92 Average", is not data'),
    ],
)
def test_what_may_change_the_meaning_is_named(read, text, warning):
    angles, _, warnings = read(text)
    assert angles == [10, 60]
    assert warning in warnings


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Sample,angle,reflectance\nglass,10,94\nsteel,10,60", '"Sample" tells several curves'),
        ("λ (nm),angle,reflectance\n400,10,90\n660,10,95", "tells several curves"),
        ("angle,pol,reflectance\n10,s,95\n10,p,94\n60,s,96", "s and p equally often"),
        ("angle,Reflectance glass,Reflectance steel\n10,94,60", "both hold reflectances"),
        ("angle,Transmittance [%]\n10,94", "no column is headed reflectance"),
        ("angle,Reflectance loss\n10,0.4", "no column is headed reflectance"),
    ],
)
def test_a_table_that_is_not_one_curve_of_reflectance_is_refused(read, text, message):
    with pytest.raises(ReadError, match=f"c.csv.*{message}"):
        read(text)


def test_the_optional_columns_have_usual_headings_too():
    curve = read_curve(
        b"Reflectance (hemispherical),theta_rad,Acceptance half-angle / deg,Reflectance (specular),"
        b"Measurement uncertainty (k=2)\n95,0.5,1,94,0.6",
        "c.csv",
    )
    assert (*curve.incidence_deg, *curve.acceptance_mrad) == pytest.approx((28.64789, 17.45329))
    assert (*curve.reflectance, *curve.standard_uncertainty) == pytest.approx((0.94, 0.003))
    assert curve.hemispherical[0].value == pytest.approx(0.95)


def test_a_relative_uncertainty_is_made_absolute():
    curve = read_curve(b"angle,reflectance,uncertainty (% rel.)\n10,80,0.5", "c.csv")
    assert curve.standard_uncertainty == pytest.approx([0.004])
