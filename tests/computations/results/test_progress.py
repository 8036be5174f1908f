from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.support.rounds import run_jobs, scattered, table

PAGE = "/campaigns/rr/progress/"


def glass_cells(person, query=""):
    (grid,) = person.browser.get(PAGE + query).context["grids"]
    return [row[0] for row in grid["rows"]]


def remind(person, lab):
    return person.browser.post(f"{PAGE}{lab.participation.id}/remind/", follow=True)


def test_each_cell_has_its_stage_its_reason_and_a_way_on(rr):
    lab = rr.labs[0]
    sphere = lab.upload(table(0.95)).json()["id"]
    assert glass_cells(lab)[0][0].stage == "computing"
    for level in (0.9495, 0.9498):
        lab.upload_conic(table(level), polarisation="s")
    run_jobs()
    cells, links = zip(*glass_cells(lab), strict=True)
    assert [cell.stage for cell in cells] == ["done", "look", "missing", "missing"]
    assert "has its s but not its p" in cells[1].reason
    assert cells[2].reason == ""
    assert links[0] == f"/spectra/{sphere}/"
    assert len(lab.browser.get(links[1]).context["summaries"]) == 2
    assert lab.browser.get(links[2]).context["form"]["incidence_deg"].value() == "30"


def test_a_few_wavelengths_without_a_model_lead_to_choosing_one(rr):
    lab = rr.labs[0]
    lab.upload(table(0.95))
    assert "Choose a model" not in lab.browser.get(PAGE).text
    lab.upload_conic(b"550 93.2\n660 94.1\n850 92.7\n")
    run_jobs()
    assert "Choose a model" in lab.browser.get(PAGE).text


def test_what_a_model_fills_in_is_marked_as_modelled(rr):
    lab = rr.labs[0]
    lab.participation.entries.update(model="tis_e")
    lab.upload(table(0.95))
    lab.upload_conic(table(scattered(0.95, 8)))
    run_jobs()
    assert [cell.stage for cell, _ in glass_cells(lab)] == ["done", "done", "modelled", "modelled"]


def test_a_lab_sees_only_its_own_grid_and_the_coordinator_any(rr):
    alpha, beta = rr.labs
    alpha.result_of(alpha.upload(table(0.9321)))
    query = f"?entry={alpha.entry.code}"
    assert "93.21" in rr.coordinator.browser.get(PAGE + query).text
    seen = beta.browser.get(PAGE + query).text
    assert "93.21" not in seen
    assert "Lab alpha" not in seen
    assert remind(beta, alpha).status_code == 404


def test_a_blind_coordinator_sees_what_came_in_but_no_value_warning_or_code(rr):
    alpha, beta = rr.labs
    beta.lab.members.add(rr.coordinator.user)
    alpha.result_of(alpha.upload(table(1.0321)))
    page = rr.coordinator.browser.get(f"{PAGE}?entry={alpha.entry.code}").text
    assert "1 of 8" in page
    for secret in ("103.21", "needs a look", "relative", f'entry={alpha.entry.code}"'):
        assert secret not in page


def test_a_reminder_lists_what_is_missing(rr, settings, mailoutbox):
    lab = rr.labs[0]
    lab.result_of(lab.upload(table(0.95)))
    missing = "glass:\n- Sun-conic, 10°, 15 mrad\n"
    settings.SENDS_MAIL = False
    assert missing in remind(rr.coordinator, lab).text
    settings.SENDS_MAIL = True
    remind(rr.coordinator, lab)
    run_jobs()
    (mail,) = mailoutbox
    assert mail.to == [lab.user.email]
    assert missing in mail.body
    assert "polymer:\n- Hemispherical, 8°" in mail.body


def test_the_grid_needs_no_more_queries_for_more_labs(rr):
    counts = []
    for names in ((), ("gamma", "delta")):
        rr.add_labs(*names)
        for lab in rr.labs:
            lab.upload(table(0.9), sample="polymer" if names else "glass")
        run_jobs()
        with CaptureQueriesContext(connection) as queries:
            rr.coordinator.browser.get(PAGE)
        counts.append(len(queries))
    assert counts[0] == counts[1]
