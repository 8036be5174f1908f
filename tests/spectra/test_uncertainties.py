from django.urls import reverse

from spectra.models import Spectrum
from tests.computations.results.pages import silver
from tests.support.batches import send_batch
from tests.support.rounds import run_jobs, table

QUESTION = "The stated uncertainty, 0.007 %-p at k = 2, is far below the usual 0.7 %-p."
FOLDER = {f"glass_{angle}deg_15mrad.csv": table(0.9 + angle / 1e4) for angle in (10, 30, 60)}


def save_instrument(lab, route, *ids, uncertainty):
    fields = {"name": "Lambda", "uncertainty": uncertainty, "coverage_factor": 2}
    return lab.browser.post(reverse(route, args=[lab.lab.id, *ids]), fields, follow=True).text


def test_the_answer_to_an_upload_questions_it_at_once_and_still_does_when_computed(lab):
    answer = lab.upload(silver(), uncertainty=0.00007, coverage_factor=2)
    assert (answer.status_code, answer.json()["status"]) == (201, "pending")
    (warning,) = answer.json()["warnings"]
    assert warning.startswith(QUESTION)
    assert lab.result_of(answer)["warnings"] == [warning]
    assert lab.browser.get(Spectrum.objects.get().get_absolute_url()).text.count(QUESTION) == 1


def test_it_is_judged_with_its_coverage_factor(lab):
    assert lab.upload(table(0.9), uncertainty=0.0005, coverage_factor=1).json()["warnings"] == []
    large = lab.upload(table(0.8), sample="polymer", uncertainty=0.035, coverage_factor=1)
    assert "7 %-p at k = 2, is far above" in large.json()["warnings"][0]


def test_the_preview_questions_a_figure_once_for_all_its_rows(preview):
    preview.drop(FOLDER)
    assert "stated uncertainty" not in preview.page.text
    preview.edit(uncertainty="0.007", coverage_factor="2")
    assert preview.page.text.count(QUESTION) == 1
    assert "All 3 rows:" in preview.page.text
    assert preview.states == ["ready"] * 3


def test_a_batch_questions_the_instruments_figure_and_stores_the_rows(lab):
    lab.lab.instruments.update(uncertainty=0.00007)
    rows = send_batch(lab, FOLDER).json()["rows"]
    assert [row["state"] for row in rows] == ["stored"] * 3
    assert all(QUESTION in " ".join(row["warnings"]) for row in rows)


def test_a_new_instrument_is_saved_and_questioned(lab):
    assert QUESTION in save_instrument(lab, "add-instrument", uncertainty="0.007")
    assert lab.lab.instruments.count() == 2


def test_the_doubt_follows_the_instrument_to_its_spectra_and_goes_when_it_is_corrected(lab):
    def warnings():
        run_jobs()
        current = Spectrum.objects.current().get()
        return " ".join(lab.api.get(f"/api/v1/spectra/{current.id}/").json()["warnings"])

    lab.upload(silver())
    instrument = lab.entry.instrument_id
    assert QUESTION in save_instrument(lab, "instrument", instrument, uncertainty="0.007")
    assert QUESTION in warnings()
    assert "stated uncert" not in save_instrument(lab, "instrument", instrument, uncertainty="0.7")
    assert warnings() == ""
