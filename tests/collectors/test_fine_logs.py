"""Logs that are finer than the fluid's transit time, and errors that rows share."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from sunconic.collectors import CollectorLog, Orientation, Rig, fit_dynamic_model, read_log
from sunconic.collectors.means import Intervals
from sunconic.collectors.regression import jackknife
from sunconic.errors import InputError
from sunconic.fields import Site
from tests.collectors.logs import TABLE_7_1, flowing_log, simulated_log, values


def at(seconds):
    return np.datetime64("2024-06-10") + np.asarray(seconds, "timedelta64[s]")


def fitted(log, **options):
    return fit_dynamic_model(CollectorLog(**log), **options)


def holds(fit, name):
    low, high = fit.parameters[name].interval
    return low < TABLE_7_1[name] < high


@pytest.fixture(scope="module")
def flowing():
    return flowing_log(transit_s=180)


def test_means_are_over_time_however_uneven_the_rows():
    seconds = np.array([-20, 10, 15, 20, 25, 130, 240, 350, 460, 570, 630])
    intervals = Intervals.filled_by(at(seconds), 60, 600)
    assert intervals.middles == [at(300)]
    assert intervals.mean(5 + 2.0 * seconds) == pytest.approx([605])
    assert intervals.rate(5 + 2.0 * seconds) == pytest.approx([2])


def test_an_interval_may_lack_single_rows_but_not_two_together_nor_an_end():
    minutes = np.setdiff1d(np.arange(3, 58), [14, 17, 24, 25])
    intervals = Intervals.filled_by(at(60 * minutes), 60, 600)
    assert list(intervals.middles) == [at(60 * minute) for minute in (15, 35, 45)]
    assert list(minutes[~intervals.holds()]) == [
        *range(3, 10),
        21,
        22,
        23,
        *range(26, 30),
        *range(51, 58),
    ]


@pytest.mark.parametrize("logged", [{}, {"logged_warming_k_s": 0.0}])
def test_what_is_not_linear_is_averaged_as_a_whole(logged):
    log = simulated_log(mean_c=50.0, ambient_c=np.random.default_rng(0).uniform(-20, 40, 275))
    log = log.assign(time=at(60 * np.arange(275)), **logged)
    fit = fitted(log, without=["capacity"])
    assert values(fit) == pytest.approx({k: v for k, v in TABLE_7_1.items() if k != "capacity"})
    assert (fit.averaged, len(fit.time)) == (True, 27)


def test_a_fine_log_is_averaged_and_says_so(flowing):
    fit = fitted(flowing)
    assert "a row every 1 min, and is averaged over 10 min" in fit.warnings[0]
    assert values(fit)["eta0b"] == pytest.approx(0.792, abs=0.02)
    first_day = flowing.power_w_m2[:451]  # 08:20 to 15:50
    assert fit.days()[0]["measured_kwh_m2"] == pytest.approx(np.trapezoid(first_day) / 60_000)


def test_rows_lost_at_random_hardly_change_the_result(flowing):
    thinned = values(fitted(flowing.sample(frac=0.9, random_state=0)))
    assert thinned["eta0b"] == pytest.approx(values(fitted(flowing))["eta0b"], abs=0.01)


def test_too_short_a_step_is_named_as_the_cause(flowing):
    warnings = " ".join(fitted(flowing, step_s=0).warnings)
    assert "a step of 1 min is too short" in warnings
    assert "too short" not in " ".join(fitted(flowing).warnings)


def test_a_faulty_period_is_still_blamed_on_itself(flowing):
    log = flowing.copy()
    log.loc[1000:1150, "power_w_m2"] = 0
    assert "faulty periods" in " ".join(fitted(log).warnings)


@pytest.mark.slow
@pytest.mark.parametrize("transit_s", [90, 180, 300])
def test_intervals_hold_a_collector_that_the_model_does_not_describe(transit_s):
    fits = [fitted(flowing_log(transit_s, seed=seed)) for seed in range(100, 140)]
    for name in TABLE_7_1.keys() - {"capacity"}:
        assert np.mean([holds(fit, name) for fit in fits]) >= 0.9
    assert np.median([fit.parameters["eta0b"].standard_uncertainty for fit in fits]) < 0.025


def test_an_offset_of_each_day_widens_the_intervals_of_a_coarse_log():
    held = []
    for seed in range(100):
        log = simulated_log(noise_w_m2=8, seed=seed)
        log["power_w_m2"] += np.repeat(np.random.default_rng([seed, 1]).normal(0, 10, 5), 55)
        held.append(holds(fitted(log), "k1"))
    assert np.mean(held) >= 0.9


def test_leaving_out_groups_agrees_with_refitting_in_statsmodels():
    random = np.random.default_rng(0)
    terms = pd.DataFrame(random.normal(size=(60, 2)) * [1, 1000], columns=["a", "b"])
    observed, groups = random.normal(size=60), np.arange(60) // 10
    whole = sm.OLS(observed, terms).fit().params
    refits = [sm.OLS(observed[groups != g], terms[groups != g]).fit().params for g in range(6)]
    expected = np.sqrt(5 / 6 * sum((each - whole) ** 2 for each in refits))
    model = jackknife({name: terms[name].to_numpy() for name in terms}, observed, groups)
    assert [model.coefficient(n).standard_uncertainty for n in "ab"] == pytest.approx(
        list(expected)
    )


def test_few_days_are_warned_of(flowing):
    assert "fewer than 5 days" in " ".join(fitted(flowing[: 3 * 460]).warnings)


def test_a_step_finer_than_the_log_changes_nothing_and_says_so():
    fit = fitted(simulated_log(), step_s=300)
    assert (fit.averaged, values(fit)) == (False, pytest.approx(TABLE_7_1))
    assert "too few for means over 5 min" in fit.warnings[0]


@pytest.mark.parametrize(
    ("rows", "step_s", "message"),
    [
        (45, None, "4 means over 10 min are too few.*shorter --step"),
        (5, None, "0 means"),
        (45, -60, "between 0"),
    ],
)
def test_a_step_that_cannot_serve_is_refused(flowing, rows, step_s, message):
    with pytest.raises(InputError, match=message):
        fitted(flowing[:rows], step_s=step_s)


@pytest.fixture
def graz(reference_data):
    rig = Rig(site=Site(47.047, 15.436), orientation=Orientation(30, 180), utc_offset_h=0)
    return read_log(reference_data / "collectors/fhw_may.csv", rig=rig)


def test_a_real_array_comes_near_its_certificate(graz):
    fit = fit_dynamic_model(graz)
    assert 0.70 < fit.parameters["eta0b"].value < 0.76
    assert fit.parameters["eta0b"].standard_uncertainty < 0.02
    for name, certified in {"k1": 2.067, "k2": 0.009, "capacity": 7313}.items():
        low, high = fit.parameters[name].interval
        assert low < certified < high
    assert "faulty" not in " ".join(fit.warnings)


def test_its_single_minutes_blame_the_step_and_own_up_to_their_error(graz):
    fit = fit_dynamic_model(graz, step_s=0)
    low, high = fit.parameters["eta0b"].interval
    assert low < 0.745 < high
    assert "a step of 1 min is too short" in " ".join(fit.warnings)
    assert "faulty" not in " ".join(fit.warnings)


def test_its_thirds_of_the_month_agree_within_their_uncertainties(graz):
    rows = pd.DataFrame({k: v for k, v in vars(graz).items() if isinstance(v, np.ndarray)})
    thirds = rows.groupby(np.digitize(rows.time.dt.day, [11, 21]))
    for _, third in thirds:
        low, high = fitted(third).parameters["eta0b"].interval
        assert low < values(fit_dynamic_model(graz))["eta0b"] < high
