"""Small files with a trait seen in people's own, each with its command and its right result."""

import json
import re

import numpy as np
import pytest


@pytest.fixture
def faults(reference_data, monkeypatch):
    monkeypatch.chdir(reference_data / "faults")
    return json.loads((reference_data / "faults/expected.json").read_text(encoding="utf-8"))


def cases(faults, key):
    found = {name: case for name, case in faults.items() if key in case["right"]}
    assert found
    return [(name, case["command"].split()[1:], case["right"]) for name, case in found.items()]


def test_each_spectrum_has_its_values_and_conditions(faults, sunconic):
    for name, _, right in cases(faults, "series") + cases(faults, "read"):
        found = sunconic("read", name, "--json").json["series"]
        weighed = sunconic("weigh", name, "--json").json["results"] if "series" in right else []
        usable = [each for each in found if each["quantity"] not in ("emittance", "absorptance")]
        for series, listed in zip(usable, right.get("series") or right["read"], strict=True):
            probe = np.interp(listed["probe_nm"], series["wavelength_nm"], series["value"])
            assert probe == pytest.approx(listed["probe_value"], abs=1e-6), name
            assert len(series["value"]) == listed["points"], name
            assert series["quantity"] in (listed["quantity"], "unknown"), name
            for key in listed.keys() & series["metadata"].keys():
                assert series["metadata"][key] == listed[key], name
            if "solar_weighted" in listed:
                (value,) = (r["solar_weighted"] for r in weighed if r["series"] == series["name"])
                assert value == pytest.approx(listed["solar_weighted"], abs=2e-6), name


def test_other_quantities_are_refused(faults, sunconic):
    for name, command, _ in cases(faults, "weigh"):
        answer = sunconic(*command)
        assert answer.code == 1, name
        assert "not reflectance" in answer.err, name


def test_what_is_left_out_is_mentioned(faults, sunconic):
    for name, command, right in cases(faults, "mentions"):
        answer = sunconic(*command).json
        words = [*answer["warnings"], *(series["name"] for series in answer["series"])]
        assert re.search(right["mentions"], " ".join(words)), name


def test_an_axis_in_electronvolts_is_weighed(faults, sunconic):
    for name, command, right in cases(faults, "solar_weighted"):
        (result,) = sunconic(*command).json["results"]
        # The listed value bridges the last step, which at 103 nm counts as a gap here.
        assert result["coverage"] < 1
        assert result["solar_weighted"] == pytest.approx(right["solar_weighted"], abs=5e-6), name


def test_each_field_has_its_reflectance(faults, sunconic):
    for name, command, right in cases(faults, "mean_incidence_deg"):
        answer = sunconic(*command).json
        assert answer["reflectance"] == pytest.approx(right["reflectance"], abs=2e-5), name
        angle_deg = pytest.approx(right["mean_incidence_deg"], abs=0.03)
        assert answer["mean_incidence_deg"] == angle_deg, name


def test_each_table_of_labs_has_its_assigned_value(faults, sunconic):
    for name, command, right in cases(faults, "assigned_value"):
        answer = sunconic(*command).json
        for key in ("assigned_value", "standard_uncertainty"):
            assert answer[key] == pytest.approx(right[key], abs=1e-5), name
        assert [lab["lab"] for lab in answer["labs"]] == right.get("labs", list("ABCDE")), name


def test_each_sample_is_compared_on_its_own(faults, sunconic):
    for _, command, right in cases(faults, "lab_that_deviates"):
        cells = sunconic(*command).json["cells"]
        assert {cell["sample"] for cell in cells} == set(right["of_labs_A_to_D"])
        for cell in cells:
            for key, value in right["of_labs_A_to_D"][cell["sample"]].items():
                assert cell[key] == pytest.approx(value, abs=1e-5)
            signalled = [lab["lab"] for lab in cell["labs"] if lab["signal"] != "none"]
            assert signalled == [right["lab_that_deviates"]]
