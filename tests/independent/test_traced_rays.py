"""The ray tracer is independent of Sunconic's optics, and meets closed forms and another tracer."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy.special import erf

from sunconic.fields import Site, clear_sky, read_layout, read_weather
from tests.independent.sun import SUN_MRAD
from tests.independent.tracer import Trace, sun_of
from tests.independent.tracer_collectors import Cylinder, Fresnel, Plate, Tower, Trough
from tests.independent.tracer_mirrors import MIRRORS, fitted_mirror, within_cone
from tests.independent.tracer_references import LOBES_MRAD, TRACED

OVERHEAD = np.array([[0.0], [0.0], [1.0]]), np.ones(1)
DIFFUSIVE = MIRRORS["diffusive"]


def within_strip(half_width_mrad, error_mrad):
    """A pillbox sun, seen along a strip, is a semicircle; each of its points is blurred."""
    x = np.linspace(-SUN_MRAD, SUN_MRAD, 2001)
    inside = erf((half_width_mrad - x) / error_mrad / np.sqrt(2))
    return np.average(inside, weights=np.sqrt(SUN_MRAD**2 - x**2))


def test_rays_are_traced_without_importing_sunconic():
    script = (
        "import sys; sys.modules['sunconic'] = None\n"
        "import tests.independent.tracer_collectors, tests.independent.tracer_mirrors"
    )
    subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parents[2], check=True)


@pytest.mark.parametrize("lobe_mrad", [0.0, 0.8, 2.0, 35.0])
def test_the_sun_conic_table_is_what_sampled_rays_give(lobe_mrad):
    random = np.random.default_rng(0)
    sun = random.uniform(-SUN_MRAD, SUN_MRAD, (400_000, 2))
    sun = sun[np.hypot(*sun.T) < SUN_MRAD]
    angle_mrad = np.hypot(*random.normal(sun, lobe_mrad).T)
    cones_mrad = np.array([2, 4.7, 7.5, 50])
    sampled = (angle_mrad[:, None] < cones_mrad).mean(axis=0)
    assert within_cone(lobe_mrad, cones_mrad) == pytest.approx(sampled, abs=0.004)


@pytest.mark.parametrize(
    "collector",
    [
        Trough(focal_length_m=10, aperture_m=0.5, absorber_radius_m=0.06),
        Fresnel(1, 1, 10, receiver_width_m=0.12, receiver_shape="flat", row_width_m=0.5),
        Fresnel(1, 1, 10, receiver_width_m=0.12, receiver_shape="cylinder", row_width_m=0.5),
        Tower(np.zeros((3, 1)), 100, Plate(1.2, 50, tilt_deg=90), 4, 4),
    ],
)
def test_a_mirror_under_a_strip_meets_the_closed_form(collector):
    traced = Trace(collector, OVERHEAD, slope_error_mrad=1.5, ray_error_mrad=2, rays=2**16)
    error_mrad = np.hypot(2 * 1.5, 2)
    perfect = within_strip(6, error_mrad)
    lobes = [within_strip(6, np.hypot(error_mrad, lobe)) for lobe in DIFFUSIVE.lobes_mrad]
    result = traced.of(DIFFUSIVE)
    assert result.intercept == pytest.approx(perfect, abs=0.004)
    assert result.effective_reflectance == pytest.approx(
        DIFFUSIVE.shares(0.0) @ lobes / perfect, abs=4 * result.standard_error
    )


def test_an_oblique_sun_widens_its_image_across_a_trough():
    sun = np.array([[0.0], [np.sin(np.pi / 3)], [0.5]]), np.ones(1)
    traced = Trace(Trough(10, 0.5, 0.06), sun, slope_error_mrad=1.5, rays=2**16)
    assert traced.of(DIFFUSIVE).intercept == pytest.approx(within_strip(3, 1.5), abs=0.004)


def test_the_standard_error_covers_the_scatter_between_seeds():
    trough = Trough(1.71, 5.77, 0.035)
    runs = [Trace(trough, OVERHEAD, 4, rays=2**12, seed=seed).of(DIFFUSIVE) for seed in range(30)]
    scatter = np.std([run.effective_reflectance for run in runs], ddof=1)
    assert 0.3 < scatter / np.mean([run.standard_error for run in runs]) < 1.3


def reference_plant(name, folder):
    if name == "trough":
        return Trough(1.71, 5.77, 0.035), clear_sky(Site(37.09, -2.36)), 2.5
    layout = read_layout(folder / "layouts" / f"{name}.csv")
    heliostats = np.array([layout.x_m, layout.y_m, layout.z_m])
    if name == "PS10":
        tower = Tower(heliostats, 100.5, Plate(12, 12, tilt_deg=12.5), 12.84, 9.45)
        return tower, clear_sky(Site(37.44, -6.25)), 1.5
    tower = Tower(heliostats, 180, Cylinder(16, 19, aimed_at="axis"), 11.28, 10.36)
    return tower, read_weather(folder / "weather" / "blythe_nsrdb_tmy.csv"), 1.5


@pytest.mark.parametrize("plant", TRACED)
def test_it_meets_the_other_tracer(reference_data, plant):
    collector, weather, slope_error_mrad = reference_plant(plant, reference_data)
    traced = Trace(collector, sun_of(weather), slope_error_mrad, rays=2**19)
    for material, expected in TRACED[plant].items():
        rows = np.loadtxt(reference_data / "traced" / f"{material}.csv", delimiter=",", skiprows=1)
        angles = np.unique(rows[:, 0]), np.unique(rows[:, 1])
        table = rows[:, 2].reshape(len(angles[0]), -1)
        mirror = fitted_mirror(*angles, table, LOBES_MRAD[material])
        assert mirror.sun_conic(*angles) == pytest.approx(table, abs=2e-4)
        assert traced.of(mirror).effective_reflectance == pytest.approx(expected, abs=0.0015)
