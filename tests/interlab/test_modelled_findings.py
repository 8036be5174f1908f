import math
from dataclasses import replace

import pytest
from scipy.stats import norm

from sunconic.interlab import diagnose
from sunconic.simulation.faults import HEMISPHERICAL, STATED, USUAL_PLAN, campaign

CONIC = USUAL_PLAN[1:]


def with_models(modelling, error, uncertainty, *, growing=True, **shape):
    """Return exact results, of which those of the `modelling` labs share one model's error.

    If `growing`, the error and its uncertainty rise from nothing at 10° to their size at 60°.
    """
    observations = []
    for o in campaign(0, **shape):
        share = (o.incidence_deg - 10) / 50 if growing else 1
        modelled = {
            "value": 0.9 + share * error,
            "modelled": True,
            "model_uncertainty": share * uncertainty,
            "standard_uncertainty": math.hypot(STATED, share * uncertainty),
        }
        observations.append(replace(o, **modelled if o.lab in modelling else {"value": 0.9}))
    return observations


@pytest.mark.parametrize(
    ("uncertainty", "words"),
    [
        (0.02, "likely cause, and the model uncertainty there, 4.00 %-p at k = 2, covers"),
        (0.002, "0.40 %-p at k = 2, does not cover"),
    ],
)
def test_a_models_trend_is_named_with_whether_its_uncertainty_covers_it(uncertainty, words):
    (finding,) = diagnose(with_models({"L0"}, 0.03, uncertainty, plan=CONIC))
    assert (finding.lab, finding.kind) == ("L0", "angular_trend")
    assert finding.size == pytest.approx(0.03)
    assert words in finding.text


def test_an_offset_within_the_model_uncertainty_is_no_finding():
    assert diagnose(with_models({"L0"}, 0.03, 0.02, growing=False)) == []


@pytest.mark.parametrize("labs", [3, 4, 9])
@pytest.mark.parametrize("growing", [True, False])
def test_labs_that_share_a_models_error_do_not_outvote_one_that_measures(labs, growing):
    modelling = {f"L{n}" for n in range(1, labs)}
    shape = {"labs": labs, "samples": 8, "plan": CONIC}
    found = diagnose(with_models(modelling, 0.03, 0.015, growing=growing, **shape))
    assert {finding.lab for finding in found} == (modelling if growing else set())
    assert not any("Half the labs" in finding.text for finding in found)


def test_two_measuring_labs_are_not_blamed_when_three_models_fail_beyond_their_uncertainty():
    modelling = {"L2", "L3", "L4"}
    found = diagnose(with_models(modelling, 0.05, 0.002, growing=False, labs=5, plan=HEMISPHERICAL))
    assert {finding.lab for finding in found} == modelling


def test_a_measuring_lab_far_beyond_the_models_error_is_told_that_the_rest_are_modelled():
    modelling = {"L1", "L2", "L3"}
    (finding,) = diagnose(with_models(modelling, 0.02, 0.002, growing=False, plan=HEMISPHERICAL))
    assert (finding.lab, finding.kind) == ("L0", "systematic_offset")
    assert "all modelled" in finding.text
    # The three labs' own errors average down, and the model's does not.
    z = 0.02 / math.sqrt(STATED**2 + STATED**2 / 3 + 0.002**2)
    assert finding.p_value == pytest.approx(4 * 2 * norm.sf(z))
