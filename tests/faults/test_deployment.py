"""What `deploy/` runs, with nothing changed but its addresses."""

import http.client
import json
import re
import time

import pytest
import requests

from tests.support.deployment import SECRET_KEY, Deployment
from tests.support.servers import eventually

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def site(postgres, tmp_path_factory):
    folder, database = tmp_path_factory.mktemp("deployed"), postgres.new_database("deployed")
    with Deployment(folder, database, SUNCONIC_LIMIT_ACCOUNT_FAILURES="4") as site:
        site.up()
        yield site


def submit(site, page, headers=None, **fields):
    """Fills in a form from a new browser."""
    options = {"verify": site.certificate, "timeout": 60, "allow_redirects": False}
    with requests.Session() as browser:
        fields["csrfmiddlewaretoken"] = browser.get(page, **options).cookies["csrftoken"]
        return browser.post(
            page, fields, headers={"Origin": site.url, **(headers or {})}, **options
        )


def test_the_first_coordinator_joins_over_tls_and_the_link_is_in_no_log(site):
    link = site.run("sunconic", "manage", "invite_coordinator", "first@example.org").strip()
    password = "a long enough secret"
    joined = submit(site, link, email="first@example.org", password1=password, password2=password)
    assert joined.status_code == 302
    assert [cookie.secure for cookie in joined.cookies] == [True, True]
    assert "max-age=31536000" in joined.headers["Strict-Transport-Security"]

    eventually(lambda: "/join/[secret]/" in site.processes["web"].output)
    site.kill("web")
    assert requests.get(link, verify=site.certificate, timeout=60).status_code == 502
    logs = "".join(process.output for process in site.processes.values())
    site.start("web")
    site.wait_until_ready()
    assert '"status":502' in logs
    assert not any(secret in logs for secret in (link.split("/")[-2], password, SECRET_KEY))


def test_guesses_are_counted_across_processes_and_a_forged_address_is_ignored(site):
    def guess(number):
        forged = {"X-Forwarded-For": f"192.0.2.{number}"}
        return submit(site, f"{site.url}/sign-in/", forged, username="a@example.org", password="x")

    if (left_s := -time.time() % 300) < 30:  # the counts start anew with each window of the clock
        time.sleep(left_s)
    assert [guess(number).status_code for number in range(6)] == [200] * 4 + [429] * 2


def test_gunicorn_refuses_a_huge_or_unmeasured_body_without_waiting_for_it(site):
    for header, status in [
        (("Content-Length", 10**10), 413),
        (("Transfer-Encoding", "chunked"), 411),
    ]:
        connection = http.client.HTTPConnection("localhost", site.web_port, timeout=10)
        connection.putrequest("POST", "/api/v1/campaigns/rr/spectra/")
        connection.putheader("X-Forwarded-Proto", "https")
        connection.putheader(*header)
        connection.endheaders()
        answer = connection.getresponse()
        assert (answer.status, list(json.load(answer))) == (status, ["detail"])
        connection.close()


def test_housekeeping_runs_every_log_line_is_json_and_nothing_is_written_to_disk(site):
    done = "SELECT 1 FROM jobs_job WHERE kind = 'discard-expired' AND status = 'done'"
    eventually(lambda: site.query(done))
    static = requests.get(f"{site.url}/static/css/base.css", verify=site.certificate, timeout=60)
    assert static.ok
    for service in ("web", "worker-quick", "worker-heavy", "beat"):
        for line in site.processes[service].output.splitlines():
            assert re.match(r'\{"time": ', line), f"{service}: {line}"
    assert list(site.empty_folder.iterdir()) == []
