"""A round robin's surface, for an invented mirror whose loss goes as 1 / acceptance angle."""

import json
from dataclasses import replace

import numpy as np
import pytest

from sunconic.errors import InputError
from sunconic.fields.assigned import AssignedPoint, assigned_surface
from sunconic.fields.lobes import Cone, series_of
from sunconic.fields.whole import WholeSurface
from sunconic.interlab import LabValue

APERTURES = (5.3, 7.7, 10.4, 14.8, 23.1, 47.3)
SPHERE = AssignedPoint(8, None, 0.90, 0.002)


def truth(acceptance_mrad):
    return 0.90 * np.exp(-0.6 / acceptance_mrad)


def labs(*values):
    return tuple(LabValue(f"L{n}", value, 0.0035) for n, value in enumerate(values))


def point(incidence_deg=10, acceptance_mrad=15, count=4):
    value = truth(acceptance_mrad)
    return AssignedPoint(incidence_deg, acceptance_mrad, value, 0.002, labs(*[value] * count))


def cones(lab="L0", gain=1.0, apertures=APERTURES):
    return [Cone(lab, 10, each, gain * truth(each), 0.0035) for each in apertures]


def at(surface, part, acceptance_mrad, row=0):
    return np.interp(acceptance_mrad, surface.acceptance_mrad, getattr(surface, part)[row])


def test_the_surface_passes_through_the_assigned_value_and_follows_a_labs_ratios():
    surface = assigned_surface([SPHERE, point()], cones())
    assert at(surface, "reflectance", 15) == pytest.approx(truth(15), abs=1e-12)
    assert at(surface, "standard_uncertainty", 15) == pytest.approx(0.002)
    inside = np.array([6, 8, 11, 25, 40])
    assert at(surface, "reflectance", inside) == pytest.approx(truth(inside), abs=0.003)
    assert (np.diff(surface.reflectance[0]) >= 0).all()
    assert surface.reflectance.max() <= SPHERE.value


def test_a_labs_offset_does_not_pass_for_a_change_with_acceptance():
    narrow, wide = APERTURES[:4], APERTURES[3:]
    true = assigned_surface([SPHERE, point()], cones("A", 1, narrow) + cones("B", 1, wide))
    off = assigned_surface([SPHERE, point()], cones("A", 0.95, narrow) + cones("B", 1.02, wide))
    assert off.reflectance == pytest.approx(true.reflectance, abs=0.001)


def test_a_cell_of_fewer_labs_does_not_set_the_level():
    lone = replace(point(10, 10.4, count=1), value=0.95 * truth(10.4))
    surface = assigned_surface([SPHERE, point(), lone], cones(gain=0.95))
    assert at(surface, "reflectance", 10.4) == pytest.approx(truth(10.4), abs=0.002)


def test_without_ratios_the_interval_still_holds_the_mirror_and_is_wider():
    alone, told = (assigned_surface([SPHERE, point()], each) for each in ([], cones()))
    angles = np.array([6, 8, 30, 100])
    error = at(alone, "reflectance", angles) - truth(angles)
    assert (abs(error) < 2 * at(alone, "standard_uncertainty", angles)).all()
    assert at(alone, "change_uncertainty", 6) > 4 * at(told, "change_uncertainty", 6)
    assert (alone.measured_mrad, told.measured_mrad) == ((15, 15), (6, 40))


def test_with_nothing_to_tell_a_change_the_value_is_held_and_the_interval_grows():
    surface = assigned_surface([point()], [])
    assert surface.reflectance == pytest.approx(truth(15))
    assert truth(100) - truth(15) < 2 * at(surface, "standard_uncertainty", 100)


def test_true_incidence_angles_that_differ_a_little_still_give_a_ratio():
    askew = [replace(each, incidence_deg=10.4 + n % 2 / 5) for n, each in enumerate(cones())]
    assert len(series_of(askew)) == 1


def test_labs_whose_ratios_disagree_widen_the_interval():
    flat = [replace(each, value=truth(15)) for each in cones("B")]
    agreed, disputed = (
        assigned_surface([SPHERE, point()], cones() + other) for other in (cones("B"), flat)
    )
    assert at(disputed, "change_uncertainty", 7) > 3 * at(agreed, "change_uncertainty", 7)


def test_the_surface_names_no_aperture_and_takes_its_input_in_any_order():
    points, given = [SPHERE, point(), point(60)], cones() + cones("B", 0.99)
    surface = assigned_surface(points, given)
    assert not set(APERTURES) & {*surface.acceptance_mrad, *surface.measured_mrad}
    stored = json.loads(json.dumps(surface.as_dict()))
    assert assigned_surface(points[::-1], given[::-1]).as_dict() == stored
    assert assigned_surface(points, [], like=WholeSurface.from_dict(stored)).as_dict() == stored


def test_labs_that_agree_on_the_change_with_incidence_vouch_for_a_disputed_level():
    near = AssignedPoint(10, 15, 0.84, 0.004, labs(0.80, 0.84, 0.84, 0.84))

    def uncertainty(*at_60_deg):
        oblique = AssignedPoint(60, 15, 0.82, 0.014, labs(*at_60_deg))
        return at(assigned_surface([near, oblique], []), "level_uncertainty", 15, row=1)

    assert 0.004 < uncertainty(0.78, 0.82, 0.82) < 0.007
    assert uncertainty(0.82, 0.80, 0.84) == uncertainty(0.78, 0.82) == pytest.approx(0.014)


def test_a_surface_needs_a_cone_that_holds_the_sun():
    with pytest.raises(InputError, match="as wide as the sun"):
        assigned_surface([SPHERE, point(10, 2)], [])
