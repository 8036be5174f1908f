import re
import socket
import sqlite3
import stat
import subprocess
from contextlib import closing

import pytest
import requests
from playwright.sync_api import expect

from portal.data_folder import DATABASE_FILE
from publications.reports.models import FileBatch
from tests.support.browser import visit
from tests.support.servers import PROJECT, SUNCONIC, Site

pytestmark = pytest.mark.slow


def test_a_new_site_gets_its_first_coordinator_through_a_link_that_works_once(browser, tmp_path):
    with Site(tmp_path) as site:
        link = site.wait_to_print(r"http\S+/join/\S+")[0]
        with visit(browser, site) as page:
            page.goto(link)
            page.get_by_label("E-mail address").fill("first@example.org")
            for label in ("Password", "Password confirmation"):
                page.get_by_label(label, exact=True).fill("a long enough secret")
            page.get_by_role("button", name="Create the account").click()
            expect(page.get_by_role("heading", name="Campaigns")).to_be_visible()
        assert requests.get(link, timeout=30).status_code == 404
        assert stat.S_IMODE((site.data / "secret-key").stat().st_mode) == 0o600
        assert site.stop() == 0
    assert site.output.endswith("Stopped.\n")


def test_a_restart_keeps_the_demo_and_its_accounts(demo, demo_folder):
    accounts = demo.data / "demo-accounts.json"
    assert accounts.read_text() == (demo_folder / "data" / "demo-accounts.json").read_text()
    assert stat.S_IMODE(accounts.stat().st_mode) == 0o600
    assert demo.accounts["lab_a"]["password"] in demo.output
    assert demo.call("developer", "/api/v1/materials/").json()["count"] == 4


def test_the_demo_has_its_publications_files_by_the_time_it_answers(demo_folder):
    with closing(sqlite3.connect(demo_folder / "data" / DATABASE_FILE)) as stopped_at_once:
        made = stopped_at_once.execute("SELECT DISTINCT batch FROM reports_output").fetchall()
    assert {batch for (batch,) in made} == set(FileBatch.values)


def test_the_site_serves_its_own_files_and_hides_its_insides(demo):
    assert requests.get(f"{demo.url}/healthz", timeout=30).status_code == 200
    assert requests.get(f"{demo.url}/static/js/charts.js", timeout=30).status_code == 200
    assert "URLconf" not in requests.get(f"{demo.url}/nowhere/", timeout=30).text


def test_a_port_in_use_gets_one_plain_message(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        command = [*SUNCONIC, "serve", "--data", tmp_path, "--port", str(taken.getsockname()[1])]
        ended = subprocess.run(command, cwd=PROJECT, capture_output=True, text=True, timeout=120)
    assert ended.returncode == 1
    assert re.fullmatch(r"sunconic: cannot listen on 127.0.0.1, port \d+: .*\n", ended.stderr)
