import numpy as np
import pytest
from django.urls import reverse

from computations.results.models import Fit, Result
from labs.enrolment import add_entry
from labs.models import Campaign, Material
from tests.support.rounds import run_jobs, table


@pytest.fixture
def cover(rr):
    """`glass` is a collector cover, planned at 8, 30, 45, 60 and 80 degrees."""
    Material.objects.filter(kind="silvered-glass").update(kind="collector-cover")
    for angle in (30, 45, 60, 80):
        rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=angle)
    return rr


def measure(lab, *angles_deg, b0=0.0214, **fields):
    """On the line of Tian et al. 2020."""
    for angle in angles_deg:
        tau_alpha = 0.915 * (1 - b0 * (1 / np.cos(np.radians(angle)) - 1))
        uploaded = lab.upload(table(1 - tau_alpha), incidence_deg=angle, **fields)
        assert uploaded.status_code == 201
    run_jobs()


def b0_results():
    return Result.objects.filter(reduction__is_current=True, key="b0", quantity="b0")


def test_b0_comes_from_the_true_angles_and_not_the_planned_ones(cover):
    lab = cover.labs[0]
    measure(lab, 8, 31, 44, 61.5)
    result = b0_results().get()
    assert (result.value, result.warnings) == (pytest.approx(0.0214), [])
    assert len(result.spectrum_ids) == 4
    assert "0.0214" in lab.browser.get(reverse("fits", args=[lab.entry.id, "glass"])).text


def test_two_angles_give_b0_the_uncertainty_that_the_lab_stated(cover):
    measure(cover.labs[0], 8, 60, b0=0)
    result = b0_results().get()
    # The slope between two points that each err by 0.0035 / √2, over tau_alpha.
    run = 2 - 1 / np.cos(np.radians(8))
    assert result.standard_uncertainty == pytest.approx(0.0035 / run / 0.915)
    assert result.warnings == ["It rests on 2 of the plan's 4 angles."]


def test_a_steep_angle_is_left_out_with_a_warning(cover):
    measure(cover.labs[0], 8, 30, 45, 60)
    measure(cover.labs[0], 80, b0=0.1)
    result = b0_results().get()
    assert result.value == pytest.approx(0.0214)
    assert "too steep" in result.warnings[0]


def test_one_angle_gives_no_b0_and_a_cover_is_never_modelled(cover):
    lab = cover.labs[0]
    measure(lab, 8)
    lab.upload_conic(table(0.05))
    entry = add_entry(lab.participation, "Model", model="tis_e", spectra_from=lab.entry)
    run_jobs()
    assert not b0_results().exists()
    assert not Fit.objects.exists()
    assert not Result.objects.filter(origin="modelled").exists()
    assert "two or more" in lab.browser.get(reverse("fits", args=[entry.id, "glass"])).text


def test_a_mirror_has_no_b0(cover):
    measure(cover.labs[0], 8, 30, 60, sample="polymer")
    assert not b0_results().exists()


def test_labs_are_compared_on_b0(cover):
    for lab, b0 in zip(cover.labs, (0.020, 0.022), strict=True):
        measure(lab, 8, 30, 45, 60, b0=b0)
    (cell,) = [each for each in cover.comparison().json()["cells"] if each["quantity"] == "b0"]
    assert sorted(lab["value"] for lab in cell["labs"]) == pytest.approx([0.020, 0.022])


def test_a_sigma_pt_for_reflectance_gives_b0_no_z(cover):
    Campaign.objects.update(sigma_pt=0.005)
    measure(cover.labs[0], 8, 60)
    cells = cover.campaign.evaluations.get(is_current=True).cells
    assert dict(cells.values_list("quantity", "sigma_pt")) == {"hemispherical": 0.005, "b0": None}
