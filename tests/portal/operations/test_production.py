import configparser
import os
import re
import subprocess

import environ
import pytest

from portal.production import require_production_settings
from tests.support.deployment import DEPLOY, SECRET_KEY, SERVICES, image_environment
from tests.support.servers import PROJECT, SITE_VARIABLES, SUNCONIC

SOUND = {"SUNCONIC_SECRET_KEY": SECRET_KEY, "SUNCONIC_HOSTS": "mirrors.example.org"}


def sunconic_in_production(folder, *arguments, **settings):
    inherited = {name: text for name, text in os.environ.items() if name not in SITE_VARIABLES}
    variables = {**inherited, "PYTHONPATH": str(PROJECT), "SUNCONIC_PRODUCTION": "true", **settings}
    return subprocess.run(
        [*SUNCONIC, *arguments], cwd=folder, env=variables, capture_output=True, text=True
    )


def test_djangos_deployment_checks_pass_and_no_data_folder_is_made(tmp_path):
    check = ["manage", "check", "--deploy", "--fail-level", "WARNING"]
    ended = sunconic_in_production(tmp_path, *check, DATABASE_URL="postgres:///unused", **SOUND)
    assert ended.stdout == "System check identified no issues (0 silenced).\n", ended.stderr
    assert list(tmp_path.iterdir()) == []


def test_production_does_not_start_without_its_key_and_host_names(tmp_path):
    ended = sunconic_in_production(tmp_path, "serve", "--port", "0")
    assert (ended.returncode, ended.stderr.count("\n")) == (1, 1)
    assert "SUNCONIC_SECRET_KEY" in ended.stderr
    assert "SUNCONIC_HOSTS" in ended.stderr


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("SUNCONIC_SECRET_KEY", "change me"),
        ("SUNCONIC_HOSTS", "*"),
        ("SUNCONIC_URL", "http://mirrors.example.org"),
        ("SUNCONIC_DEBUG", "true"),
    ],
)
def test_an_unsafe_setting_is_named(monkeypatch, name, value):
    for each, text in {**SOUND, name: value}.items():
        monkeypatch.setenv(each, text)
    with pytest.raises(SystemExit, match=name):
        require_production_settings(environ.Env())


@pytest.mark.parametrize("service", ["upgrade", "web", "worker-quick", "worker-heavy", "beat"])
def test_systemd_runs_what_compose_runs(service):
    name, at, queue = service.partition("-")
    unit = configparser.ConfigParser(interpolation=None)
    unit.read(DEPLOY / "systemd" / f"sunconic-{name}{at and '@'}.service")
    command = SERVICES[service]["command"].replace("0.0.0.0", "127.0.0.1")
    assert unit["Service"]["ExecStart"].replace("%i", queue) == f"/opt/sunconic/bin/{command}"
    variables = dict(pair.split("=") for pair in unit["Service"]["Environment"].split())
    assert variables == {key: text for key, text in image_environment().items() if key != "PATH"}


def test_the_manual_lists_every_setting(settings):
    source = (PROJECT / "portal/settings.py").read_text()
    names = {*re.findall(r'env\.\w+\(\s*"([A-Z_]+)"', source)}
    names |= {f"SUNCONIC_LIMIT_{name.upper()}" for name in settings.RATE_LIMITS}
    manual = (PROJECT / "docs/operating.md").read_text()
    assert {name for name in names if f"`{name}`" not in manual} == set()
