"""What each release stored must open, whole, in this one. `keep.py` makes these sites."""

import json
import re
from pathlib import Path

import pytest
from django.contrib.auth import authenticate
from django.core.management import call_command
from django.db import connection

from labs.models import User
from portal.operations.backups import restore
from portal.operations.verification import verify
from sitekit.jobs.models import Job
from tests.stored_sites.simulated_site import answer_to
from tests.support.fields import forget
from tests.support.pages import reachable_pages
from tests.support.rounds import assert_scores_follow_from_their_terms, run_jobs

HERE = Path(__file__).parent
RELEASES = ["0.1.0"]


def differences(then, now, place):
    """A later release may add keys and warnings to an answer, and word its sentences otherwise.

    A fit gets a new id whenever it is computed again, as after an upload or an upgrade. A spectrum
    may lose a warning that cannot move its result.
    """
    if re.search(r" fits \d+ id$", place):
        return
    if isinstance(then, dict) and isinstance(now, dict):
        for key in then:
            yield from differences(then[key], now.get(key, "missing"), f"{place} {key}")
    elif place.endswith(" warnings") and (len(now) > len(then) or "/spectra/" in place):
        return
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now, strict=True)):
            yield from differences(*pair, f"{place} {index}")
    elif isinstance(then, float):
        if now != pytest.approx(then, rel=1e-6, abs=1e-8):
            yield f"{place}: was {then}, is {now}"
    elif now != then and not (isinstance(then, str) and then.endswith(".")):
        yield f"{place}: was {then}, is {now}"


def rows_in(table):
    with connection.cursor() as cursor:
        return cursor.execute(f'SELECT count(*) FROM "{table}"').fetchone()[0]


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("release", RELEASES)
def test_a_stored_site_is_migrated_and_read_whole(release, settings, client):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    forget()
    stored = restore(HERE / f"{release}.zip")
    assert [table.name for table in stored.tables if rows_in(table.name) < table.rows] == []

    call_command("upgrade", verbosity=0)
    run_jobs()
    assert not Job.objects.failed().exists()
    assert [fault for check in verify() for fault in check.faults] == []

    for token, path, then in json.loads((HERE / f"{release}.json").read_text()):
        assert list(differences(then, answer_to(token, path), path)) == []

    for token, path, _ in json.loads((HERE / f"{release}.json").read_text()):
        if "/comparison/" in path:
            assert_scores_follow_from_their_terms(answer_to(token, path)["cells"])

    member = authenticate(username="alpha@example.org", password="correct horse")
    for user in (member, User.objects.get(is_coordinator=True)):
        client.force_login(user)
        pages = reachable_pages(client)
        assert {"spectrum", "cell", "publication", "material"} <= set(pages)
        assert {
            name: page.status_code for name, page in pages.items() if page.status_code > 399
        } == {}
