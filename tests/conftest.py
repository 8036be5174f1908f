import gc
import json
import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

from portal.cli import main
from tests.docs.manual import write_examples
from tests.support.snapshots import built_once


@pytest.fixture(scope="session")
def reference_data():
    """Other people's measurements, which the project may not redistribute."""
    folder = os.environ.get("SUNCONIC_REFERENCE_DATA")
    if not folder:
        pytest.skip("SUNCONIC_REFERENCE_DATA does not name the folder of reference data")
    return Path(folder).resolve(strict=True)


@pytest.fixture
def sunconic(capsys):
    """Runs the command. The result has `code`, `out`, `err` and, with --json, `json`."""

    def run(*arguments):
        try:
            code = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        out, err = capsys.readouterr()
        parsed = json.loads(out) if out and "--json" in arguments else None
        return SimpleNamespace(code=code, out=out, err=err, json=parsed)

    return run


@pytest.fixture(scope="session")
def example_files(tmp_path_factory):
    return write_examples(tmp_path_factory.mktemp("examples"))


@pytest.fixture
def among_examples(example_files, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(example_files, tmp_path / "examples"))


@pytest.fixture
@built_once
def rr(db):
    """An open round robin with two labs."""
    from tests.support.rounds import Round

    return Round.create()


def pytest_collection_finish():
    # Every module is loaded by now, and the garbage collector need not walk them again and again.
    gc.freeze()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    # The longest first, so that no process is left to finish alone.
    items.sort(key=lambda item: item.path.parent.name not in ("live", "security"))
    for item in items:
        if item.get_closest_marker("django_db") or {"db", "transactional_db"} & {
            *item.fixturenames
        }:
            item.add_marker("database")
        # Those that need the demo stay in one process, so that it is loaded once.
        group = (
            "demo" if "demo_folder" in item.fixturenames else item.path.parent.name + item.path.stem
        )
        item.add_marker(pytest.mark.xdist_group(group))
