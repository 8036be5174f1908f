import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from labs.instruments import change_instrument
from spectra.models import ReferenceMirror, Spectrum
from tests.support.batches import PAGE, send_batch
from tests.support.rounds import table

# (0.98 - 0.02) / (1.02 - 0.02) x 0.95
SCAN, ZERO, FULL, CERTIFIED = table(0.98), table(0.02), table(1.02), table(0.95)
ABSOLUTE = 0.912
FOLDER = {"glass_hemi.csv": SCAN, "baseline_0.csv": ZERO, "baseline_100.csv": FULL}


def register(lab, /, content=CERTIFIED, **fields):
    fields = {"name": "RM 1", "certified_on": "2020-01-01", "incidence_deg": 8, **fields}
    file = SimpleUploadedFile("certificate.csv", content)
    return lab.api.post("/api/v1/campaigns/rr/reference-mirrors/", {"file": file, **fields})


def test_a_real_relative_scan_needs_its_reference(lab, reference_data):
    folder = reference_data / "instruments"
    scan = (folder / "perkinelmer_asc/ve010.v2.r1").read_bytes()
    alone = lab.result_of(lab.upload(scan))
    assert any("relative to a reference mirror" in text for text in alone["warnings"])
    register(lab, (folder / "enea_reference/ri008.v2.rn").read_bytes())
    absolute = lab.result_of(lab.upload(scan, reference="rm 1", replaces=alone["id"]))
    assert absolute["solar_weighted"] == pytest.approx(0.9533, abs=0.0001)
    assert not any("relative" in text for text in absolute["warnings"])


def test_every_input_of_the_chain_is_kept_and_hidden_from_other_labs(rr, lab):
    register(lab)
    baselines = {
        "zero": SimpleUploadedFile("0.csv", ZERO),
        "full": SimpleUploadedFile("1.csv", FULL),
    }
    result = lab.result_of(lab.upload(SCAN, reference="RM 1", **baselines))
    assert (result["solar_weighted"], len(result["steps"])) == (pytest.approx(ABSOLUTE), 3)
    assert "RM 1, certified on" in lab.browser.get(f"/spectra/{result['id']}/").text
    for role, content in {"scan": SCAN, "zero": ZERO, "full": FULL, "reference": CERTIFIED}.items():
        page = f"/spectra/{result['id']}/inputs/{role}/"
        assert lab.browser.get(page).content == content
        assert lab.api.get(f"/api/v1/spectra/{result['id']}/file/?input={role}").content == content
        assert rr.labs[1].browser.get(page).status_code == 404


def test_a_revision_for_the_instruments_figures_keeps_the_chain(lab):
    register(lab)
    first = lab.upload(SCAN, reference="RM 1").json()["id"]
    change_instrument(lab.entry.instrument, lab.user, beam_divergence_mrad=4.7)
    for spectrum in (first, Spectrum.objects.get(replaces=first, beam_divergence_mrad=4.7).id):
        assert lab.browser.get(f"/spectra/{spectrum}/inputs/reference/").content == CERTIFIED


def test_the_preview_shows_and_stores_the_absolute_value(lab, preview):
    mirror = register(lab).json()["id"]
    preview.drop(FOLDER)
    assert preview.states == ["baseline", "baseline", "ready"]
    zero, full, _ = (each.row.id for each in preview.verdicts.values())
    preview.edit(reference=mirror, zero=zero, full=full)
    assert preview.verdicts["glass_hemi.csv"].row.solar_weighted == pytest.approx(ABSOLUTE)
    preview.confirm()
    assert Spectrum.objects.get().value == pytest.approx(ABSOLUTE)
    preview.drop(FOLDER)
    assert preview.states[-1] == "known"


def test_a_batch_names_its_baselines(lab):
    register(lab)
    send_batch(lab, FOLDER, reference="RM 1", zero="baseline_0.csv", full="baseline_100.csv")
    assert Spectrum.objects.get().value == pytest.approx(ABSOLUTE)


def test_a_baseline_that_is_not_applied_is_pointed_out(preview):
    preview.drop(FOLDER)
    assert "No row uses it" in preview.verdicts["baseline_0.csv"].warnings[0]


def test_a_zero_line_without_a_unit_is_asked_about(lab):
    def upload(**fields):
        zero = SimpleUploadedFile("0.csv", table(0.001).replace(b"%R", b"R"))
        return lab.upload(SCAN, zero=zero, **fields)

    assert list(upload().json()) == ["value_unit"]
    result = lab.result_of(upload(value_unit="percent"))
    assert result["solar_weighted"] == pytest.approx(0.979 / 0.999)


def test_a_certificate_that_has_run_out_or_is_for_another_angle_warns(lab):
    register(lab, valid_until="2021-01-01", kind="other")
    lapsed, angle = lab.upload_conic(SCAN, reference="RM 1", incidence_deg=60).json()["warnings"]
    assert "ran out on 2021-01-01" in lapsed
    assert "certified at 8°" in angle


def test_a_mirror_is_its_labs_alone_and_can_be_retired(rr, lab):
    mirror, other = register(lab).json()["id"], rr.labs[1]
    assert list(register(lab, name="rm 1").json()) == ["name"]
    assert list(register(lab, table(1.1), name="bright").json()) == ["file"]
    assert list(other.upload(SCAN, reference=mirror).json()) == ["reference"]
    assert other.api.get("/api/v1/campaigns/rr/reference-mirrors/").json()["results"] == []
    assert other.browser.get(f"{PAGE}mirrors/{mirror}/file/").status_code == 404
    assert other.browser.post(f"{PAGE}mirrors/{mirror}/retire/").status_code == 404
    assert "RM 1" in lab.browser.get(f"{PAGE}mirrors/").text
    lab.browser.post(f"{PAGE}mirrors/{mirror}/retire/")
    assert register(lab).status_code == 201
    assert ReferenceMirror.objects.count() == 2


def test_a_wrong_angle_is_corrected_without_sending_the_files_again(lab):
    register(lab)
    send_batch(lab, FOLDER, reference="RM 1", zero="baseline_0.csv", full="baseline_100.csv")
    wrong = Spectrum.objects.get()
    page = f"/spectra/{wrong.id}/replace/"
    shown = lab.browser.get(page).context["form"].initial
    lab.browser.post(
        page, {name: value or "" for name, value in shown.items()} | {"incidence_deg": 6}
    )
    right = Spectrum.objects.current().get()
    assert (right.replaces, right.file, right.incidence_deg) == (wrong, wrong.file, 6)
    assert right.value == pytest.approx(ABSOLUTE)
