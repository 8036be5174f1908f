"""A pilot changes who sees a draft, so the table's column for drafts does not hold for one."""

import pytest

from computations.comparisons.homogeneity import use_for_homogeneity
from tests.security.audiences import NEVER, ROLES
from tests.security.secrets import KNOWN_TO, secrets_in
from tests.security.table import ROWS
from tests.security.walking import Walk
from tests.security.world import SPECIMEN_MEAN, World, report
from tests.support.rounds import run_jobs
from tests.support.snapshots import built_once

AS_IF_OPEN = ("own lab", "coordinator", "competing coordinator")
"""The pilot sees the plan, and a coordinator whose own lab takes part is blind."""
OF_THE_TEST = {"pilot", "specimen's mean"}


@pytest.fixture
@built_once
def piloted(db):
    world = World("draft")
    world.run_pilot()
    run_jobs()
    return world


def learnt_by(world, role):
    """Each secret that some page or route shows, with one address at which it does."""
    walk, learnt = Walk(world), {}
    for row in ROWS:
        if row.method == "GET" and not row.shows_all:
            answer = walk.ask(role, "GET", row.path(world.names))
            learnt |= dict.fromkeys(secrets_in(answer.text), row.address)
    return learnt


@pytest.mark.parametrize(
    "role",
    [
        role
        if role in ("other lab", "competing coordinator")
        else pytest.param(role, marks=pytest.mark.slow)
        for role in ROLES
        if role != "read-only token"
    ],
)
def test_in_a_draft_only_the_pilot_and_an_impartial_coordinator_see_the_test(piloted, role):
    state, learnt = "open" if role in AS_IF_OPEN else "draft", learnt_by(piloted, role)
    assert not {s: at for s, at in learnt.items() if state not in KNOWN_TO[s].get(role, NEVER)}
    if role in ("own lab", "coordinator"):
        assert learnt.keys() >= OF_THE_TEST


def test_in_a_draft_only_they_can_change_the_pilots_data(piloted):
    walk, names = Walk(piloted), piloted.names
    path = f"/api/v1/campaigns/rr/results/{names['pilot_value']}/withdrawal/"
    able = {role for role in ROLES if walk.ask(role, "POST", path, {"reason": "Why"}).changed}
    assert able == {"own lab", "coordinator"}


def test_a_competing_coordinator_stays_blind_after_taking_out_the_pilot(piloted):
    path = f"/campaigns/rr/participants/{piloted.names['participation_id']}/remove/"
    assert piloted.third.browser.post(path, {"reason": "Why"}).status_code == 302
    assert not piloted.third.api.get("/api/v1/campaigns/rr/results/").json()["results"]


def test_a_competing_coordinator_stays_blind_after_ending_the_test(db):
    """The entry that counts keeps its data when it leaves the test."""
    world = World("draft")
    use_for_homogeneity(world.own.entry, world.by)
    report(world.own, [{"value": SPECIMEN_MEAN}])
    world.third.browser.post(f"/campaigns/rr/homogeneity/{world.own.entry.id}/stop/")
    assert not world.third.api.get("/api/v1/campaigns/rr/results/").json()["results"]
