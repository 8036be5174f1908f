import errno
import sqlite3
from unittest import mock

import pytest
from django.db import IntegrityError, OperationalError

from sitekit.jobs.outages import is_outage
from tests.support.rounds import table

SPECTRA = "/api/v1/campaigns/rr/spectra/"


def test_nul_is_refused_wherever_it_comes(rr):
    alpha = rr.labs[0]
    refused = ["Null characters are not allowed."]
    assert alpha.api.get("/api/v1/materials/a%00b/").json() == {"detail": "Not found."}
    assert alpha.browser.get("/join/a%00b/").status_code == 404
    assert alpha.api.get(SPECTRA + "?page=1&sample=a%00").json() == {"sample": refused}
    assert alpha.upload(table(0.9), sample="glass\0").json() == {"sample": refused}
    assert alpha.browser.post("/sign-in/", {"username": "a\0"}).status_code == 400
    assert alpha.api.post(SPECTRA, {"a": "\0"}, "application/json").status_code == 400
    assert alpha.api.get(SPECTRA, HTTP_COOKIE=r'sessionid="abcdefgh\000"').status_code == 400


def test_what_only_looks_like_nul_is_let_through(rr):
    alpha = rr.labs[0]
    assert alpha.api.post(SPECTRA, {"a": r"C:\u0000"}, "application/json").status_code == 415
    assert alpha.upload(table(0.9).decode().encode("utf-16")).status_code == 201


def test_a_body_past_the_limit_is_refused_by_its_stated_length(rr):
    refused = rr.labs[0].api.post(SPECTRA, CONTENT_LENGTH="100000001")
    assert refused.status_code == 413
    assert "100 MB" in refused.json()["detail"]


def test_a_damaged_or_crowded_request_gets_json_on_the_api(rr):
    api = rr.labs[0].api
    damaged = api.post(SPECTRA, "x", content_type="multipart/form-data; boundary=")
    crowded = api.get(SPECTRA + "?" + "a=1&" * 20_000)
    assert (damaged.status_code, crowded.status_code) == (400, 400)
    assert "damaged" in damaged.json()["detail"]
    assert "too many" in crowded.json()["detail"]


@pytest.mark.parametrize(
    ("error", "status"),
    [
        (OperationalError("lost"), 503),
        (OSError(errno.ENOSPC, "full"), 503),
        (TypeError("bug"), 500),
    ],
)
def test_an_outage_is_503_and_a_bug_is_500_even_before_any_view(rr, error, status):
    alpha = rr.labs[0]
    alpha.api.raise_request_exception = alpha.browser.raise_request_exception = False
    with mock.patch("django.db.backends.utils.CursorWrapper.execute", side_effect=error):
        route, page = alpha.api.get(SPECTRA), alpha.browser.get("/campaigns/rr/")
    assert (route.status_code, page.status_code) == (status, status)
    assert route.has_header("Retry-After") == (status == 503)
    assert "bug" not in route.json()["detail"]
    assert "<h1>" in page.text


def test_a_wrong_query_is_no_outage_although_sqlite_calls_it_operational():
    with pytest.raises(sqlite3.OperationalError) as raised:
        sqlite3.connect(":memory:").execute("SELECT nothing_at_all")
    wrapped = OperationalError()
    wrapped.__cause__ = raised.value
    assert not is_outage(wrapped)
    assert not is_outage(IntegrityError())
