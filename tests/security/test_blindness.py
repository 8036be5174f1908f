"""Markers find what is quoted. These find what is betrayed by a count, an order or a header."""

from datetime import timedelta

from django.utils import timezone

from labs.enrolment import (
    add_entry,
    admit,
    dismiss,
    enrol,
    extend_deadline,
    lock_entries,
    set_consent,
)
from labs.invitations import invite_lab
from labs.models import Campaign, Lab, Step
from tests.security.answers import send
from tests.security.table import ROWS
from tests.security.world import World
from tests.support.rounds import run_jobs, table

# A new workbook bears its time, and readiness tells the operator how the queue stands.
VARIES_BY_ITSELF = {"plan-workbook", "ready"}


def all_that_the_lab_gets(world):
    """Line by line, each with its address."""
    rows = [row for row in ROWS if row.method == "GET" and row.route not in VARIES_BY_ITSELF]
    paths = [row.path(world.names) for row in rows if row.admits.get("own lab")]
    return [
        (path, line)
        for path in paths
        for line in send(world.client("own lab", path), "GET", path).text.splitlines()
        if not line.startswith("Expires:")
    ]


def test_while_it_is_open_nothing_that_other_labs_do_changes_a_byte_of_what_a_lab_gets(db):
    world = World("open")
    campaign, rival, by = world.campaign, world.other, world.by
    before = all_that_the_lab_gets(world)

    assert rival.upload(table(0.5)).status_code == 201
    assert rival.upload(table(0.7), sample="polymer", incidence_deg=33).status_code == 201
    add_entry(rival.participation, "Second")
    set_consent(rival.participation, rival.user, shares_spectra=True)
    extend_deadline(rival.participation, by, timezone.now() + timedelta(days=99))
    lock_entries(rival.participation, rival.user)
    dismiss(world.idle.participation, by)
    for name in ("A", "Z"):
        admit(campaign, Lab.objects.create(name=name), by)
    invite_lab(campaign, by, "late@example.org", "Late")
    specimen = campaign.samples.get(code="glass").specimens.create(label="1", held_by=rival.lab)
    specimen.handovers.create(step=Step.SENT_TO, lab=rival.lab, day="2020-01-01")

    assert all_that_the_lab_gets(world) == before, "while their jobs wait"
    run_jobs()
    assert all_that_the_lab_gets(world) == before


def test_a_labs_code_and_colour_are_drawn_anew_for_each_campaign(db):
    lab = Lab.objects.create(name="Always the first")
    campaigns = [Campaign.objects.create(slug=f"c{n}", title="Same") for n in range(40)]
    drawn = [enrol(campaign, lab) for campaign in campaigns]
    assert len({each.code for each in drawn}) > 15  # of 112
    assert len({each.colour for each in drawn}) > 3  # of 6
