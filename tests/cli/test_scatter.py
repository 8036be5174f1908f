import numpy as np
import pytest

# A round Gaussian of 3 mrad puts these shares inside 7.5 mrad: 1 - exp(-7.5² / 18), and that
# integrated over the sun's disc.
SPECULAR, SUN_CONIC = 0.956063, 0.857394
ANGLE_MRAD = np.arange(0, 20, 0.2)
PER_SR = np.exp(-(ANGLE_MRAD**2) / 18) / (2 * np.pi * 0.003**2)
APERTURES_MRAD = np.array([2, 3.5, 5, 7.5, 12.5])
WITHIN = 1 - np.exp(-(APERTURES_MRAD**2) / 18)


@pytest.fixture
def scatter(sunconic, tmp_path):
    def run(header, angles, values, *options):
        rows = np.column_stack([angles, values])
        np.savetxt(tmp_path / "table.csv", rows, "%.9g", ",", header=header, comments="")
        return sunconic("scatter", tmp_path / "table.csv", *options)

    return run


@pytest.mark.parametrize(
    "table",
    [
        ("scatter_mrad,scatter_per_sr", ANGLE_MRAD, PER_SR),
        ("Scatter angle (deg),ARS (1/sr)", np.degrees(ANGLE_MRAD / 1000), PER_SR),
        ("acceptance_mrad,reflectance (%)", APERTURES_MRAD, 100 * WITHIN, "--divergence", 0),
    ],
)
def test_a_gaussian_gives_its_known_shares(scatter, table):
    (result,) = scatter(*table, "--acceptance", 7.5, "--json").json["results"]
    assert (result["specular"], result["sun_conic"]) == pytest.approx(
        (SPECULAR, SUN_CONIC), abs=1e-4
    )


def test_scatter_in_another_unit_is_refused(scatter):
    result = scatter("scatter_mrad,scatter_per_sr", ANGLE_MRAD, 100 * PER_SR, "--acceptance", 7.5)
    assert "table.csv: the scatter adds up to 9561 %" in result.err


def test_the_beam_must_be_stated_and_extrapolation_is_named(scatter):
    table = "acceptance_mrad,reflectance", APERTURES_MRAD, WITHIN
    assert "--divergence" in scatter(*table).err
    assert "extrapolated" in scatter(*table, "--divergence", 0, "--acceptance", 20).err
