"""A coordinator at the upload table and the route for batches, on a lab's behalf."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from labs.enrolment import add_entry
from labs.models import State
from spectra.models import DraftFile, Spectrum
from tests.spectra.test_relative import register
from tests.support.batches import PAGE, Preview, send_batch
from tests.support.rounds import table

FILES = {"glass_hemi.csv": table(0.95), "polymer_hemi.csv": table(0.93)}


class PreviewOfEntry(Preview):
    def __init__(self, person, entry):
        self.browser, self.query = person.browser, f"?entry={entry.code}"

    def post(self, route, **fields):
        url = f"{PAGE}{route}/{self.query}"
        return self.browser.post(url, fields, headers={"Accept": "text/plain"})

    @property
    def page(self):
        return self.browser.get(PAGE + self.query)


def send_for(lab, person, **fields):
    files = [SimpleUploadedFile(name, content) for name, content in FILES.items()]
    return person.api.post("/api/v1/campaigns/rr/batches/", {"files": files, "lab": lab, **fields})


def trail(participation):
    events = participation.campaign.events.filter(participation=participation)
    return [event.text for event in events if "coordinator" in event.text]


@pytest.mark.parametrize("way", ["", "mirrors/", "values/"])
def test_a_coordinator_is_asked_which_lab_and_then_sees_its_name(rr, way):
    beta, browser = rr.labs[1], rr.coordinator.browser
    asked = browser.get(f"{PAGE}{way}?sample=glass").text
    assert "Which lab are the data from?" in asked
    assert f'href="?sample=glass&amp;entry={beta.entry.code}"' in asked
    page = browser.get(f"{PAGE}{way}?entry={beta.entry.code}").text
    assert "for <strong>Lab beta</strong>" in page
    assert "Change the lab" in page


def test_files_that_name_no_lab_go_to_none_even_if_there_is_only_one(rr):
    rr.labs[1].entry.delete()
    rr.labs[1].participation.delete()
    assert Preview(rr.coordinator).drop(FILES).status_code == 400
    refused = send_batch(rr.coordinator, FILES)
    assert (refused.status_code, list(refused.json())) == (400, ["lab"])
    assert not DraftFile.objects.exists()
    assert not Spectrum.objects.exists()


def test_a_member_learns_of_no_other_lab(lab):
    assert "Change the lab" not in lab.browser.get(PAGE).text
    assert "Lab beta" not in lab.browser.get(f"{PAGE}?entry=").text


def test_a_blind_coordinator_works_for_their_own_lab_alone(rr, lab):
    lab.lab.members.add(rr.coordinator.user)
    browser = rr.coordinator.browser
    assert browser.get(PAGE).context["entry"] == lab.entry
    assert "Lab beta" not in browser.get(f"{PAGE}?entry=").text
    assert PreviewOfEntry(rr.coordinator, rr.labs[1].entry).drop(FILES).status_code == 404
    assert send_for("Lab beta", rr.coordinator).status_code == 403


def test_the_lab_and_the_coordinator_each_confirm_only_their_own_rows(rr, lab, preview):
    acting = PreviewOfEntry(rr.coordinator, lab.entry)
    preview.drop({"glass_hemi.csv": table(0.94)})
    acting.drop(FILES)
    assert (len(preview.verdicts), len(acting.verdicts)) == (1, 2)
    acting.post("confirm", rows=preview.page.context["ready"])
    assert not Spectrum.objects.exists()

    acting.confirm()
    acting.post("discard")
    assert preview.states == ["exists"]
    assert trail(lab.participation) == [
        f"For the lab, a coordinator uploaded 2 spectra of glass and polymer to entry {lab.entry}."
    ]


def test_the_api_writes_one_line_for_a_batch_that_stores_something(rr, lab):
    beta = rr.labs[1]
    for fields in ({"dry_run": True}, {}, {}):
        send_for("lab BETA", rr.coordinator, **fields)
    send_batch(lab, FILES)
    assert beta.entry.spectra.count() == 2
    assert (len(trail(beta.participation)), trail(lab.participation)) == (1, [])


def test_a_lab_that_takes_no_data_is_offered_only_for_its_lists(rr, lab):
    rr.campaign.participations.filter(lab=lab.lab).update(locked_at=timezone.now())
    asked = rr.coordinator.browser.get(PAGE)
    assert asked.context["entries"] == [rr.labs[1].entry]
    assert "Lab alpha (locked)" in asked.text
    assert len(rr.coordinator.browser.get(f"{PAGE}mirrors/").context["entries"]) == 2


def test_a_row_neither_names_nor_uses_a_mirror_that_is_no_longer_offered(rr, lab):
    mirror = register(lab, name="Heirloom").json()["id"]
    lab.lab.reference_mirrors.update(registered_in=None)
    lab.lab.members.clear()
    acting = PreviewOfEntry(rr.coordinator, lab.entry)
    acting.drop(FILES)
    acting.edit(reference=mirror)
    ready = acting.page.context["ready"]
    assert "Reference mirror: Heirloom" in acting.page.text

    lab.lab.members.add(lab.user)  # from now on its mirrors are its own affair
    acting.edit(incidence_deg=9)
    acting.post("confirm", rows=ready)
    assert "Heirloom" not in acting.page.text
    assert (acting.states, Spectrum.objects.count()) == (["open", "open"], 0)
    acting.edit(reference="none")
    assert acting.states == ["ready", "ready"]


def test_in_a_draft_only_the_pilots_test_of_homogeneity_takes_data(rr, lab, preview):
    pilot = add_entry(lab.participation, "Homogeneity")
    pilot.tests_homogeneity, rr.campaign.state = True, State.DRAFT
    pilot.save()
    rr.campaign.save()
    assert PreviewOfEntry(lab, lab.entry).drop(FILES).status_code == 400
    other = PreviewOfEntry(rr.coordinator, rr.labs[1].entry)
    assert "takes no uploads" in other.drop(FILES).text
    assert rr.coordinator.browser.get(PAGE).context["entries"] == [pilot]
    preview.drop(FILES)
    preview.confirm()
    assert {spectrum.entry for spectrum in Spectrum.objects.all()} == {pilot}
