"""The manual's examples that call a site run against the demo, as lab A.

This is the one live walk among the quick tests, since it needs no browser and no reference data.
"""

import os
import re
import subprocess
import sys

import pytest

from tests.docs.manual import PAGES, blocks, name, write_examples
from tests.support.servers import PROJECT

DEMO_URL = "http://127.0.0.1:8000"


def calls(page):
    """Each as a command, with what it must print, where `...` stands for anything."""
    found = [
        ([sys.executable, "-c", block], "...")
        for block in blocks(page, "python")
        if "requests" in block
    ]
    for block in blocks(page, "console", "sh"):
        if "curl " in block or "sunconic reproduce" in block:
            session = re.fullmatch(r"\$ ((?:.*\\\n)*.*)\n((?s:.*))", block)
            line, shown = session.groups() if session else (block, "...")
            script = f'sunconic() {{ "{sys.executable}" -m portal "$@"; }}\n{line}'
            found.append((["sh", "-ec", script], shown.strip()))
    return found


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_examples(tmp_path_factory.mktemp("examples"))


@pytest.mark.parametrize("page", [page for page in PAGES if calls(page)], ids=name)
def test_a_pages_calls_are_answered_as_shown(demo, folder, page):
    token = demo.accounts["lab_a"]["token"]
    site = {"SUNCONIC_URL": demo.url, "SUNCONIC_TOKEN": token}
    variables = {**os.environ, **site, "PYTHONPATH": str(PROJECT)}
    for command, shown in calls(page):
        words = [word.replace(DEMO_URL, demo.url) for word in command]
        done = subprocess.run(words, env=variables, cwd=folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        pattern = ".*".join(map(re.escape, shown.split("...")))
        assert re.fullmatch(pattern, done.stdout.strip(), re.DOTALL), done.stdout
