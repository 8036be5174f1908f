from datetime import timedelta

import numpy as np
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from labs.models import Campaign
from sitekit.jobs.models import Job
from spectra.models import Spectrum, StoredFile
from tests.support.rounds import scattered, table


def test_the_bytes_come_back_as_they_were_sent(lab):
    content = table(0.9).decode().replace("\n", "\r\n").encode("utf-16")
    spectrum = lab.upload(content, name="Łódź 1.csv").json()
    answer = lab.api.get(f"/api/v1/spectra/{spectrum['id']}/file/")
    assert answer.content == content
    assert answer.headers["Content-Disposition"].startswith("attachment;")


def test_sending_the_same_again_is_safe_even_after_closing(rr, lab):
    first = lab.upload(table(0.9))
    rr.close()
    again = lab.upload(table(0.9), incidence_deg="8.0")
    assert (first.status_code, again.status_code) == (201, 200)
    assert again.json()["id"] == first.json()["id"]
    assert "takes no uploads" in lab.upload(table(0.8)).json()["campaign"][0]


def test_a_bad_file_is_named_with_its_line_and_leaves_nothing(lab):
    before = Job.objects.count()
    damaged = table(0.9).replace(b"\n500,90.00000000", b"\n500,9o.0")
    (message,) = lab.upload(damaged, name="damaged.csv").json()["file"]
    assert "damaged.csv, line 12" in message
    assert (Spectrum.objects.count(), StoredFile.objects.count(), Job.objects.count()) == (
        0,
        0,
        before,
    )


@pytest.mark.parametrize(
    ("fields", "blamed"),
    [
        ({"sample": "steel"}, "sample"),
        ({"quantity": "diffuse"}, "quantity"),
        ({"incidence_deg": 90}, "incidence_deg"),
        ({"incidence_deg": "nan"}, "incidence_deg"),
        ({"quantity": "sun_conic"}, "acceptance_mrad"),
        ({"quantity": "sun_conic", "acceptance_mrad": 0.015}, "acceptance_mrad"),
        ({"uncertainty": 0.007}, "coverage_factor"),
        ({"uncertainty": 0.7, "coverage_factor": 2}, "uncertainty"),
        ({"replicate": 0}, "replicate"),
        ({"series": "absent"}, "series"),
        ({"specimen": "absent"}, "specimen"),
    ],
)
def test_a_wrong_field_is_named(lab, fields, blamed):
    answer = lab.upload(table(0.9), **fields)
    assert (answer.status_code, list(answer.json())) == (400, [blamed])
    assert not StoredFile.objects.exists()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (table(0.009).replace(b"%R", b"Abs"), "absorbance"),
        (table(0.9, np.arange(3000, 4000, 20)), "covers nothing"),
    ],
)
def test_what_is_no_solar_reflectance_is_refused(lab, content, cause):
    assert cause in lab.upload(content).json()["file"][0]


def test_a_misspelt_field_or_choice_is_answered_with_the_right_spelling(lab):
    assert "polarisation?" in lab.upload(table(0.95), polarization="s").json()["polarization"][0]
    assert "sun_conic" in lab.upload(table(0.95), quantity="conic").json()["quantity"][0]
    assert lab.upload(table(0.95), operator="AB").status_code == 201


def test_a_transmittance_label_gives_way_to_the_uploaders_word(lab):
    result = lab.result_of(lab.upload(table(0.9).replace(b"%R", b"%T")))
    assert result["solar_weighted"] == pytest.approx(0.9)
    assert "transmittance" in result["warnings"][0]


def test_a_second_file_is_a_replicate_and_says_so(lab):
    lab.upload(table(0.90))
    second = lab.upload(table(0.92)).json()
    assert second["replicate"] == 2
    assert "averaged" in second["warnings"][0]
    assert list(lab.upload(table(0.93), replicate=2).json()) == ["replicate"]


def test_a_spectrum_is_replaced_only_once(lab):
    first = lab.upload(table(0.90)).json()["id"]
    assert lab.upload(table(0.91), replaces=first).json()["replicate"] == 1
    assert list(lab.upload(table(0.92), replaces=first).json()) == ["replaces"]
    assert Spectrum.objects.get(id=first).value[0] == pytest.approx(0.90)


def test_a_withdrawn_spectrum_can_be_sent_again(lab):
    first = lab.upload(table(0.9)).json()["id"]
    lab.browser.post(f"/spectra/{first}/withdraw/", {"reason": "wrong piece"})
    assert Spectrum.objects.get(id=first).withdrawal_reason == "wrong piece"
    assert lab.upload(table(0.9)).status_code == 201


def test_the_deadline_holds_unless_it_is_extended_for_the_lab(rr, lab):
    Campaign.objects.update(deadline=timezone.now() - timedelta(minutes=1))
    lab.lab.participations.update(extended_deadline=timezone.now() + timedelta(days=1))
    assert lab.upload(table(0.9)).status_code == 201
    assert "deadline passed" in rr.labs[1].upload(table(0.9)).json()["campaign"][0]


def test_the_page_takes_percent_and_a_decimal_comma(lab):
    fields = {
        "file": SimpleUploadedFile("scan.csv", table(0.9)),
        "entry": lab.entry.code,
        "sample": "glass",
        "quantity": "sun_conic",
        "incidence_deg": "10",
        "acceptance_mrad": "14,8",
        "polarisation": "unpolarised",
        "uncertainty": "0,5",
        "coverage_factor": "2",
    }
    lab.browser.post("/campaigns/rr/upload/one/", fields)
    spectrum = Spectrum.objects.get()
    assert (spectrum.acceptance_mrad, spectrum.standard_uncertainty) == (14.8, 0.0025)


def test_a_lab_withdraws_through_the_api_and_no_other_lab_can(rr, lab):
    route = f"/api/v1/spectra/{lab.upload(table(0.9)).json()['id']}/withdrawal/"
    assert rr.labs[1].api.post(route, {"reason": "mine"}).status_code == 404
    assert list(lab.api.post(route, {}).json()) == ["reason"]
    for reason in ("wrong piece", "again"):
        assert lab.api.post(route, {"reason": reason}).json()["current"] is False
    assert Spectrum.objects.get().withdrawal_reason == "wrong piece"


def test_the_labs_own_value_stands_beside_ours_and_never_counts(lab):
    result = lab.result_of(lab.upload(table(0.9), own_solar_weighted=0.903))
    assert (result["solar_weighted"], result["own_solar_weighted"]) == pytest.approx((0.9, 0.903))
    page = f"/spectra/{result['id']}/"
    assert "+0.30 %-p from the same spectrum" in lab.browser.get(page).text
    lab.browser.post(f"{page}own-value/", {"own_solar_weighted": "90,00"})
    assert "It agrees." in lab.browser.get(page).text
    assert list(lab.upload(table(0.8), own_solar_weighted=90).json()) == ["own_solar_weighted"]


def test_a_check_is_redone_when_the_other_spectrum_changes(lab):
    s = lab.upload_conic(table(0.91), polarisation="s")
    assert any("no p spectrum" in text for text in lab.result_of(s)["warnings"])
    lab.upload_conic(table(0.89), polarisation="p")
    assert not any("no p spectrum" in text for text in lab.result_of(s)["warnings"])


def test_the_same_file_twice_is_noticed_within_a_lab_only(rr, lab):
    scan = table(scattered(0.9, 10))
    lab.upload(scan, name="first.csv")
    assert rr.labs[1].result_of(rr.labs[1].upload(scan))["warnings"] == []
    (warning,) = lab.result_of(lab.upload(scan, sample="polymer"))["warnings"]
    assert "first.csv (glass: Hemispherical, 8°)" in warning
