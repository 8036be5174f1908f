"""What the upload table and the dry run say of spectra that will not count in full."""

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from labs.enrolment import add_entry
from spectra.models import DraftRow, Spectrum
from tests.support.batches import send_batch
from tests.support.rounds import table

FEW = table([0.93, 0.94, 0.92], [550, 660, 850])


def sloped(level, start_nm=300, end_nm=2500):
    wavelength_nm = np.arange(start_nm, end_nm + 1, 5.0)
    return table(level - wavelength_nm / 1e5, wavelength_nm)


def summaries(lab, files, **fields):
    rows = send_batch(lab, files, dry_run=True, **fields).json()["rows"]
    for row in rows:
        assert {each["text"] for each in row["consequences"]} <= set(row["warnings"])
    return [[each["summary"] for each in row["consequences"]] for row in rows]


@pytest.mark.parametrize(
    ("name", "content", "summary", "words"),
    [
        ("glass_hemi.csv", sloped(0.95, 335), "Counts once completed", "another lab"),
        ("glass_hemi.csv", sloped(0.95, 400, 1100), "Will not count", "more than the 2 %"),
        ("glass_45deg_15mrad.csv", sloped(0.9), "Off the plan", "match no condition"),
        ("glass_30deg.csv", FEW, "Needs a model", "scatter model"),
        ("glass_hemi.csv", FEW, "Will not count", "Measure a whole spectrum"),
        ("glass_30deg_s.csv", sloped(0.9), "Needs both s and p", "has no p spectrum"),
    ],
    ids=["late", "short", "off", "few", "few hemispherical", "s alone"],
)
def test_a_row_with_a_consequence_is_never_just_ready(lab, preview, name, content, summary, words):
    assert summaries(lab, {name: content}) == [[summary]]
    preview.drop({name: content})
    page = preview.page.text
    assert f"{summary}: 1" in page
    assert words in page
    assert "Ready" not in page


def test_a_whole_spectrum_has_none_unless_its_entry_has(lab):
    files = {"glass_hemi.csv": sloped(0.95)}
    assert summaries(lab, files) == [[]]
    second = add_entry(lab.participation, "Second")
    assert summaries(lab, files, entry=second.code) == [["Entry does not count", "No uncertainty"]]


def test_a_few_wavelengths_count_through_a_model_or_at_planned_wavelengths(rr, lab):
    few = {"glass_30deg.csv": FEW}
    lab.entry.model = "tis_e"
    lab.entry.save()
    assert summaries(lab, few) == [["Needs a hemispherical spectrum"]]
    assert summaries(lab, few | {"glass_hemi.csv": sloped(0.96)}) == [[], []]
    cone = {"quantity": "specular", "incidence_deg": 15, "acceptance_mrad": 12.5}
    rr.campaign.conditions.create(**cone, wavelength_nm=660)
    assert summaries(lab, {"polymer_specular.csv": FEW}) == [[]]
    elsewhere = table([0.93, 0.92], [550, 850])
    assert summaries(lab, {"polymer_specular.csv": elsewhere}) == [["Will not count"]]


def test_a_spectrum_that_misses_a_planned_band_or_the_solar_range_counts_in_part(rr, lab):
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8, band="uvb")
    files = {
        "glass_hemi.csv": sloped(0.95, 320),
        "polymer_hemi.csv": table(np.linspace(0.05, 0.1, 36), np.arange(280, 316)),
    }
    assert summaries(lab, files) == [["Counts in part"]] * 2
    assert summaries(lab, {"glass_hemi.csv": sloped(0.95, 280)}) == [[]]


def test_a_partial_replicate_is_left_out_beside_a_whole_one(lab):
    lab.upload(sloped(0.95))
    files = {"glass_hemi_2.csv": sloped(0.9, 335)}
    assert summaries(lab, files) == [["Will not count"]]


@pytest.mark.parametrize("content", [sloped(1.03), table([0.99, 1.004], [550, 660])], ids=len)
def test_the_table_holds_back_values_above_100_percent_and_the_api_warns(lab, preview, content):
    files = {"glass_hemi.csv": content}
    preview.drop(files)
    assert "register its reference mirror" in preview.verdicts["glass_hemi.csv"].notes["reference"]
    preview.post("confirm", rows=[DraftRow.objects.get().id])
    assert not Spectrum.objects.exists()
    (row,) = send_batch(lab, files).json()["rows"]
    assert (row["state"], row["consequences"][0]["summary"]) == ("stored", "Above 100 %")


def test_one_point_above_100_percent_holds_a_row_back_only_if_the_plan_reads_it(rr, preview):
    wavelength_nm = np.arange(300, 2501, 5.0)
    preview.drop({"glass_hemi.csv": table(0.97 + 0.04 * (wavelength_nm == 660), wavelength_nm)})
    assert preview.states == ["ready"]
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8, wavelength_nm=660)
    assert preview.states == ["open"]


def test_a_real_relative_scan_is_ready_only_with_its_mirror(lab, preview, reference_data):
    folder = reference_data / "instruments"
    preview.drop({"glass_hemi.asc": (folder / "perkinelmer_asc/ve010.v2.r1").read_bytes()})
    assert preview.states == ["open"]
    file = SimpleUploadedFile("c.txt", (folder / "enea_reference/ri008.v2.rn").read_bytes())
    fields = {"file": file, "name": "RIF08", "certified_on": "2011-12-13", "incidence_deg": 8}
    mirror = lab.api.post("/api/v1/campaigns/rr/reference-mirrors/", fields).json()
    preview.edit(reference=mirror["id"])
    (near_normal,) = preview.verdicts.values()
    assert near_normal.label == "Ready"
    assert near_normal.row.solar_weighted == pytest.approx(0.9533, abs=0.0001)

    preview.edit(quantity="sun_conic", incidence_deg=60, polarisation="p")
    shown = DraftRow.objects.get()
    assert abs(shown.solar_weighted - 0.9533) > 0.001
    preview.confirm()
    assert Spectrum.objects.get().value == pytest.approx(shown.value)


def test_a_warning_that_many_rows_share_is_said_once(preview):
    preview.drop({f"glass_{a}deg_15mrad.csv": sloped(0.9 + a / 1e4) for a in (20, 40, 45, 50)})
    page = preview.page.text
    assert page.count("match no condition") == 1
    assert page.count('href="#shared-1"') == 4


def test_a_draft_of_the_first_release_still_shows_its_warnings(preview):
    preview.drop({"glass_hemi.csv": sloped(0.95)})
    DraftRow.objects.update(warnings=["The spectrum is noisy."])
    assert "The spectrum is noisy." in preview.page.text
