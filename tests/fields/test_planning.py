import math

import numpy as np
import pytest

import sunconic
from sunconic.fields import field_reflectance
from sunconic.fields.collectors.named import named_collector
from sunconic.fields.planning import ROUND_MRAD, AcceptanceWeight, angles_to_add
from sunconic.simulation.mirrors import true_value

NODES_MRAD = np.geomspace(0.1, 1500, 2000)


def even_in_log(low_mrad, high_mrad):
    """The share below an angle is then log(angle / low) / log(high / low)."""
    inside = (low_mrad <= NODES_MRAD) & (high_mrad >= NODES_MRAD)
    return AcceptanceWeight(NODES_MRAD.tolist(), (inside / inside.sum()).tolist())


def test_the_span_and_the_shares_are_those_of_the_closed_form():
    field = even_in_log(5, 500)
    assert field.span_mrad == pytest.approx((5 * 100**0.1, 5 * 100**0.9), rel=0.01)
    expected = math.log(15 / 5, 100), math.log(500 / 45, 100)
    assert field.outside([45, 15, 25]) == pytest.approx(expected, abs=0.002)


@pytest.mark.parametrize(
    ("weight_mrad", "planned_mrad", "expected"),
    [
        ((16, 19), [15, 20], ()),
        ((7.6, 14), [15], (7.5,)),
        ((16, 30), [15], (35,)),  # 29 % lies above 25 mrad
        ((7.6, 40), [], (7.5, 15, 35)),  # 7.5 to 35 is too wide a step
        ((16, 59), [15, 60], (35,)),
        ((16, 19), [1, 15, 20, 500], ()),  # its wide steps hold no weight
        ((1, 6), [15], (5,)),  # none is narrower than the sun
        ((1, 6), [7], (5,)),
        ((1, 6), [5.5], ()),  # a cone at the sun's edge bounds all below it
    ],
)
def test_a_plan_gets_the_angles_that_it_lacks(weight_mrad, planned_mrad, expected):
    assert angles_to_add([even_in_log(*weight_mrad)], planned_mrad) == expected


def test_two_fields_share_their_angles():
    narrow, wider = even_in_log(7.6, 14), even_in_log(10.1, 14)
    assert angles_to_add([wider], [15]) == (10,)
    assert angles_to_add([narrow, wider], [15]) == (7.5,)


@pytest.mark.parametrize("low_mrad", [6, 9, 14, 22])
@pytest.mark.parametrize("planned_mrad", [[], [12.3], [15, 46]])
def test_the_advice_once_taken_suffices_and_has_no_angle_to_spare(low_mrad, planned_mrad):
    field = even_in_log(low_mrad, 6 * low_mrad)
    added = angles_to_add([field], planned_mrad)
    plan = [*planned_mrad, *added]
    assert set(added) <= set(ROUND_MRAD)
    assert not field.is_open_below(min(plan))
    assert angles_to_add([field], plan) == ()
    for spared in added:
        assert angles_to_add([field], set(plan) - {spared})


@pytest.mark.parametrize(
    ("name", "sizes"),
    [
        ("eurotrough", {}),
        ("north", {"aim_height": 100, "receiver_size": 12}),
        ("surround", {"aim_height": 195, "receiver_size": 16}),
    ],
)
def test_the_advice_closes_a_diffusive_mirrors_interval_and_halves_it(name, sizes):
    sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36), step_minutes=60)
    angles = sunconic.angle_distribution(named_collector(name, sizes, None), sky)
    field = AcceptanceWeight.of(angles)

    def measured_with(further_mrad):
        points = [(10, 15), (30, 15), (60, 15), *((10, each) for each in further_mrad)]
        theta, phi = zip(*points, strict=True)
        values = [true_value("aluminium", *point) for point in points]
        sphere = sunconic.HemisphericalValue(8, true_value("aluminium", 8))
        table = sunconic.ReflectanceTable(theta, values, phi, 0.0035, hemispherical=[sphere])
        return field_reflectance(table, angles)

    before, after = measured_with(()), measured_with(angles_to_add([field], [15]))
    assert field.is_open_below(15) == before.effective_open_downward
    assert not after.effective_open_downward
    assert after.effective_uncertainty < before.effective_uncertainty / 2
