"""The optics file, read as SolTrace reads it.

The reader follows `Optical::Read` and `SurfaceOptic::Read` in NREL/SolTrace's app/src/project.cpp,
and the lookup follows `Trace` in its coretrace/raytrace.cpp.
"""

import io
import re
from dataclasses import dataclass, replace

import numpy as np
import pytest

from sunconic import fields
from sunconic.fields import ReflectanceTable

LINE_BYTES = 1022
FALLING = ReflectanceTable([0, 90], [0.95, 0.50])


@dataclass
class Face:
    distribution: str
    reflectivity: float
    transmissivity: float
    slope_error_mrad: float
    specularity_error_mrad: float
    rows: list

    def reflects(self, incidence_deg):
        angle_mrad = 1000 * np.radians(incidence_deg)
        if not self.rows:
            return self.reflectivity
        if angle_mrad >= self.rows[-1][0]:
            return self.rows[-1][1]
        above = next(index for index, row in enumerate(self.rows) if row[0] >= angle_mrad)
        return (self.rows[above][1] + self.rows[max(above - 1, 0)][1]) / 2


def read_optics(text):
    file = io.BytesIO(text.encode())

    def line():
        return file.readline(LINE_BYTES).decode("ascii").removesuffix("\n")

    def row():  # sscanf with "%lg %lg" leaves 0 where it finds no number
        return [float(each or 0) for each in re.match(r"([\d.]*)\s*([\d.]*)", line()).groups()]

    def face():
        parts = line().split("\t")
        assert len(parts) in (15, 17, 19)
        count = int(parts[16]) if len(parts) > 15 and int(parts[15]) > 0 else 0
        return Face(parts[1][0], *map(float, parts[5:9]), [row() for _ in range(count)])

    first = line()
    assert first.startswith("OPTICAL PAIR")
    pair = first[13:], face(), face()
    assert not file.read()
    return pair


@pytest.fixture(scope="module")
def trough(sky):
    return fields.angle_distribution(replace(fields.EUROTROUGH, slope_error_mrad=2), sky)


def test_the_front_reflects_with_the_slope_error_alone_and_the_back_absorbs(trough):
    name, front, back = read_optics(fields.soltrace_optics(ReflectanceTable(10, 0.93), trough))
    assert name == "Sunconic mirror"
    assert replace(front, rows=[]) == Face("g", 0.93, 0, 2, 0, [])
    assert np.diff(np.array(front.rows)[:, 0]) == pytest.approx([8.7266] * 180, abs=1e-3)
    assert [front.reflects(angle) for angle in (0, 33.3, 90)] == [0.93] * 3
    assert (back.reflects(20), back.transmissivity) == (0, 0)


def test_the_lookup_is_unbiased_on_a_steep_curve(trough):
    _, front, _ = read_optics(fields.soltrace_optics(FALLING, trough))
    incidence_deg = np.arange(0.05, 90, 0.1)
    error = [front.reflects(angle) - (0.95 - 0.005 * angle) for angle in incidence_deg]
    assert np.abs(error).max() < 0.005 * 0.25  # the fall over half a row
    assert abs(np.mean(error)) < 1e-5


def test_soiling_grows_with_the_angle(trough):
    reading = fields.Cleanliness(0.9, incidence_deg=0)
    text = fields.soltrace_optics(ReflectanceTable(10, 0.9), trough, cleanliness=reading)
    _, front, _ = read_optics(text)
    assert [front.rows[row][1] for row in (0, 120, 180)] == pytest.approx(
        [0.81, 0.729, 0], abs=1e-5
    )


@pytest.mark.parametrize(
    "collector",
    [
        fields.EUROTROUGH,
        fields.LinearFresnel(8, 1, 5, 0.3),
        fields.Tower(fields.generate_layout("surround", 100), 100, 10),
    ],
    ids=str,
)
def test_a_year_of_rays_sees_the_effective_reflectance(collector, sky):
    incidence, acceptance = np.meshgrid([0, 30, 60, 85], [5, 8, 12, 20, 40, 100])
    diffusive = 0.9 - 0.25 * np.exp(-acceptance / 12) - 0.1 * (incidence / 90) ** 2
    mirror = ReflectanceTable(incidence.ravel(), diffusive.ravel(), acceptance.ravel())
    angles = fields.angle_distribution(collector, sky)
    _, front, _ = read_optics(fields.soltrace_optics(mirror, angles, cleanliness=0.95))
    seen = [
        (front.reflects(max(angle - 0.1, 0)) + front.reflects(angle + 0.1)) / 2
        for angle in angles.incidence_nodes_deg
    ]
    year = fields.field_reflectance(mirror, angles, cleanliness=0.95).effective_reflectance
    assert angles.effective_weight.sum(axis=1) @ seen == pytest.approx(year, abs=2e-4)
    assert front.reflectivity == pytest.approx(year, abs=1e-6)


def test_errors_of_the_ray_count_half_in_the_slope_error(sky):
    trough = replace(
        fields.EUROTROUGH, slope_error_mrad=6, tracking_error_mrad=4, shape_error_mrad=6
    )
    _, front, _ = read_optics(
        fields.soltrace_optics(FALLING, fields.angle_distribution(trough, sky))
    )
    assert front.slope_error_mrad == 7  # 6² + 2² + 3² = 7²


@pytest.mark.parametrize(
    ("given", "read"),
    [
        ("Glass\t4 mm\r\nOPTICAL.v2\x00\u2028batch 2", "Glass 4 mm OPTICAL.v2 batch 2"),
        ("Almería 鏡", "Almeria ?"),
        ("x" * 5000, "x" * 100),
        (" \n", "Sunconic mirror"),
    ],
    ids=["lines", "accents", "long", "blank"],
)
def test_no_name_breaks_the_file(trough, given, read):
    name, front, _ = read_optics(fields.soltrace_optics(FALLING, trough, name=given))
    assert (name, len(front.rows)) == (read, 181)
