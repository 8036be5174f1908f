"""Every column is understood or named in a warning, and no other quantity is weighed silently."""

from itertools import chain

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sunconic.errors import ReadError
from sunconic.readers import as_reflectance, read_bytes
from sunconic.readers.quantities import quantity
from tests.readers.samples import assert_is_the_spectrum, lines

OTHER_QUANTITIES = {
    "absorbance": ["Optical Density", "OD", "Abs", "log(1/R)", "log Reflectance", "Extinktion"],
    "absorptance": ["Absorptance", "Absorption", "%A", "Absorptionsgrad", "α", "glass absorption"],
    "emittance": ["Emissivity", "Emittance", "Emissionsgrad", "ε", "Émissivité", "Emissivity 45°"],
    "transmittance": ["Transmittance", "%T", "Ts", "T_p", "Transmissionsgrad", "τ", "T 45°"],
    "counts": ["Irradiance", "Intensity", "Dark counts", "Signal", "Reflected power (mW)"],
    "other": [
        *["Psi", "Delta", "Ψ", "Δ", "tan(psi)", "film 2 Psi", "n", "k", "Refractive index", "Haze"],
        *[
            "Reflectance (dB)",
            "T (°C)",
            "Reflection phase",
            "Phase",
            "GDD",
            "1-R",
            "ΔR",
            "BRDF",
            "Depolarization",
            "Slit width",
        ],
        *[
            "Temperature",
            "Detector angle",
            "Integration time",
            "Humidity",
            "Stage (mm)",
            "Lamp (K)",
        ],
    ],
}
SAMPLE_NAMES = [
    *["Glass", "PS", "FS", "Ag (100 nm)", "Low emissivity glass", "Phase 2 mirror", "N", "K"],
    *["PSI", "Mirror (UV)", "Lab A", "45 (deg)", "Time Inc 3", "Absolute", "Signal Hill", "RS-1"],
]
REFLECTANCES = ["R", "%R", "Reflectance", "Reflexion (%)", "ρ", "Rs", "R_p", "R (UV)", "OD 2 %R"]
UNHEARD_OF = ["Foo", "Qext", "Zeta", "Yield", "Ratio", "Raw", "RH", "Spot size"]
NM = np.arange(300, 2501, 100)


def read(text):
    return read_bytes(text.encode(), "t.csv")


def weighed_silently(file):
    """The series that would be weighed with no warning of their own."""
    usable = [series for series in file.series if series.may_be_reflectance]
    return [series for series in usable if not (series.warnings or as_reflectance(series, ""))]


@pytest.mark.parametrize(
    ("heading", "expected"),
    [
        *((heading, name) for name, headings in OTHER_QUANTITIES.items() for heading in headings),
        *((heading, "reflectance") for heading in REFLECTANCES),
        *((heading, "unknown") for heading in SAMPLE_NAMES),
    ],
)
def test_a_heading_names_its_quantity(heading, expected):
    assert quantity(heading) == expected


@settings(derandomize=True, database=None, deadline=None, max_examples=400)
@given(
    reflectance=st.sampled_from([None, *REFLECTANCES]),
    extra=st.lists(
        st.sampled_from([*chain(*OTHER_QUANTITIES.values()), *UNHEARD_OF, "SD", "σ", ""]),
        min_size=1,
        max_size=4,
        unique=True,
    ),
    unit=st.sampled_from(["", " (a.u.)", " [-]"]),
    separator=st.sampled_from([",", ";", "\t"]),
    order=st.randoms(use_true_random=False),
)
def test_each_column_is_understood_or_named(reflectance, extra, unit, separator, order):
    if not reflectance:  # an unknown word on its own is a sample's name
        extra = [heading for heading in extra if quantity(heading) != "unknown"] or ["OD"]
    columns = [("Wavelength (nm)", NM)]
    for number, heading in enumerate(extra, start=1):
        columns.append((heading and heading + unit, number / 10 + NM * (1e-5 if heading else 0)))
    if reflectance:
        columns.append((reflectance, (0.9 + NM * 1e-5) * (100 if "%" in reflectance else 1)))
    order.shuffle(columns)
    rows = zip(
        *([heading, *(f"{n:.6g}" for n in values)] for heading, values in columns), strict=True
    )
    file = read("".join(separator.join(row) + "\n" for row in rows))

    silent = weighed_silently(file)
    assert len(silent) == bool(reflectance)
    for series in silent:
        np.testing.assert_allclose(series.value, 0.9 + NM * 1e-5)
    told = " ".join(file.warnings)
    for number, (heading, _) in enumerate(columns, start=1):
        is_read = heading in ("Wavelength (nm)", *(series.name for series in file.series))
        is_only_one = len(file.series) == 1 and heading == (reflectance or heading)
        assert is_read or is_only_one or (f'"{heading}"' if heading else f" {number} ") in told


@pytest.mark.parametrize("heading", ["Optical Density", "Emissivity", "Absorptance (%)", "Psi"])
def test_another_quantity_is_refused_as_reflectance(heading):
    series = read(f"nm,{heading}\n" + lines("{x},{y}")).select()
    with pytest.raises(ReadError, match=r"holds .*, not reflectance"):
        as_reflectance(series, "t.csv")


def test_a_share_of_the_light_becomes_a_fraction_but_an_angle_stays_as_it_is():
    assert_is_the_spectrum(read("nm,Emissivity\n" + lines("{x},{y}")).select())
    assert read("nm,Psi\n400,41.5\n500,42\n").select().value.tolist() == [41.5, 42]


def test_samples_named_by_the_alphabet_include_no_refractive_index():
    file = read("nm,i,j,k,l,m,n\n" + lines("{x}" + ",{y}" * 6))
    assert (len(weighed_silently(file)), file.warnings) == (6, ())


def test_an_a_beside_r_and_t_is_absorptance():
    file = read("nm,R,T,A\n" + lines("{x},{y},{y},{y}"))
    assert [series.quantity for series in file.series][1:] == ["transmittance", "absorptance"]


def test_an_angle_without_a_heading_does_not_turn_fractions_into_percent():
    file = read(lines("{x} 8.0 {y}", scale=0.01))
    assert_is_the_spectrum(file.select())
    assert file.warnings == ("Column 2 was left out as a constant setting.",)


@pytest.mark.parametrize(
    "text",
    [
        "Emissivity of coupon 3\nnm,coupon 3\n" + lines("{x},{y}"),
        "Transmittance at 8°\n" + lines("{x},{y}"),
        "Y Units: Emittance\n" + lines("{x} {y}"),
        ",Absorptance,\nnm,a,b\n" + lines("{x},{y},{y}"),
        "nm,Quantity,value\n" + lines("{x},emissivity,{y}"),
        "nm,what,value\n" + lines("{x},emissivity,{y}\n{x},absorptance,{y}"),
        "Absorbance\nnm,400,500,600\na,0.3,0.2,0.1\nb,0.4,0.3,0.2\n",
        "Magnitud: absorbancia\nnm,a\n" + lines("{x},{y}"),
        lines("{x} {y} 1{y}"),  # an ellipsometer's Psi and Delta
    ],
)
def test_a_quantity_that_is_named_elsewhere_than_the_heading_is_not_weighed_silently(text):
    assert weighed_silently(read(text)) == []


def test_each_table_has_the_quantity_of_its_own_title():
    file = read("Reflectance,,Absorptance,\nnm,a,nm,a\n" + lines("{x},{y},{x},{y}"))
    assert [series.quantity for series in file.series] == ["reflectance", "absorptance"]


def test_a_long_tables_rows_of_uncertainties_are_left_out():
    file = read("nm,statistic,R\n" + lines("{x},mean,{y}\n{x},sd,0.3"))
    assert_is_the_spectrum(file.select())
    assert file.warnings == ('The rows of "sd" were left out as uncertainties.',)
    assert len(read("nm,sample,R\n" + lines("{x},std,{y}\n{x},U,{y}")).series) == 2


def test_a_thickness_is_no_wavelength():
    with pytest.raises(ReadError, match="no wavelengths"):
        read("Thickness (nm),R\n" + lines("{x},{y}"))


def test_a_second_table_without_wavelengths_is_named():
    angles = "".join(f"{angle},9{angle // 10}\n" for angle in range(0, 90, 10))
    file = read("nm,R\n" + lines("{x},{y}") + "\nAngle,R\n" + angles)
    assert_is_the_spectrum(file.select())
    assert "from line 27, column 1, were left out" in file.warnings[0]


def test_too_many_series_are_refused_before_they_are_read():
    with pytest.raises(ReadError, match="more than 1,000 series"):
        read("nm" + ",R" * 6000 + "\n" + lines("{x}" + ",{y}" * 6000))
