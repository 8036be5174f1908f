import pytest

from sunconic.readers import read_bytes
from sunconic.readers.guessing import propose
from sunconic.readers.names import Expected
from sunconic.reduction import Target

SAMPLES = ["glass", "glass-2", "antisoiling", "S1", "S10"]
PLAN = [Target("h", "hemispherical", 8), *(Target("c", "sun_conic", a, 15) for a in (10, 30, 60))]
FIELDS = ("sample", "quantity", "incidence_deg", "acceptance_mrad", "polarisation", "replicate")


def proposal_for(path, heading="nm,%R"):
    (series,) = read_bytes(f"{heading}\n500,90\n600,91\n700,92\n".encode(), path).series
    return propose(path, series, Expected(SAMPLES, PLAN))


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("glass_30deg_15mrad_s_2.asc", ("glass", "sun_conic", 30, 15, "s", 2)),
        ("Glass 30° 12,3 mrad p-pol rep3.csv", ("glass", "sun_conic", 30, 12.3, "p", 3)),
        ("glass-2_hemi.Sample.Raw.csv", ("glass-2", "hemispherical", 8, None, None, None)),
        ("anti-soiling_60_15_1.txt", ("antisoiling", "sun_conic", 60, 15, None, 1)),
        ("S10/AOI45/phi12p3mrad.txt", ("S10", "sun_conic", 45, 12.3, None, None)),
        ("2026-03-04_S1_specular_10deg_7.5mrad.csv", ("S1", "specular", 10, 7.5, None, None)),
        ("glass/S1_30deg (2).csv", ("S1", "sun_conic", 30, 15, None, None)),
        ("glass_2deg_hemi.csv", ("glass", "hemispherical", 2, None, None, None)),
        ("glass_8deg.csv", ("glass", None, 8, None, None, None)),  # a sphere, or a cone at 10°
        ("glass_Rs_30deg.csv", ("glass", "sun_conic", 30, 15, None, None)),
        ("glass_30deg_TM_2.csv", ("glass", "sun_conic", 30, 15, "p", 2)),
        ("glass_30deg_RP.csv", ("glass", "sun_conic", 30, 15, None, None)),  # somebody's initials
        ("glass_10_03_2026.csv", ("glass", None, None, None, None, None)),
        *(
            (f"glass_20{sign}_12.3mrad.csv", ("glass", "sun_conic", 20, 12.3, None, None))
            for sign in ("º", "˚", "ᵒ", "⁰", "∘", "Â°")
        ),
        (f"{10**400}deg.csv", (None,) * 6),
        ("fibreglass_S100_0042.csv", (None,) * 6),
        ("glass_vs_S1_25degC.csv", (None,) * 6),
    ],
)
def test_a_path_is_read_as_its_author_meant_it(path, expected):
    assert tuple(map(proposal_for(path).values.get, FIELDS)) == expected


def test_a_title_over_the_table_fills_in_what_the_name_leaves_open():
    assert proposal_for("a.csv", "glass 30 deg 15 mrad").values["sample"] == "glass"
    assert proposal_for("S1.csv", "glass 30 deg 15 mrad").values["sample"] == "S1"


def test_the_processed_column_of_a_jaz_is_no_p_polarisation():
    text = (
        "Spectrometers: JAZA1\n>>>>>Begin<<<<<\nW D R S P\n500 1 9 8 90\n600 1 9 8 91\n700 1 9 8 92"
    )
    assert propose("a.jaz", read_bytes(text.encode(), "a.jaz").select(), Expected()).values == {}


def test_each_proposal_names_its_source():
    assert proposal_for("glass/scan_p.csv", "nm,30 deg %R").sources == {
        "incidence_deg": "column title",
        "polarisation": "file name",
        "sample": "folder name",
        "quantity": "plan",
        "acceptance_mrad": "plan",
    }


def test_sources_that_disagree_leave_the_field_open():
    proposal = proposal_for("glass_60deg_15mrad.csv", "nm,30 deg %R")
    assert "incidence_deg" not in proposal.values
    assert "as 30, and the file name as 60" in proposal.disputes["incidence_deg"]


@pytest.mark.parametrize(
    ("path", "level"),
    [
        ("100% or 0 Absorbance Baseline.Correction.Raw.csv", "full"),
        ("0% or Blocked Beam Baseline.Correction.Raw.csv", "zero"),
        ("Baseline 100%T.csv", "full"),
        ("baseline_0.csv", "zero"),
        ("glass_baseline_corrected.csv", None),
    ],
)
def test_baselines_are_told_from_samples(path, level):
    assert proposal_for(path).values.get("baseline") == level


@pytest.mark.parametrize(
    ("path", "incidence_deg"),
    [("California10D_Rh.dat", 8), ("glass30D_Rh.dat", None), ("mirror30S_Rh.dat", None)],
)
def test_a_number_inside_a_mirrors_own_name_does_not_stop_the_plan(path, incidence_deg):
    assert proposal_for(path).values.get("incidence_deg") == incidence_deg
