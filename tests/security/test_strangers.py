"""What somebody without an account can make the site do, and keep."""

import threading

import pytest
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from drf_spectacular.generators import SchemaGenerator

from computations.plants import limits
from labs.models import Mail
from portal.operations.models import Tally
from portal.operations.request_checks import checked_application
from sitekit.jobs.models import Job
from tests.security.table import CURVE
from tests.support.rounds import run_jobs, table

MODIFIER = "/api/v1/modifier/"


def test_no_visit_leaves_a_session_behind(db, client):
    for path in ("/", "/sign-in/", "/materials/", "/field-reflectance/", "/reset/a/b/", "/sites/"):
        client.get(path)
    client.post("/sign-in/", {"username": "nobody@example.org", "password": "wrong"})
    assert client.post("/reset/", {"email": "nobody@example.org"}).status_code == 302
    assert not Session.objects.exists()


def test_an_address_can_add_only_so_many_tallies(db, client, settings, monkeypatch):
    monkeypatch.setattr("portal.operations.limits.counters.Limit._end", lambda _: 2**31 - 1)
    settings.RATE_LIMITS = {**settings.RATE_LIMITS, "account_failures": 9, "address_failures": 5}
    for number in range(20):
        client.post("/sign-in/", {"username": f"{number}@example.org", "password": "wrong"})
    assert Tally.objects.count() == 5 + 1  # the accounts that it tried, and the address


def test_asking_again_and_again_for_a_reset_sends_one_mail(rr, client):
    for number in range(5):
        for email in ("alpha@example.org", "ALPHA@example.org", "nobody@example.org"):
            client.post("/reset/", {"email": email}, REMOTE_ADDR=f"127.0.0.{number + 1}")
    assert [each.recipient for each in Mail.objects.all()] == ["alpha@example.org"]


def test_asking_again_and_again_for_a_publications_files_starts_no_more_work(rr, client):
    rr.labs[0].upload(table(0.9))
    rr.publish()

    def ask():
        jobs = list(Job.objects.order_by("id").values())
        for _ in range(3):
            assert client.get("/api/v1/campaigns/rr/publications/").status_code == 200
            assert client.get("/publications/rr/1/").status_code == 200
        assert list(Job.objects.order_by("id").values()) == jobs

    ask()
    run_jobs()
    ask()


def test_the_schema_is_made_once(client, monkeypatch):
    first = client.get("/api/schema/").content
    monkeypatch.setattr(SchemaGenerator, "get_schema", None)
    assert client.get("/api/schema/?version=2&lang=de").content == first


def test_the_modifiers_files_wait_their_turn_like_any_others(db, client, monkeypatch):
    """A small workbook can unpack to much, and is read in a process of its own."""
    monkeypatch.setattr(limits, "working_threads", threading.BoundedSemaphore(0))
    form = {"max_incidence_deg": 70}
    assert client.post(MODIFIER, {"file": SimpleUploadedFile("a", CURVE)}).status_code == 429
    assert (
        "busy" in client.post("/modifier/", {**form, "file": SimpleUploadedFile("a", CURVE)}).text
    )
    assert "busy" not in client.post("/modifier/", {**form, "table": CURVE.decode()}).text


@pytest.mark.parametrize(
    ("kind", "body"),
    [
        ("application/json", b"[" * 100_000),
        ("application/json", b'{"max_incidence_deg": ' + b"9" * 400 + b"}"),
        ("application/json", b'{"max_incidence_deg": ' + b"9" * 5000 + b"}"),
        ("application/json", b'{"points": [{"\\ud800": 1}], "file": "\\ud800"}'),
        ("multipart/form-data; boundary=b", b"--b\r\nContent-Disposition: a; b*=x''%ff\r\n\r\n"),
    ],
    ids=lambda value: repr(value[:40]),
)
def test_an_odd_body_is_refused_without_a_server_error(db, client, kind, body):
    answer = client.generic("POST", f"{MODIFIER}?a=%41", body, CONTENT_TYPE=kind)
    assert answer.status_code == 400


@pytest.mark.parametrize(
    ("charset", "status"),
    [("=UTF8", 200), ("=latin-1", 200), ("=zlib", 415), ("=punycode", 415), ("*=x''%ff", 415)],
)
def test_a_client_cannot_choose_any_codec_for_its_query(transactional_db, rf, charset, status):
    environ, answered = rf.get("/healthz?a=%41").environ, []
    environ["CONTENT_TYPE"] = f"text/plain; charset{charset}"
    checked_application()(environ, lambda line, _: answered.append(int(line[:3])))
    assert answered == [status]


def test_scripts_cannot_read_the_session_and_other_sites_cannot_send_it(rr, client):
    answer = client.post(
        "/sign-in/", {"username": "alpha@example.org", "password": "correct horse"}
    )
    session = answer.cookies["sessionid"]
    assert (session["httponly"], session["samesite"]) == (True, "Lax")


def test_signing_in_leads_to_no_other_site(rr, client):
    typed = {"username": "alpha@example.org", "password": "correct horse"}
    assert client.post("/sign-in/?next=//elsewhere.example/", typed)["Location"] == "/"
