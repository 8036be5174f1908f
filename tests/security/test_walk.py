"""Every route, with every method, as every role, in every state, against `table.py`."""

import pytest
from django.core import mail
from django.urls import reverse

from tests.security.audiences import NEVER, ROLES, STATES
from tests.security.rows import routes
from tests.security.secrets import KNOWN_TO
from tests.security.table import ROWS
from tests.security.walking import Walk
from tests.security.world import World

METHODS = {"GET", "POST", "OPTIONS"}
RARE_METHODS = {"PUT", "PATCH", "DELETE", "TRACE"}
"""A route that took one would take it from those whom it admits, so only they try these."""


def test_the_table_has_a_row_for_every_route():
    listed = {row.route for row in ROWS}
    missing = [name for name in routes() if name not in listed and not name.startswith("admin:")]
    assert not missing, (
        f"Say in tests/security/table.py who may use {', '.join(missing)}, in a row such as "
        f'get("{missing[0]}", CAMPAIGN). A new kind of argument also needs a value in World.names.'
    )


@pytest.mark.parametrize(
    ("state", "roles"),
    [
        ("open", ["other lab", "competing coordinator", "other coordinator", "read-only token"]),
        ("published", ["anonymous", "other lab"]),
    ],
)
def test_those_nearest_to_a_secret_are_kept_from_it(db, state, roles):
    """The part of the whole walk that is quick enough for every run."""
    walk = Walk(World(state))
    for row in ROWS:
        for role in roles:
            walk.try_row(row, role)
    assert not walk.faults, walk.faults


@pytest.mark.slow
@pytest.mark.parametrize("state", STATES)
def test_each_role_can_do_and_learn_what_the_table_says_and_no_more(db, state):
    walk = Walk(World(state))
    for role in ROLES:
        for row in ROWS:
            answer = walk.try_row(row, role)
            if row.method == "GET":
                list(walk.follow_downloads(role, answer))
        for row in {row.route: row for row in ROWS if row.method == "GET"}.values():
            walk.try_row(row, role, "HEAD")
        for row in {row.route: row for row in ROWS}.values():
            listed = [each for each in ROWS if each.route == row.route]
            is_admitted = any(walk.includes(each.admits, role) for each in listed)
            tried = METHODS | RARE_METHODS if is_admitted else METHODS
            for method in tried - {each.method for each in listed}:
                walk.try_other_method(row, role, method)
    sent = [(each.to[0], each.subject, each.body) for each in mail.outbox]
    removed = walk.world.people["removed member"].user.email  # who was a member at the time
    walk.read_mail([each for each in sent if each[0] != removed], "the set-up")
    assert not walk.faults, walk.faults

    # Or a marker that never reaches a page would pass for one that is well kept.
    known = {name for name, who in KNOWN_TO.items() if any(walk.includes(who, r) for r in ROLES)}
    shown_only_while_open = set() if state == "open" else {"draft", "acting draft"}
    assert known - shown_only_while_open <= walk.seen


def test_no_page_of_the_admin_site_opens_to_a_coordinator(rr):
    arguments = {"app_label": "labs", "content_type_id": 1, "url": "x/"}
    named = [name for name in routes() if name.startswith("admin:") and "<" not in name]
    assert len(named) > 50
    for name in named:
        filled = {each: arguments.get(each, rr.labs[0].user.id) for each in routes()[name]}
        path = reverse(name, kwargs=filled)
        answer = rr.coordinator.browser.post(path, follow=True)
        assert answer.status_code == 404, path


def test_no_write_is_taken_from_a_session_without_its_csrf_token(db):
    world = World("draft")
    for row in ROWS:
        if row.method != "GET":
            admitted = (role for role in ROLES[1:] if row.admits.get(role, NEVER))
            browser = world.people[next(admitted, "coordinator")].browser
            browser.handler.enforce_csrf_checks = True
            refused = browser.generic(row.method, row.path(world.names))
            assert refused.status_code == 403, row.route
