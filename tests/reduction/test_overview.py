import numpy as np
import pytest

from sunconic.reduction import compare_models
from sunconic.simulation import simulate_round_robin, true_value


def submitted(lab):
    spectra = simulate_round_robin(1, planted=False)
    return [s.as_measurement() for s in spectra if (s.lab, s.sample) == (lab, "aluminium")]


def test_leaving_angles_out_ranks_the_model_that_made_the_data_first():
    overview = compare_models(submitted("A"), mirror="aluminium")
    assert [each.model for each in overview.ranking] == ["coupled", "tis_f", "tis_e"]
    assert dict(overview.ranking[-1].errors)[60] > 0.03
    assert overview.acceptance_mrad == 14.8
    assert [point.measured for point in overview.points] == [True] * 18


def test_near_normal_data_give_curves_but_no_ranking():
    overview = compare_models(submitted("C"), mirror="aluminium")
    _, tis_f, coupled = overview.curves
    assert overview.ranking == ()
    assert "two incidence angles" in tis_f.missing
    at_60 = np.interp(60, coupled.incidence_deg, coupled.reflectance)
    assert at_60 == pytest.approx(true_value("aluminium", 60, 15), abs=0.01)
    assert (np.diff(coupled.sigma_nm) < 0).all()


def test_there_is_no_overview_without_both_kinds_of_measurement():
    sphere, *conics = submitted("D")
    assert compare_models([sphere]) is None
    assert compare_models(conics) is None


@pytest.mark.parametrize("lab", ["B", "C"])
def test_the_rivals_band_holds_the_mirror_that_made_the_data(lab):
    band = compare_models(submitted(lab), mirror="aluminium").band
    for angle_deg in (10, 30, 60):
        low, high = (np.interp(angle_deg, band.incidence_deg, end) for end in (band.low, band.high))
        assert low < true_value("aluminium", angle_deg, 15) < high
