"""Real processes on spare loopback ports. Each is ended by its own id."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest
import requests

PROJECT = Path(__file__).parents[2]
SUNCONIC = [sys.executable, "-m", "portal"]
SITE_VARIABLES = ("DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE", "SUNCONIC_DATA")


def unavailable(reason):
    """A developer may lack a browser or a service. CI may not."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def eventually(look, seconds=60):
    """What `look` returns, once that is true."""
    deadline = time.monotonic() + seconds
    while not (found := look()):
        assert time.monotonic() < deadline, f"not within {seconds} s"
        time.sleep(0.05)
    return found


def spare_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Process:
    def __init__(self, command, log, *, cwd=PROJECT, **variables):
        inherited = {
            name: value for name, value in os.environ.items() if name not in SITE_VARIABLES
        }
        self.log = log
        with log.open("wb") as output:
            self.process = subprocess.Popen(
                [str(part) for part in command],
                cwd=cwd,
                env={**inherited, **{name: str(value) for name, value in variables.items()}},
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
            )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    @property
    def output(self):
        return self.log.read_text()

    def wait_to_print(self, pattern, seconds=180):
        def printed():
            assert self.process.poll() is None, self.output
            return re.search(pattern, self.output)

        return eventually(printed, seconds)

    def stop(self, how=signal.SIGINT):
        self.process.send_signal(how)
        try:
            return self.process.wait(20)
        except subprocess.TimeoutExpired:
            self.process.kill()
            raise


class Site(Process):
    """`sunconic serve` on the data in `folder`, ready for requests."""

    def __init__(self, folder, *options, command=SUNCONIC, **settings):
        self.data = folder / "data"
        serve = [*command, "serve", "--data", self.data, "--port", 0, *options]
        super().__init__(serve, folder / "serve.log", **settings)
        try:
            self.url = self.wait_to_print(r"Sunconic is at (http://[\d.:]+)")[1]
        except BaseException:
            self.process.kill()
            raise

    @property
    def accounts(self):
        return json.loads((self.data / "demo-accounts.json").read_text())

    def call(self, role, path, method="GET", **options):
        headers = {"Authorization": f"Token {self.accounts[role]['token']}"}
        return requests.request(method, self.url + path, headers=headers, timeout=60, **options)

    def upload(self, role, name, content, **fields):
        path = "/api/v1/campaigns/demo-open/spectra/"
        return self.call(role, path, "POST", files={"file": (name, content)}, data=fields)

    def result_of(self, role, uploaded):
        assert uploaded.status_code == 201, uploaded.text

        def finished():
            spectrum = self.call(role, f"/api/v1/spectra/{uploaded.json()['id']}/").json()
            return spectrum["status"] != "pending" and spectrum

        return eventually(finished)


@contextmanager
def own_redis(folder, port=None):
    """A Redis that the test may do with as it likes. It has a `url`."""
    if not shutil.which("redis-server"):
        unavailable("redis-server is not installed")
    port = port or spare_port()
    command = ["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "", "--dir", folder]
    with Process(command, folder / "redis.log") as redis:
        redis.wait_to_print("Ready to accept connections")
        redis.url = f"redis://127.0.0.1:{port}/0"
        yield redis


@contextmanager
def own_database():
    """The URL of a new database on the server that SUNCONIC_TEST_POSTGRES names."""
    server = os.environ.get("SUNCONIC_TEST_POSTGRES")
    if not server:
        unavailable("SUNCONIC_TEST_POSTGRES does not name a PostgreSQL server")
    name = f"sunconic_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(server)._replace(path=f"/{name}").geturl()
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
