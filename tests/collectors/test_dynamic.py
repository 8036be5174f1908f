import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from sunconic.collectors import CollectorLog, fit_dynamic_model
from sunconic.errors import InputError
from tests.collectors.logs import TABLE_7_1, simulated_log, values


def fitted(log, **options):
    return fit_dynamic_model(CollectorLog(**log), **options)


def test_a_noisy_log_returns_table_7_1_within_its_intervals():
    fit = fitted(simulated_log(noise_w_m2=8))
    for name, true in TABLE_7_1.items():
        low, high = fit.parameters[name].interval
        assert 0.7 * true < low < true < high < 1.3 * true
    assert fit.rms_w_m2 == pytest.approx(8, rel=0.1)
    assert len(fit.warnings) == 1  # of the rows beside the nights


def test_each_interval_holds_the_truth_about_19_times_in_20():
    fits = [fitted(simulated_log(noise_w_m2=8, seed=seed)) for seed in range(200)]
    for name, true in TABLE_7_1.items():
        low, high = np.transpose([fit.parameters[name].interval for fit in fits])
        assert 0.9 < np.mean((low < true) & (true < high)) < 0.99


def test_the_regression_agrees_with_statsmodels():
    log = simulated_log(noise_w_m2=8)
    by_day = log.groupby(log.time.dt.date).mean_c
    excess_k = log.mean_c - log.ambient_c
    terms = {
        "eta0b": log.beam_w_m2,
        "b0": log.beam_w_m2 * (1 - 1 / np.cos(np.radians(log.incidence_deg))),
        "eta0d": log.diffuse_w_m2,
        "k1": -excess_k,
        "k2": -(excess_k**2),
        "capacity": (by_day.shift(1) - by_day.shift(-1)) / 1200,
    }
    ols = sm.OLS(log.power_w_m2, pd.DataFrame(terms), missing="drop").fit()
    fit = fitted(log)
    assert fit.modelled_w_m2 == pytest.approx(ols.fittedvalues.to_numpy())
    assert values(fit)["b0"] == pytest.approx(ols.params["b0"] / ols.params["eta0b"])
    for name in terms.keys() - {"b0"}:
        assert fit.parameters[name].standard_uncertainty == pytest.approx(ols.bse[name])
        assert fit.parameters[name].interval == pytest.approx(tuple(ols.conf_int().loc[name]))


def test_gaps_missing_values_and_row_order_leave_the_parameters_exact():
    log = simulated_log().drop([20, *range(70, 85)])
    log.loc[[130, 200], ["mean_c", "beam_w_m2"]] = np.nan
    fit = fitted(log.sample(frac=1, random_state=0))
    assert values(fit) == pytest.approx(TABLE_7_1)
    assert len(fit.time) == 275 - 16 - 2 - 2 * 9


def test_a_derivative_from_the_logger_needs_no_neighbouring_rows():
    log = simulated_log().sample(40, random_state=0)
    hour = log.time.dt.hour + log.time.dt.minute / 60
    fit = fitted(log.assign(logged_warming_k_s=-2.4 * (hour - 12) / 3600))
    assert values(fit) == pytest.approx(TABLE_7_1)
    assert len(fit.time) == 40


def test_b0_may_differ_between_ranges_of_angle():
    log = simulated_log(b0=lambda angle_deg: np.where(angle_deg < 40, 0.05, 0.24))
    found = values(fitted(log, b0_breaks_deg=[40]))
    assert (found["b0_0_40"], found["b0_40_70"]) == pytest.approx((0.05, 0.24))


def test_a_steep_beam_is_left_out_but_a_dark_row_is_kept():
    angle_deg = np.tile([10, 40, 65, 85, 120], 55)
    log = simulated_log(
        incidence_deg=angle_deg, beam_w_m2=lambda log: log.beam_w_m2 * (angle_deg < 90)
    )
    fit = fitted(log)
    assert values(fit) == pytest.approx(TABLE_7_1)
    assert "too steep" in fit.warnings[0]
    assert np.isin(log.time[log.incidence_deg == 120], fit.time).sum() == 53


@pytest.mark.parametrize(
    ("replaced", "message"),
    [
        ({"incidence_deg": 30}, "cannot separate eta0b and b0; log sunny periods, and sun at both"),
        ({"diffuse_w_m2": lambda log: log.beam_w_m2 / 5}, "cannot separate eta0b and eta0d;"),
        ({"ambient_c": lambda log: log.mean_c - 40}, "cannot separate k1 and k2; .* without k2"),
        ({"mean_c": 50}, "cannot determine capacity;"),
    ],
)
def test_a_log_that_cannot_separate_parameters_says_which(replaced, message):
    with pytest.raises(InputError, match=message):
        fitted(simulated_log(noise_w_m2=5, **replaced))


def test_a_narrow_range_of_temperatures_is_warned_of_and_fits_without_k2():
    log = simulated_log(ambient_c=lambda log: log.mean_c - 40 + np.sin(np.arange(275)))
    assert "can hardly separate k1 and k2" in " ".join(fitted(log).warnings)
    assert values(fitted(log, without=["k2"]))["k1"] == pytest.approx(2.02 + 0.03 * 40, rel=0.01)


def test_power_in_the_wrong_unit_is_refused():
    log = simulated_log()
    with pytest.raises(InputError, match=r"eta0b of 10\.4.*check the area"):
        fitted(log.assign(power_w_m2=13.1 * log.power_w_m2))


def test_each_days_energy_sums_its_fitted_rows():
    log = simulated_log()
    first = fitted(log).days()[0]
    assert first["date"] == "2024-06-10"
    assert first["modelled_kwh_m2"] == pytest.approx(log.power_w_m2[1:54].sum() / 6000)


def test_too_short_a_log_is_refused():
    with pytest.raises(InputError, match="5 usable rows are too few"):
        fitted(simulated_log()[:7])


def test_a_poor_fit_is_warned_of():
    assert "the fit is poor" in " ".join(fitted(simulated_log(noise_w_m2=100)).warnings)
