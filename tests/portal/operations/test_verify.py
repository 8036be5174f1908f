import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db.models import F

from computations.comparisons.models import AssignedSurface, Cell, Score
from computations.results.models import Reduction, Result, WeightedValue
from portal.operations.verification import verify
from spectra.models import ChainInput, Spectrum, StoredFile
from tests.support.rounds import WAVELENGTH_NM, run_jobs, scattered, table
from tests.support.snapshots import built_once

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
@built_once
def computed(rr):
    for lab, level in zip(rr.labs, (0.94, 0.942), strict=True):
        lab.upload(table(level))
        lab.upload_conic(table(scattered(level, 8)))
    run_jobs()
    return rr


def test_a_sound_site_has_no_fault_and_nothing_is_skipped(computed, sunconic, monkeypatch):
    monkeypatch.setattr("portal.cli.site.DATABASE_FILE", "")  # the test's database is elsewhere
    ran = sunconic("verify", "--json")
    assert (ran.code, ran.json["sound"]) == (0, True)
    counts = [check["count"] for check in ran.json["checks"]]
    assert counts == [4, 4, Result.objects.count(), Cell.objects.count() + Score.objects.count()]

    StoredFile.objects.update(content=b"rot")
    ran = sunconic("verify", "--files-only")
    assert (ran.code, ran.out.count("does not match its SHA-256")) == (1, 4)


@pytest.mark.parametrize(
    ("model", "change", "what", "fault"),
    [
        (Spectrum, {"value": [0.5]}, "spectra", "is not what its file holds"),
        (WeightedValue, {"value": F("value") + 1e-5}, "spectra", "value is 0."),
        (Result, {"value": F("value") + 1e-5}, "results", "value is 0."),
        (Score, {"deviation": 0.5}, "consensus values and scores", "deviation is 0.5, not"),
    ],
)
def test_a_changed_number_is_found_at_each_step(computed, model, change, what, fault):
    model.objects.filter(pk=model.objects.order_by("pk").first().pk).update(**change)
    (check,) = [check for check in verify() if check.what == what]
    assert fault in check.faults[0]


def test_a_changed_cone_or_surface_is_found(rr):
    for mrad, level in {9: 0.9, 15: 0.92}.items():
        rr.labs[0].upload_conic(table(level), acceptance_mrad=mrad)
    run_jobs()
    assert not any(check.faults for check in verify())
    surface = AssignedSurface.objects.get()
    surface.grid["reflectance"][0][0] += 1e-5
    surface.save()
    assert verify()[-1].faults == ["rr, glass: surface: reflectance differs"]
    reduction = Reduction.objects.get()
    reduction.cones[0]["value"] += 1e-5
    reduction.save()
    assert "by acceptance angle differ" in verify()[-2].faults[0]


def test_a_result_whose_job_has_yet_to_run_is_no_fault(computed):
    computed.labs[0].upload(table(0.95))
    checks = verify()
    assert not any(check.faults for check in checks)
    assert checks[1].skipped == 1
    assert checks[2].skipped > 0


def test_a_folder_with_no_site_is_refused_and_not_made(sunconic, tmp_path, monkeypatch):
    monkeypatch.delenv("DATABASE_URL", raising=False)
    monkeypatch.setenv("SUNCONIC_DATA", str(tmp_path / "typo"))
    for command in (["verify"], ["backup", tmp_path / "site.zip"]):
        assert "there is no site in" in sunconic(*command).err
    assert list(tmp_path.iterdir()) == []


def test_a_relative_scan_is_made_absolute_again(rr):
    baselines = {"zero": table(0.02), "full": table(1.02)}
    files = {role: SimpleUploadedFile(f"{role}.csv", text) for role, text in baselines.items()}
    assert rr.labs[0].upload(table(0.98), **files).status_code == 201
    assert verify()[1].faults == []
    ChainInput.objects.filter(role="full").update(value=np.ones_like(WAVELENGTH_NM))
    assert "is not what its file holds" in verify()[1].faults[0]
