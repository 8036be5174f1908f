import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import sem

from sunconic.reduction import Reported, reduce_sample
from tests.optics.mirrors import THREE_NM, silvered
from tests.reduction.test_sample import AT_10, SPHERE, conic, only_value

STATED = 0.001


def spots(levels):
    for label, values in levels.items():
        for number, value in enumerate(values, 1):
            fields = {"specimen": label, "replicate": number, "standard_uncertainty": STATED}
            yield f"{label} {number}", value, fields


def from_spectra(levels, target=AT_10):
    (value,) = reduce_sample([conic(k, v, **f) for k, v, f in spots(levels)], [target]).values
    return value


def at_one_wavelength(levels):
    return from_spectra(levels, replace(AT_10, wavelength_nm=660))


def reported(levels):
    return only_value(
        reported=[Reported(k, "sun_conic", 10, 15, v, **f) for k, v, f in spots(levels)]
    )


every_way = pytest.mark.parametrize("reduce", [from_spectra, at_one_wavelength, reported])


@every_way
def test_each_specimen_counts_once_however_many_spots_it_has(reduce):
    levels = {"a": (0.900, 0.901, 0.902, 0.901), "b": (0.93,), "c": (0.919, 0.921)}
    value, means = reduce(levels), [0.901, 0.93, 0.92]
    assert value.value == pytest.approx(np.mean(means))
    assert value.standard_uncertainty == pytest.approx(math.hypot(STATED, sem(means)))
    assert value.specimens == {label: pytest.approx(each) for label, each in levels.items()}
    assert value.warnings == ("The specimens differ by 2.9 %-p.",)


@every_way
def test_means_that_agree_by_chance_leave_the_scatter_of_the_spots(reduce):
    value = reduce({"a": (0.89, 0.90, 0.91), "b": (0.91, 0.89, 0.90)})
    assert value.standard_uncertainty == pytest.approx(math.hypot(STATED, 0.01 / math.sqrt(6)))


@every_way
def test_one_specimen_gives_the_numbers_of_none(reduce):
    named, unnamed = (reduce({label: (0.92, 0.90, 0.91)}) for label in ("a", ""))
    assert (named.value, named.standard_uncertainty) == (
        unnamed.value,
        unnamed.standard_uncertainty,
    )
    assert (named.replicate_values, unnamed.specimens) == (unnamed.replicate_values, {})


@every_way
def test_the_labels_do_not_matter(reduce):
    groups = [(0.93, 0.92), (0.90, 0.905, 0.91), (0.915,)]
    one, other = (reduce(dict(zip(labels, groups, strict=True))) for labels in ("abc", "zyx"))
    assert (one.value, one.standard_uncertainty) == (other.value, other.standard_uncertainty)
    assert one.replicate_values == other.replicate_values


def test_s_and_p_pair_within_a_specimen():
    scans = [
        ("a", "s", 0.92),
        ("b", "p", 0.70),
        ("b", "s", 0.72),
        ("a", "p", 0.90),
        ("c", "s", 0.1),
    ]
    value = only_value(
        *(conic(str(n), v, specimen=s, polarisation=p) for n, (s, p, v) in enumerate(scans))
    )
    assert value.specimens == {"a": pytest.approx((0.91,)), "b": pytest.approx((0.71,))}
    assert "replicate 1 of one specimen has its s but not its p" in value.warnings[0]


def test_a_model_is_fitted_to_the_mean_of_the_specimens_means():
    def modelled(losses):
        scans = [conic(k, silvered(THREE_NM) - v, 15, THREE_NM, **f) for k, v, f in spots(losses)]
        return only_value(SPHERE, *scans, model="tis_e").value

    assert modelled({"a": (0.01,) * 3, "b": (0.03,)}) == pytest.approx(modelled({"": (0.02,)}))
