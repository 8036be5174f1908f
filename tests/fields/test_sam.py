"""SAM's inputs, and what PySAM makes of them."""

import importlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pvlib
import pytest

from sunconic import fields
from sunconic.fields import ReflectanceTable

WEATHER = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
COLLECTORS = {
    "trough": fields.EUROTROUGH,
    "fresnel": fields.LinearFresnel(8, 1, 5, 0.3),
    "tower": fields.Tower(fields.Layout([0, 300], [200, 900]), 100, 10),
}
FLAT = ReflectanceTable([0, 90], 0.93)
DAY_S = 86_400
FOUR_DAYS = {"time_start": 100 * DAY_S, "time_stop": 104 * DAY_S}
# SAM's default plants, each with its field fixed as the note says, and made quick to run.
PLANTS = {
    "TroughPhysical": (
        "PhysicalTroughSingleOwner",
        {"file_name": str(WEATHER), "use_solar_mult_or_aperture_area": 1, **FOUR_DAYS},
    ),
    "FresnelPhysical": (  # it always runs a year, so it gets two long modules and simple heat loss
        "MSLFSingleOwner",
        {"file_name": str(WEATHER), "solar_mult_or_Ap": 1, "rec_model": 1}
        | {"nMod": 2, "A_aperture": 3762.4, "L_mod": 179.2},
    ),
    "TcsmoltenSalt": (
        "MSPTSingleOwner",
        {"solar_resource_file": str(WEATHER), "field_model_type": 2, **FOUR_DAYS}
        | {"n_flux_days": 2, "delta_flux_hrs": 3},
    ),
}


def export(kind, sky, mirror=FLAT, cleanliness=None, **errors):
    angles = fields.angle_distribution(replace(COLLECTORS[kind], **errors), sky)
    return fields.sam_inputs(mirror, angles, cleanliness=cleanliness)


def values(sam):
    (group,) = sam["inputs"].values()
    return {name: np.ravel(value)[0] for name, value in group.items()}


def default_plant(module):
    configuration, settings = PLANTS[module]
    plant = importlib.import_module(f"PySAM.{module}").default(configuration)
    for name, value in settings.items():
        plant.value(name, value)
    return plant


def run(sam, **settings):
    plant = default_plant(sam["module"])
    plant.assign(sam["inputs"])
    for name, value in settings.items():
        plant.value(name, value)
    plant.execute()
    return plant.Outputs.export()


def simulated_glass():
    """A scatter-free mirror of 94 %: a cone narrower than the sun's 4.7 mrad takes part of it."""
    acceptance_mrad = np.append(np.geomspace(1, 4.7, 15), [7.5, 15, 30, 100])
    reflectance = 0.94 * np.minimum(1, (acceptance_mrad / 4.7) ** 2)
    return ReflectanceTable(np.full(19, 10), reflectance, acceptance_mrad)


def test_spillage_of_the_sun_and_the_errors_is_no_loss_of_the_mirror(sky):
    sam = export("tower", sky, simulated_glass(), tracking_error_mrad=3)
    assert values(sam) == {"helio_reflectance": pytest.approx(0.94, abs=1e-3)}


@pytest.mark.parametrize(
    ("kind", "name"), [("trough", "Rho_mirror_clean"), ("fresnel", "reflectivity")]
)
def test_a_line_focus_field_takes_soiling_apart_and_only_if_it_is_given(sky, kind, name):
    assert values(export(kind, sky)) == {name: 0.93}
    soiled = values(export(kind, sky, cleanliness=0.95))
    assert soiled == {name: 0.93, "Dirt_mirror": pytest.approx(0.94, abs=0.008)}


def test_a_towers_note_says_whether_the_value_holds_soiling(sky):
    clean, soiled = export("tower", sky), export("tower", sky, cleanliness=0.95)
    assert "makes the plant clean" in clean["note"]
    factor = values(soiled)["helio_reflectance"] / 0.93
    assert 0.93 < factor < 0.95
    assert f"holds a cleanliness of {factor:.3f}" in soiled["note"]


@pytest.mark.parametrize(
    ("errors", "words"),
    [
        ({}, "per axis (a typical one)."),
        ({"slope_error_mrad": 0}, "slope error of 0 mrad per axis. "),
        (
            {"slope_error_mrad": 1.2, "tracking_error_mrad": 1},
            "of 1.3 mrad per axis (1.2 mrad combined with",
        ),
    ],
)
def test_the_note_names_the_slope_error(sky, errors, words):
    sam = export("tower", sky, **errors)
    assert words in sam["note"]
    assert f"of {sam['slope_error_mrad']:g} mrad" in sam["note"]


def test_the_note_leads_with_an_interval_that_is_open_downward(sky):
    wide_only = ReflectanceTable([10, 10], [0.80, 0.86], [15, 25])
    assert export("tower", sky, wide_only)["note"].startswith("The true value may be lower")
    assert "may be lower" not in export("tower", sky, simulated_glass())["note"]


@pytest.mark.parametrize("kind", COLLECTORS)
def test_every_input_that_the_note_names_is_one_of_pysams(sky, kind):
    sam = export(kind, sky, cleanliness=0.95)
    plant = default_plant(sam["module"])
    known = {name for group in plant.export().values() for name in group}
    named = {word.strip(".,;") for word in sam["note"].split() if "_" in word or "Error" in word}
    assert len(named) >= 3
    assert named <= known


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "switch", "aperture"),
    [
        ("trough", "use_solar_mult_or_aperture_area", "total_aperture"),
        ("fresnel", "solar_mult_or_Ap", "total_Ap"),
    ],
)
def test_sam_resizes_a_field_unless_its_aperture_is_fixed(sky, kind, switch, aperture):
    def growth(fixed):
        bright, dull = (
            run(export(kind, sky, ReflectanceTable(10, value)), sim_type=2, **{switch: fixed})
            for value in (0.93, 0.84)
        )
        return dull[aperture] / bright[aperture]

    assert growth(fixed=0) == pytest.approx(0.93 / 0.84, abs=0.01)
    assert growth(fixed=1) == 1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "efficiency"),
    [("trough", "EqOpteff"), ("fresnel", "EqOpteff"), ("tower", "eta_field")],
)
def test_pysams_yield_follows_the_reflectance_and_counts_soiling_once(sky, kind, efficiency):
    clean = export(kind, sky, cleanliness=1.0)
    soiled = export(kind, sky, ReflectanceTable([0, 90], 0.88), cleanliness=0.95)
    before, after = run(clean), run(soiled)
    angles = fields.angle_distribution(COLLECTORS[kind], sky)
    ratio = 0.88 / 0.93 * fields.field_reflectance(FLAT, angles, cleanliness=0.95).field_cleanliness
    assert max(after[efficiency]) / max(before[efficiency]) == pytest.approx(ratio, abs=1e-3)
    # Not in proportion: heat losses stay as they are, and a full store dumps less.
    loss = 1 - after["annual_energy"] / before["annual_energy"]
    assert loss > (1 - ratio) / 2


@pytest.mark.slow
def test_with_glass_a_towers_yield_hardly_depends_on_the_slope_error_given():
    plant = default_plant("TcsmoltenSalt")
    tower = fields.Tower(
        fields.Layout(*np.transpose(plant.value("helio_positions"))),
        plant.value("h_tower"),
        plant.value("D_rec"),
        receiver_length_m=plant.value("rec_height"),
        receiver_shape="cylinder",
    )
    weather = fields.read_weather(WEATHER)

    def energy(**errors):
        angles = fields.angle_distribution(replace(tower, **errors), weather)
        return run(fields.sam_inputs(simulated_glass(), angles))["annual_energy"]

    without = energy(slope_error_mrad=0)
    assert without > 0
    assert energy(slope_error_mrad=1.53) == pytest.approx(without, rel=0.005)
    assert energy(slope_error_mrad=0, shape_error_mrad=3.06) == pytest.approx(without, rel=0.005)
