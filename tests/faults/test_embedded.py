"""`sunconic serve` is killed, runs out of disk, and moves to PostgreSQL."""

import json
import resource
import signal
import sqlite3
from contextlib import closing
from zipfile import ZipFile

import pytest

from tests.faults.conftest import HASTE
from tests.faults.lab import Lab
from tests.support.servers import SUNCONIC, Process, Site, spare_port

pytestmark = pytest.mark.slow


class Embedded:
    def __init__(self, folder):
        self.folder, self.port = folder, spare_port()
        self.start()
        seed = [SUNCONIC[0], "-m", "tests.faults.seed"]
        token = self.run(*seed, SUNCONIC_DATA=self.site.data, **HASTE)[1].splitlines()[-1]
        self.lab = Lab(self.site.url, json.loads(token), self.query)

    def start(self):
        self.site = Site(self.folder, "--port", self.port, **HASTE)

    def run(self, *command, **variables):
        with Process(command, self.folder / "command.log", **variables) as running:
            return running.process.wait(180), running.output

    def query(self, sql):
        with closing(sqlite3.connect(self.site.data / "sunconic.db", timeout=20)) as database:
            return database.execute(sql).fetchall()


@pytest.fixture(scope="module")
def embedded(tmp_path_factory):
    embedded = Embedded(tmp_path_factory.mktemp("embedded"))
    yield embedded
    embedded.site.stop()


def test_a_killed_server_loses_nothing(embedded):
    with embedded.lab.streaming():
        for _ in range(2):
            embedded.lab.let_pass(3)
            embedded.site.stop(signal.SIGKILL)
            embedded.start()


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_a_full_disk_gives_503_and_the_server_recovers_by_itself(embedded):
    lab, pid = embedded.lab, embedded.site.process.pid
    with lab.streaming():
        usual = resource.prlimit(pid, resource.RLIMIT_FSIZE)
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (1, usual[1]))  # every write now fails
        try:
            refused = lab.upload()
            lab.let_pass(6)
        finally:
            resource.prlimit(pid, resource.RLIMIT_FSIZE, usual)
    assert (refused.status_code, refused.headers["Content-Type"]) == (503, "application/json")
    assert embedded.query("PRAGMA integrity_check") == [("ok",)]


def test_a_second_server_on_the_same_folder_is_refused(embedded):
    code, output = embedded.run(*SUNCONIC, "serve", "--data", embedded.site.data, "--port", 0)
    assert (code, output.partition(" /")[0]) == (1, "sunconic: another Sunconic is using")


def test_a_live_site_moves_to_postgresql_and_back_unchanged(embedded, postgres, tmp_path):
    first, second, third = (tmp_path / f"{n}.zip" for n in range(3))
    on_postgres = {"DATABASE_URL": postgres.new_database("moved"), "SUNCONIC_SECRET_KEY": "test"}

    def sunconic(*arguments, **variables):
        code, output = embedded.run(*SUNCONIC, *arguments, **variables)
        assert code == 0, output

    with embedded.lab.streaming():
        sunconic("backup", first, "--data", embedded.site.data)
    sunconic("restore", first, **on_postgres)
    sunconic("verify", **on_postgres)
    sunconic("backup", second, **on_postgres)
    sunconic("restore", second, "--data", tmp_path / "back")
    sunconic("backup", third, "--data", tmp_path / "back")
    assert rows_in(third) == rows_in(first)
    assert len(rows_in(first)["tables/spectra_spectrum.jsonl"]) >= 3


def rows_in(backup):
    """With JSON columns parsed, since PostgreSQL reorders their keys."""

    def parsed(value):
        return json.loads(value) if str(value).startswith(("{", "[")) else value

    with ZipFile(backup) as archive:
        return {
            name: [list(map(parsed, json.loads(line))) for line in archive.open(name)]
            for name in archive.namelist()
            if name.startswith("tables/")
        }
