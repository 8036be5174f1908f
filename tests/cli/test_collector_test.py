import pytest

from tests.collectors.logs import TABLE_7_1, flowing_log, simulated_log


def test_a_date_order_that_cannot_be_told_is_asked_for_and_then_used(sunconic, tmp_path):
    path = tmp_path / "log.csv"
    simulated_log()[:165].to_csv(path, index=False, date_format="%d/%m/%Y %H:%M")
    assert "log.csv, line 2: the date '10/06/2024' could be" in sunconic("collector-test", path).err

    result = sunconic("collector-test", path, "--date-order", "day-first", "--json").json
    found = {name: estimate["value"] for name, estimate in result["parameters"].items()}
    assert found == pytest.approx(TABLE_7_1)
    assert [day["date"] for day in result["days"]] == ["2024-06-10", "2024-06-11", "2024-06-12"]


def test_parameters_that_cannot_be_separated_are_named_and_one_can_be_left_out(sunconic, tmp_path):
    path = tmp_path / "log.csv"
    simulated_log(incidence_deg=0.0).to_csv(path, index=False)
    assert "log.csv: the log cannot determine b0" in sunconic("collector-test", path).err
    assert "0.7920" in sunconic("collector-test", path, "--without", "b0").out


def test_a_fine_log_is_averaged_over_the_step_given(sunconic, tmp_path):
    path = tmp_path / "log.csv"
    flowing_log(transit_s=180, days=5).to_csv(path, index=False)
    by_default = sunconic("collector-test", path, "--plot", tmp_path / "fit.png")
    assert "from 225 means over 10 min" in by_default.out
    assert "is averaged over 10 min" in by_default.err
    for minutes, expected in {20: (True, 1200), 0: (False, 60)}.items():
        result = sunconic("collector-test", path, "--step", minutes, "--json").json
        assert (result["averaged"], result["step_s"]) == expected
