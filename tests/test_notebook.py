"""The public names, given data as numpy and pandas users hold it."""

import io

import numpy as np
import pandas as pd
import pytest

import sunconic
from sunconic import InputError, InputWarning

NM = np.arange(320.0, 2501, 10)
RAMP = NM / 2500
FLAT_SUN = sunconic.Weighting(sunconic.Irradiance([300, 2600], [1, 1]))
FRAME = pd.DataFrame({"wavelength_nm": NM, "glass": RAMP})
TEXT = FRAME.to_csv(index=False)
LABS = pd.DataFrame({"lab": list("ABCD"), "value": [94, 94.2, 94.1, 99], "uncertainty": 0.35})

pytestmark = pytest.mark.filterwarnings("error::sunconic.InputWarning")


@pytest.mark.parametrize(
    "spectrum",
    [
        (NM.tolist(), RAMP.tolist()),
        (NM[::-1], RAMP[::-1]),
        (FRAME["wavelength_nm"], FRAME["glass"]),
        np.array([NM, RAMP]),
        pd.Series(RAMP, NM),
        FRAME,
        FRAME.sample(frac=1, random_state=1),
        FRAME.set_index("wavelength_nm"),
        pd.DataFrame({"Wavelength (µm)": NM / 1000, "R": 100 * RAMP}),
        io.StringIO(TEXT),
        io.BytesIO(TEXT.encode("utf-16")),
        TEXT.encode(),
        sunconic.read(FRAME),
        sunconic.read(FRAME).select(1),
    ],
    ids=lambda spectrum: type(spectrum).__name__,
)
def test_a_spectrum_in_any_form_gives_the_same_value(spectrum):
    assert sunconic.weigh(spectrum, FLAT_SUN).value == pytest.approx(1410 / 2500, abs=1e-4)


@pytest.mark.parametrize(
    ("spectrum", "cause"),
    [
        ((NM, 100 * RAMP), "divide percent by 100"),
        (pd.Series(100 * RAMP, NM), "divide percent by 100"),
        ((NM / 1000, RAMP), "must be in nm"),
        ((RAMP, NM), "come first"),
        (FRAME["glass"], "index of a pandas Series"),
        ((NM, np.where(NM == 500, np.nan, RAMP)), "NaN"),
        ((NM, np.ma.masked_greater(RAMP, 0.9)), "NaN"),
        (pd.Series([None, *RAMP[1:]], NM, dtype="Float64"), "must be"),
        (RAMP, "as a pair"),
        (pd.DataFrame({"glass": RAMP, "polymer": RAMP}, NM), "name the column or the index"),
        (FRAME.assign(polymer=RAMP), "it has 2 series"),
        (FRAME.rename(columns={"glass": "Absorbance"}), "not reflectance"),
        ({320: 0.9}, "not a dict"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_could_give_a_wrong_number_is_refused(spectrum, cause):
    for call in (sunconic.weigh, lambda given: sunconic.scan(given, 8)):
        with pytest.raises(InputError, match=cause):
            call(spectrum)


def test_a_unit_that_is_not_known_is_refused():
    with pytest.raises(InputError, match="percent, fraction"):
        sunconic.read(FRAME, value_unit="%")
    with pytest.raises(InputError, match="as a fraction"):
        sunconic.scan(FRAME, 8, standard_uncertainty=0.35)


def test_angles_and_polarisation_that_the_heading_contradicts_are_issued():
    frame = FRAME.rename(columns={"glass": "R 60deg 15mrad s-pol"})
    with pytest.warns(InputWarning) as issued:
        sunconic.scan(frame, 10, 14.8)
    assert [str(each.message) for each in issued] == [
        "It states 60°, but is taken as measured at 10°.",
        "It is polarised, but is taken as unpolarised.",
    ]


def test_what_was_left_out_is_issued_at_the_callers_line_and_kept():
    with pytest.warns(InputWarning) as issued:
        result = sunconic.weigh(FRAME.assign(glass=np.where(NM < 400, np.nan, RAMP)))
    assert tuple(str(each.message) for each in issued) == result.warnings
    assert [each[:13] for each in result.warnings] == ["8 points were", "Partial range"]
    assert issued[0].filename == __file__


@pytest.mark.parametrize(
    "labs",
    [
        LABS,
        LABS.set_index("lab"),
        io.StringIO(LABS.to_csv()),
        [sunconic.LabValue(*row) for row in LABS.itertuples(index=False)],
    ],
    ids=lambda labs: type(labs).__name__,
)
def test_labs_in_any_form_give_the_mean_of_those_that_agree(labs):
    result = sunconic.compare(labs)
    assert result.assigned_value == pytest.approx(94.1)
    assert pd.DataFrame(result.labs)["signal"].tolist() == ["none", "none", "none", "action"]


def test_samples_are_compared_cell_by_cell_or_not_at_all():
    both = pd.concat(
        [LABS.assign(sample="glass"), LABS.assign(sample="film", value=LABS.value - 4)]
    )
    with pytest.raises(InputError, match=r"more than one sample .*glass; film.*compare_cells"):
        sunconic.compare(both)
    glass, film = sunconic.compare_cells(both)
    assert (glass.sample, glass.comparison) == ("glass", sunconic.compare(LABS))
    assert (film.sample, film.comparison.assigned_value) == ("film", pytest.approx(90.1))


def test_bare_numbers_are_not_taken_for_labs():
    with pytest.raises(InputError, match="LabValue"):
        sunconic.compare({"A": 94.0, "B": 94.2})


def test_a_field_takes_frames_for_its_curve_and_its_layout():
    layout = sunconic.read_layout(pd.DataFrame({"x": [0, 50], "y": [200, 300], "z": np.nan}))
    sky = sunconic.clear_sky(sunconic.Site(37, -2))
    angles = sunconic.angle_distribution(sunconic.Tower(layout, 100, 12), sky)
    curve = pd.DataFrame({"incidence_deg": [90, 60, 30, 0], "reflectance": [91, 94, 97, 100]})
    expected = 1 - 0.001 * angles.mean_incidence_deg
    assert sunconic.field_reflectance(curve, angles).reflectance == pytest.approx(expected)


def test_only_the_public_names_are_offered():
    assert set(dir(sunconic)) == {*sunconic.__all__, "__version__"}
    assert (
        sunconic.compare.__module__ == sunconic.field_reflectance.__module__ == "sunconic.notebook"
    )
    assert not hasattr(sunconic, "stack_reflectance")
