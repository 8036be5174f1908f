"""Rows that are not offered as ready, because of a number in a name or another quantity."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from spectra.models import Spectrum
from tests.support.batches import send_batch, zipped
from tests.support.rounds import table

WHY = "The number 20 in the file name could be an angle, so Sunconic does not assume the plan's"


def columns(**levels):
    rows = (",".join(map(str, [nm, *levels.values()])) for nm in range(320, 2501, 10))
    return "\n".join([",".join(["nm", *(f"{name} (%)" for name in levels)]), *rows]).encode()


@pytest.fixture
def one_choice(rr):
    rr.campaign.conditions.exclude(incidence_deg=10).delete()


def test_a_zip_from_macos_keeps_its_angle(one_choice, lab):
    name = "glass_20°_12.3mrad.csv".encode()
    packed = zipped({"?" * len(name): table(0.9)}).replace(b"?" * len(name), name)
    (row,) = send_batch(lab, {"Archive.zip": packed}).json()["rows"]
    assert (row["file"], row["incidence_deg"]) == (name.decode(), 20)


def test_the_api_holds_back_a_row_with_a_stray_number_until_it_gets_the_angle(one_choice, lab):
    files = {"glass_20_15mrad.csv": table(0.9)}
    (row,) = send_batch(lab, files).json()["rows"]
    assert (row["state"], row["incidence_deg"]) == ("open", None)
    assert row["notes"] == {"incidence_deg": f"{WHY} 10°. Give the incidence angle."}
    assert not Spectrum.objects.exists()
    assert send_batch(lab, files, incidence_deg=10).json()["rows"][0]["state"] == "stored"


def test_the_page_says_why_and_the_plan_fills_in_the_rest_once_it_is_placed(one_choice, preview):
    preview.drop({"glass_20.csv": table(0.9)})
    assert "The number 20 in the file name could be an angle" in preview.page.text
    preview.edit(polarisation="unpolarised")
    assert preview.states == ["open"]
    preview.edit(incidence_deg=20)
    preview.confirm()
    assert list(Spectrum.objects.values_list("incidence_deg", "acceptance_mrad")) == [(20, 15)]


def test_an_answer_that_leaves_the_plan_one_choice_does_not_bypass_the_number(preview):
    preview.drop({"glass_20.csv": table(0.9)})
    preview.edit(quantity="hemispherical")
    assert preview.verdicts["glass_20.csv"].sentences == [f"{WHY} 8°. Give the incidence angle."]


def test_a_list_of_files_can_place_the_number(one_choice, preview):
    preview.drop({"glass_20.csv": table(0.9), "list.csv": b"file,AOI\nglass_20.csv,20\n"})
    assert preview.states == ["ready"]


def test_transmittance_beside_reflectance_is_left_out_but_alone_it_is_taken(lab):
    files = {
        "glass_hemi.csv": columns(Transmittance=3, Reflectance=94),
        "polymer_hemi.csv": columns(Transmittance=92),
    }
    skipped, *others = send_batch(lab, files).json()["rows"]
    assert skipped["state"] == "skipped"
    assert "labelled as transmittance" in skipped["notes"]["use"]
    assert [row["solar_weighted"] for row in others] == pytest.approx([0.94, 0.92])
    assert Spectrum.objects.count() == 2


@pytest.mark.parametrize("heading", ["Absorbance", "Emissivity", "Absorptance"])
def test_another_quantity_is_refused_in_a_batch_and_alone(lab, heading):
    content = columns(**{heading: 5})
    (row,) = send_batch(lab, {"glass_hemi.csv": content}).json()["rows"]
    assert row["state"] == "refused"
    assert "not reflectance" in row["notes"]["file"]
    fields = {"sample": "glass", "quantity": "hemispherical", "incidence_deg": 8}
    file = SimpleUploadedFile("scan.csv", content)
    alone = lab.api.post("/api/v1/campaigns/rr/spectra/", {"file": file, **fields})
    assert (alone.status_code, Spectrum.objects.count()) == (400, 0)
    assert "not reflectance" in alone.text


def test_a_name_is_found_however_its_accents_are_composed(lab):
    decomposed, composed = "Gla\u0308ser_20.csv", "Gl\xe4ser_20.csv"
    listed = f"file,AOI\n{composed},20\n".encode()
    (row,) = send_batch(lab, {decomposed: table(0.9), "list.csv": listed}).json()["rows"]
    assert row["incidence_deg"] == 20
    rows = json.dumps([{"file": decomposed, "incidence_deg": 20}])
    answer = send_batch(lab, {"all.zip": zipped({decomposed: table(0.9)})}, rows=rows).json()
    assert (answer["rows"][0]["file"], answer["rows"][0]["incidence_deg"]) == (composed, 20)
