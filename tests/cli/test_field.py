import json
import re

import numpy as np
import pytest

SITE = "--latitude 37.09 --longitude -2.36"
TOWER = "--aim-height 100 --receiver-size 10"
TROUGH = f"--collector eurotrough {SITE}"


@pytest.fixture
def field(sunconic, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "curve.csv").write_text("incidence_deg,reflectance\n10,0.93\n60,0.93\n")
    (tmp_path / "field.csv").write_text("x,y,z\n0,200,0\n50,300,20\n")
    (tmp_path / "empty.csv").write_text("x,y\n")
    return lambda options: sunconic("field", "curve.csv", *options.split())


def test_every_reference_row_holds(sunconic, reference_data, monkeypatch):
    monkeypatch.chdir(reference_data)
    rows = json.loads((reference_data / "expected.json").read_text())["field_of_soiled_curve"]
    tolerances = {
        "reflectance": 5e-5,
        "mean_incidence_deg": 0.1,
        "acceptance_mrad": 0.05,
        "share_above_measured": 0.003,
    }
    pvgis = []
    for options, expected in rows.items():
        result = sunconic("field", "mirrors/soiled_curve.csv", "--json", *options.split()).json
        for key, tolerance in tolerances.items():
            assert result[key] == pytest.approx(expected[key], abs=tolerance), (options, key)
        if "pvgis" in options:
            pvgis.append(result["reflectance"])
    as_csv, as_epw = pvgis
    assert as_csv == pytest.approx(as_epw, abs=1e-9)


@pytest.mark.parametrize(
    ("options", "acceptance_mrad"),
    [
        ("--collector trough --focal-length 2 --aperture 8 --absorber-radius 0.04", [10, 20]),
        (
            "--collector fresnel --rows 3 --row-pitch 3 --receiver-height 4 --receiver-size 0.2 "
            "--tracking-error 1 --shape-error 2",
            [17, 22],
        ),
        (f"--generated surround {TOWER} --field-radius 240", [19.23, 39.98]),
    ],
)
def test_each_collector_is_built_from_its_options(field, options, acceptance_mrad):
    result = field(f"{options} {SITE} --json").json
    assert result["reflectance"] == pytest.approx(0.93)
    assert result["acceptance_mrad"] == pytest.approx(acceptance_mrad, abs=0.01)


def test_it_prints_a_summary_and_writes_the_files_asked_for(field, tmp_path):
    result = field(
        f"--layout field.csv {TOWER} {SITE} --by-month --by-heliostat each.csv "
        "--soltrace table.csv --sam sam.json --plot field.png"
    )
    assert all(part in result.out for part in ("93.00 %", "clear sky", "Dec", "not modelled"))
    assert (tmp_path / "each.csv").read_text().splitlines()[2].startswith("50,300,")
    assert (tmp_path / "table.csv").read_text().startswith("0.000,0.930000\n")
    assert '"helio_reflectance": 0.93' in (tmp_path / "sam.json").read_text()
    assert (tmp_path / "field.png").read_bytes().startswith(b"\x89PNG")


def test_cleanliness_reaches_every_effective_figure_and_no_other(field, tmp_path):
    answer = field(
        f"--layout field.csv {TOWER} {SITE} --cleanliness 0.9 --cleanliness-angle 60 --json "
        "--by-month --by-heliostat each.csv --soltrace-optics optics.txt --sam sam.json "
        "--plot field.svg"
    ).json
    soiled = answer["effective_reflectance"]
    assert answer["reflectance"] == pytest.approx(0.93)
    assert 0.93 * 0.9 < soiled < 0.93 * 0.9**0.5  # between the ratios at 60° and at 0°
    months = [
        (each["effective_share"], each["effective_reflectance"]) for each in answer["by_month"]
    ]
    each = np.genfromtxt(tmp_path / "each.csv", delimiter=",", names=True)
    sam = json.loads((tmp_path / "sam.json").read_text())
    pair, front, *_ = (tmp_path / "optics.txt").read_text().splitlines()
    assert [
        sum(share * value for share, value in months),
        each["effective_share"] @ each["effective_reflectance"],
        sam["inputs"]["HeliostatField"]["helio_reflectance"],
        float(front.split("\t")[5]),
    ] == pytest.approx([soiled] * 4, abs=1e-4)
    assert pair == "OPTICAL PAIR\tcurve"
    assert f"effective, soiled: {100 * soiled:.2f} %" in (tmp_path / "field.svg").read_text()


def test_only_what_was_not_given_is_taken_as_typical(field):
    tower = (
        f"--layout field.csv {TOWER} {SITE} --receiver-shape Flat --receiver-length 8 "
        "--receiver-tilt 0 --heliostat-width 5 --heliostat-height 4"
    )
    assert re.search(r"(?m)^taken as typical +--slope-error 1.5$", field(tower).out)
    complete = field(f"{tower} --slope-error 0")
    assert re.search(r"(?m)^slope error +0 mrad$", complete.out)
    assert "typical" not in complete.out + complete.err


def test_it_leads_with_the_effective_value_and_ranks_the_warnings(field, tmp_path):
    (tmp_path / "curve.csv").write_text(
        "incidence_deg,acceptance_mrad,reflectance\n10,15,.8\n10,25,.85\n60,15,.78\n60,25,.84\n"
    )
    options = f"--layout field.csv --aim-height 100 --receiver-size 5 {SITE}"
    printed, answer = field(options), field(f"{options} --json").json
    first, second, *_ = printed.out.splitlines()
    effective = f"{100 * answer['effective_reflectance']:.2f}"
    assert first == f"effective reflectance  {effective} %, open downward"
    assert second.startswith(f"angle-weighted mean    {100 * answer['reflectance']:.2f} %")
    assert printed.err.startswith("warning: The interval is open downward")
    effects = [float(each) for each in re.findall(r"warning: \(\w+ ([\d.]+) %-p\)", printed.err)]
    assert len(effects) > 1
    assert effects == sorted(effects, reverse=True)
    assert not any(warning.startswith("(") for warning in answer["warnings"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--collector eurotrough --latitude 97 --longitude 0", "latitude must lie between"),
        ("--collector eurotrough --latitude 37", "--longitude"),
        (f"--collector eurotrough --weather w.csv {SITE}", "names its site"),
        (f"--collector eurotrough --aperture 6 {SITE}", "no use for --aperture"),
        (f"--layout empty.csv {TOWER} {SITE}", "empty.csv: the layout is empty"),
        (f"--layout field.csv --aim-height 15 --receiver-size 9 {SITE}", "below the field"),
        (f"--layout field.csv {SITE}", "needs --aim-height and --receiver-size"),
        (f"{TROUGH} --cleanliness 95", "fraction above 0 and at most 1, such as 0.95, not 95"),
        (f"{TROUGH} --cleanliness 0", "not 0"),
        (f"{TROUGH} --cleanliness-angle 15", "--cleanliness-angle needs --cleanliness"),
        (f"{TROUGH} --cleanliness 0.9 --cleanliness-angle 90", "between 0 and 80"),
        (f"{TROUGH} --slope-error -1", "slope error must lie between"),
        (f"{TROUGH} --receiver-tilt 0", "no use for --receiver-tilt"),
        (f"{TROUGH} --soltrace-optics curve.csv", "would overwrite"),
    ],
)
def test_bad_input_gets_one_plain_message(field, options, message):
    result = field(options)
    assert (result.code, result.out, result.err.count("\n")) == (1, "", 1)
    assert message in result.err
