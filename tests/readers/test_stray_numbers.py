"""Which numbers in a name stop a guess from the plan, and which do not."""

import pytest

from sunconic.readers import read_bytes
from sunconic.readers.guessing import propose
from sunconic.readers.names import Expected
from sunconic.reduction import Target

ONE_CHOICE = Expected(["glass", "S20"], [Target("c", "sun_conic", 10, 12.5)], {"glass": ["G-12"]})


def angles(stem, heading="%R"):
    path = f"{stem}.csv"
    series = read_bytes(f"nm;{heading}\n500;90\n600;91\n700;92\n".encode(), path).select()
    values = propose(path, series, ONE_CHOICE).values
    return values.get("incidence_deg"), values.get("acceptance_mrad")


@pytest.mark.parametrize(
    "stem",
    [
        *("glass_20", "glass20", "glass_20?", "glass_(45)", "glass_045", "glass_0", "45/glass"),
        *("glass_R45", "glass_i45", "glass_45s", "glass_45d", "glass_angle45", "sample_45"),
        *("glass_7,5", "glass_7p5", "glass_5_2", "glass_rep2_5", "2026-03-04_20_15_01"),
    ],
)
def test_a_number_that_could_be_either_angle_leaves_both_open(stem):
    assert angles(stem) == (None, None)


@pytest.mark.parametrize(
    ("stem", "expected"),
    [
        ("glass_30deg_25", (30, None)),
        ("glass_12mrad_30", (None, 12)),
        ("glass_10deg_10", (10, None)),
        ("glass_100", (10, None)),
        ("glass_20deg_30deg", (None, 12.5)),
        ("glass_7mrad_25mrad", (10, None)),
        ("30deg/glass_20deg", (20, 12.5)),
    ],
)
def test_only_the_angle_that_it_could_be_is_left_open(stem, expected):
    assert angles(stem) == expected


@pytest.mark.parametrize(
    "stem",
    [
        *("glass_10", "glass_12.5", "glass_10_12.5_2", "S20_3", "glass_G12_spot11", "glass (2)"),
        *("glass_002", "glass_0042", "glass_123", "Sample12.Sample.Raw", "glass_v12", "glass #12"),
        *("2026-03-04_glass", "glass_04.03.2026", "glass_2026_03_20_2", "glass_26-03-04"),
        *("glass_12Mar2026", "glass_20260304_143005", "glass_2026-03-04_14-30-05", "glass_14h30"),
        *("glass_2026_03_04_14_30_05", "glass_25°C", "glass_320-2500nm", "glass_4mm", "glass_SiO2"),
        *("Cary60_glass", "glass_day30", "RRT_2027/lab_12/results 2/glass", "2026-03/glass"),
    ],
)
def test_dates_labels_counters_and_other_amounts_stop_nothing(stem):
    assert angles(stem) == (10, 12.5)


@pytest.mark.parametrize("heading", ["glass 45", "R45", "%R (45)", "glass_20"])
def test_a_number_in_a_heading_stops_the_guess_too(heading):
    assert angles("glass", heading) == (None, None)


@pytest.mark.parametrize("heading", ["glass 2", "Spot 12", "S20", "Sample12", "R 10", "R (%)"])
def test_an_ordinary_heading_stops_nothing(heading):
    assert angles("glass", heading) == (10, 12.5)
