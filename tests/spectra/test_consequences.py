"""What the upload table and the dry run say of spectra that will not count in full."""

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from labs.enrolment import add_entry
from labs.models import Instrument
from spectra.models import DraftRow, Spectrum
from tests.computations.results.pages import progress_of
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
    preview.drop({f"glass_{a}deg_15mrad.csv": sloped(0.9 + a / 1e4) for a in (20, 30, 40, 45, 50)})
    page = preview.page.text
    assert page.count("match no condition") == 1
    assert page.count('href="#shared-1"') == 4


def test_the_other_beam_at_a_conditions_angles_is_named_as_the_cause(lab):
    files = {"glass_specular_30deg_15mrad.csv": sloped(0.9)}
    (row,) = send_batch(lab, files).json()["rows"]
    (why,) = row["warnings"]
    assert "It is specular, but at these angles the plan asks for sun-conic" in why
    assert why in lab.api.get(f"/api/v1/spectra/{row['id']}/").json()["warnings"]


@pytest.mark.parametrize(
    ("ranges_nm", "summary"),
    [
        ([(300, 2500), (335, 2500)], "Counts once completed"),
        ([(300, 2500), (400, 2500)], "Will not count"),
        ([(355, 2500), (300, 2200)], "Will not count"),  # each alone lacks under 2 %
    ],
)
def test_one_specimens_short_scan_has_its_consequence_for_all(rr, lab, ranges_nm, summary):
    files = {}
    for label, ends in zip("AB", ranges_nm, strict=True):
        rr.campaign.samples.get(code="glass").specimens.create(label=label)
        files[f"glass_hemi_{label}.csv"] = sloped(0.95, *ends)
    assert summaries(lab, files) == [[summary]] * 2
    send_batch(lab, files)
    progress = progress_of(lab)
    cell, warned = progress.cells[0][0], {group.cause for group in progress.warnings.unseen}
    assert ("partial" in warned) == (summary == "Will not count")
    assert cell.result.partial
    assert cell.stage == ("partial" if summary == "Will not count" else "done")


def test_a_gap_is_told_in_one_note_and_a_row_has_one_badge(rr, lab, preview):
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8, band="uv")
    Instrument.objects.update(uncertainty=None, coverage_factor=None)
    preview.drop({f"glass_hemi_{n}.csv": sloped(0.95 + n / 1e4, 335) for n in (1, 2, 3)})
    page = preview.page
    gap, _ = page.context["table"].groups
    assert "of the solar weight" in gap.text
    assert "no value for UV" in gap.text
    assert page.text.count('class="badge warning"') == 3
    assert "See note" not in page.text  # both hold for all rows
    assert "your entry’s instrument</a>" in page.text


def test_a_band_above_100_percent_is_never_just_ready(rr, lab):
    wavelength_nm = np.arange(280, 2501, 5.0)
    files = {"glass_hemi.csv": table(0.94 + 0.08 * (wavelength_nm <= 400), wavelength_nm)}
    assert summaries(lab, files) == [[]]
    rr.campaign.conditions.create(quantity="hemispherical", incidence_deg=8, band="uv")
    assert summaries(lab, files) == [["Above 100 %"]]
    stored = lab.result_of(lab.upload(files["glass_hemi.csv"]))
    assert "outside_limits" in [doubt["cause"] for doubt in stored["doubts"]]


def test_only_a_stored_flat_line_is_to_be_withdrawn(lab):
    (row,) = send_batch(lab, {"glass_hemi.csv": table(0.9)}, dry_run=True).json()["rows"]
    assert "withdraw" not in row["warnings"][0].lower()
    assert "Withdraw" in lab.result_of(lab.upload(table(0.9)))["warnings"][0]


def test_a_draft_of_the_first_release_still_shows_its_warnings(preview):
    preview.drop({"glass_hemi.csv": sloped(0.95)})
    DraftRow.objects.update(warnings=["The spectrum is noisy."])
    assert "The spectrum is noisy." in preview.page.text
