"""The files in `deploy/`, run as ordinary processes on spare loopback ports."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psycopg
import requests
import yaml

from tests.support.servers import (
    PROJECT,
    SITE_VARIABLES,
    Process,
    eventually,
    own_redis,
    spare_port,
    unavailable,
)

DEPLOY = PROJECT / "deploy"
SERVICES = yaml.safe_load((DEPLOY / "compose.yaml").read_text())["services"]
SECRET_KEY = "0123456789abcdef" * 4
# What keeps Caddy on loopback, away from certificate authorities and the machine's trust store.
LOCAL_CADDY = """
    admin off
    auto_https disable_redirects
    default_bind 127.0.0.1
    https_port {port}
    local_certs
    skip_install_trust
"""


def image_environment():
    (line,) = [x for x in (DEPLOY / "Dockerfile").read_text().splitlines() if x.startswith("ENV ")]
    return dict(pair.split("=", 1) for pair in line.split()[1:])


def children_of(pid):
    found = []
    for status in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            if int(status.read_text().rpartition(")")[2].split()[1]) == pid:
                found.append(int(status.parent.name))
    return found


class Postgres:
    """A PostgreSQL cluster that the test may stop."""

    def __init__(self, folder, programs):
        self.folder, self.programs, self.port = folder, programs, spare_port()
        self.user = "postgres" if os.geteuid() == 0 else None
        if self.user:
            shutil.chown(folder, self.user)
        self._run("initdb", "--no-sync", "--auth=trust", "--username=sunconic", "--encoding=UTF8")

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -k ''"
        self._run("pg_ctl", "start", "--wait", "--log=log", f"--options={options}")

    def crash(self):
        self._run("pg_ctl", "stop", "--mode=immediate")

    def new_database(self, name):
        server = f"postgres://sunconic@127.0.0.1:{self.port}"
        with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"{server}/{name}"

    def _run(self, program, *arguments):
        command = [self.programs / program, "--pgdata=data", *arguments]
        subprocess.run(command, cwd=self.folder, user=self.user, check=True, timeout=120)


@contextmanager
def own_postgres():
    found = shutil.which("initdb") or max(
        Path("/usr/lib").glob("postgresql/*/bin/initdb"), default=""
    )
    if not found:
        unavailable("PostgreSQL's initdb is not installed")
    with tempfile.TemporaryDirectory() as folder:  # pytest's own is closed to other users
        postgres = Postgres(Path(folder), Path(found).parent)
        postgres.start()
        try:
            yield postgres
        finally:
            with suppress(subprocess.CalledProcessError):  # a test may have left it stopped
                postgres.crash()


class Deployment(ExitStack):
    """The Compose file's commands with the image's environment. Only the addresses differ."""

    def __init__(self, folder, database_url, **settings):
        if not shutil.which("caddy"):
            unavailable("caddy is not installed")
        super().__init__()
        self.folder, self.processes = folder, {}
        self.empty_folder = folder / "empty"
        self.empty_folder.mkdir()
        self.web_port, self.tls_port, self.redis_port = spare_port(), spare_port(), spare_port()
        self.url = f"https://localhost:{self.tls_port}"
        self.certificate = str(folder / "caddy/pki/authorities/local/root.crt")
        self.environment = {
            **image_environment(),
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "HOME": str(folder),
            "PYTHONPATH": str(PROJECT),
            "DATABASE_URL": database_url,
            "REDIS_URL": f"redis://127.0.0.1:{self.redis_port}/0",
            "SUNCONIC_HOSTS": "localhost",
            "SUNCONIC_URL": self.url,
            "SUNCONIC_SECRET_KEY": SECRET_KEY,
            **settings,
        }

    def up(self):
        self.start_redis()
        self.run(*shlex.split(SERVICES["upgrade"]["command"]))
        for service in ("web", "worker-quick", "worker-heavy", "beat"):
            self.start(service)
        self._start_proxy()
        self.wait_until_ready()

    def wait_until_ready(self):
        eventually(self._is_ready, 120)

    def start_redis(self):
        self.redis = self.enter_context(own_redis(self.folder, self.redis_port))

    def start(self, service):
        command = SERVICES[service]["command"].replace("0.0.0.0:8000", f"127.0.0.1:{self.web_port}")
        self._start(service, shlex.split(command), **self.environment)

    def kill(self, service):
        """With its children, as when its container or machine dies."""
        process = self.processes[service].process
        if process.poll() is None:
            process.send_signal(signal.SIGSTOP)  # so that it forks no more
            for child in children_of(process.pid):
                os.kill(child, signal.SIGKILL)
            process.kill()
            process.wait()

    def run(self, *command):
        inherited = {name: text for name, text in os.environ.items() if name not in SITE_VARIABLES}
        ended = subprocess.run(
            command,
            cwd=self.empty_folder,
            env=inherited | self.environment,
            capture_output=True,
            text=True,
            timeout=180,
        )
        assert ended.returncode == 0, ended.stdout + ended.stderr
        return ended.stdout

    def query(self, sql, *values):
        with psycopg.connect(self.environment["DATABASE_URL"], autocommit=True) as connection:
            cursor = connection.execute(sql, values)
            return cursor.fetchall() if cursor.description else None

    def _start(self, service, command, **variables):
        log = self.folder / f"{service}.log"
        self.processes[service] = Process(command, log, cwd=self.empty_folder, **variables)
        self.callback(self.kill, service)

    def _start_proxy(self):
        local = "\n{" + LOCAL_CADDY.format(port=self.tls_port)
        config = self.folder / "Caddyfile"
        config.write_text((DEPLOY / "Caddyfile").read_text().replace("\n{\n", local, 1))
        assert "local_certs" in config.read_text()
        self._start(
            "proxy",
            ["caddy", "run", "--config", config, "--adapter", "caddyfile"],
            SUNCONIC_HOSTS="localhost",
            SUNCONIC_UPSTREAM=f"127.0.0.1:{self.web_port}",
            XDG_DATA_HOME=self.folder,
            XDG_CONFIG_HOME=self.folder,
        )

    def _is_ready(self):
        for process in self.processes.values():
            assert process.process.poll() is None, process.output
        with suppress(OSError):
            return requests.get(f"{self.url}/readyz", verify=self.certificate, timeout=30).ok
