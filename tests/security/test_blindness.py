"""Markers find what is quoted. These find what is betrayed by a count, an order or a header."""

from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from computations.comparisons.homogeneity import name_pilot
from labs.enrolment import (
    add_entry,
    add_lab,
    admit,
    dismiss,
    enrol,
    extend_deadline,
    lock_entries,
    set_consent,
)
from labs.invitations import invite_lab
from labs.models import Campaign, Lab, Step
from labs.taking_out import bring_back, take_out
from spectra.seen_marks import set_seen
from sunconic.checks import Cause
from tests.security.answers import send
from tests.security.table import ROWS
from tests.security.world import World, report
from tests.support.rounds import run_jobs, table

# A new workbook bears its time, and readiness tells the operator how the queue stands.
VARIES_BY_ITSELF = {"plan-workbook", "ready"}
TAKE_A_LAB = {"api-spectra", "api-batches", "api-reference-mirrors", "api-results"}


def all_that_the_lab_gets(world):
    """Line by line, each with its address."""
    rows = [row for row in ROWS if row.method == "GET" and row.route not in VARIES_BY_ITSELF]
    paths = [row.path(world.names) for row in rows if row.admits.get("own lab")]
    return [
        (path, line)
        for path in paths
        for line in send(world.client("own lab", path), "GET", path).text.splitlines()
        if not line.startswith("Expires:") and 'name="as_of"' not in line  # both bear the time
    ]


def test_while_it_is_open_nothing_that_other_labs_do_changes_a_byte_of_what_a_lab_gets(db):
    world = World("open")
    campaign, rival, by = world.campaign, world.other, world.by
    pilot = name_pilot(rival.participation, by)  # all labs are told that there is a further test
    run_jobs()
    before = all_that_the_lab_gets(world)

    assert rival.upload(table(0.5)).status_code == 201
    assert rival.upload(table(0.7), sample="polymer", incidence_deg=33).status_code == 201
    report(rival, [{"sample": "polymer", "value": 0.7}])
    report(world.people["coordinator"], [{"value": 0.6}], lab=rival.lab.name)
    readings = [{"specimen": label, "value": v} for label in ("G2", "G3") for v in (0.8, 0.81)]
    report(rival, readings, entry=pilot.code)
    set_seen(rival.entry, by, Cause.FLAT, {rival.entry.spectra.first().id}, seen=True)
    add_entry(rival.participation, "Second")
    set_consent(rival.participation, rival.user, shares_spectra=True)
    extend_deadline(rival.participation, by, timezone.now() + timedelta(days=99))
    lock_entries(rival.participation, rival.user)
    dismiss(world.idle.participation, by)
    bring_back(world.out.participation, by)
    take_out(world.third.participation, by, "A reason")
    add_lab(campaign, by, "By post")
    for name in ("A", "Z"):
        admit(campaign, Lab.objects.create(name=name), by)
    invite_lab(campaign, by, "late@example.org", "Late")
    specimen = campaign.samples.get(code="glass").specimens.create(label="1", held_by=rival.lab)
    specimen.handovers.create(step=Step.SENT_TO, lab=rival.lab, day="2020-01-01")

    assert all_that_the_lab_gets(world) == before, "while their jobs wait"
    run_jobs()
    assert all_that_the_lab_gets(world) == before


@pytest.mark.parametrize("role", ["own lab", "competing coordinator"])
def test_naming_a_rival_is_answered_like_naming_a_lab_that_does_not_exist(db, role):
    world = World("open")

    def answers(lab):
        for row in ROWS:
            if row.method == "POST" and row.route in TAKE_A_LAB:
                path, form = row.path(world.names), row.form(world.names) | {"lab": lab}
                yield send(world.client(role, path), "POST", path, form | {"entry": ""})
        content = f"lab,sample,quantity,incidence_deg,value\n{lab},glass,hemispherical,8,0.9"
        for path in ("/api/v1/campaigns/rr/results/", "/campaigns/rr/upload/table/"):
            form = {"file": SimpleUploadedFile("new.csv", content.encode())}
            yield send(world.client(role, path), "POST", path, form)

    def gist(lab):
        return [(each.status, each.changed, each.body.replace(lab, "")) for each in answers(lab)]

    assert gist(world.other.lab.name) == gist("Lab nowhere")


def test_a_labs_code_and_colour_are_drawn_anew_for_each_campaign(db):
    lab = Lab.objects.create(name="Always the first")
    campaigns = [Campaign.objects.create(slug=f"c{n}", title="Same") for n in range(40)]
    drawn = [enrol(campaign, lab) for campaign in campaigns]
    assert len({each.code for each in drawn}) > 15  # of 112
    assert len({each.colour for each in drawn}) > 3  # of 6
