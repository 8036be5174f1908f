from django.core.files.uploadedfile import SimpleUploadedFile

from tests.publications.reports.conftest import fetch, text_of
from tests.support.rounds import table

SUMMARY = "agree to 0.3 %-p, is met on 1 instrument, and not met on 1 instrument."


def test_readings_off_the_plan_test_the_mirror_and_stay_private(rr, client):
    alpha, beta = rr.labs
    rows = ["sample,quantity,incidence_deg,acceptance_mrad,wavelength_nm,value"]
    rows += [
        f"glass,specular,15,{mrad},660,{value}" for mrad, value in [(7.5, 94.9), (23, 95.1)] * 3
    ]
    sent = SimpleUploadedFile("spots.csv", "\n".join(rows).encode())
    assert alpha.api.post("/api/v1/campaigns/rr/results/", {"file": sent}).status_code == 201
    for lab in rr.labs:
        lab.upload(table(0.95))
    beta.upload_conic(table(0.93), acceptance_mrad=7.5)
    beta.upload_conic(table(0.94), acceptance_mrad=25.5)
    rr.publish()

    own = "Met. At 660 nm and 15°, the readings at 7.5 and 23 mrad differ by up to 0.20 %-p, at 3"
    assert own in alpha.browser.get(f"/entries/{alpha.entry.id}/fits/glass/").text
    seen = alpha.browser.get("/campaigns/rr/comparison/samples/glass/").text
    assert SUMMARY in seen
    assert own in seen
    assert "25.5 mrad" not in seen
    assert rr.comparison(beta).json()["specularity"][0]["summary"].endswith(SUMMARY)
    assert SUMMARY in client.get("/materials/rr-glass/").text
    assert "is met on 1 instrument" in text_of(fetch(client, "report.pdf"))
