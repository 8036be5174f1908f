"""Calls of every command that takes `--json`, with the options that add keys to its answer."""

import json
import os
import subprocess
from pathlib import Path

from tests.support.servers import SITE_VARIABLES, SUNCONIC, eventually

HERE = Path(__file__).parent

ON_EXAMPLE_FILES = [
    "read sphere.csv",
    "weigh sphere.csv conic.csv",
    "tis sphere.csv conic.csv --incidence 10",
    "tis sphere.csv conic_narrow.csv conic.csv --incidence 10 --acceptance 7.5 15 --scaled",
    "predict sphere.csv --mirror silvered-polymer --incidence 30 60",
    "glass slab_r.csv slab_t.csv --thickness 4",
    "scatter resolved.csv --acceptance 7.5 12.5",
    "compare labs.csv --sigma-pt 0.5",
    "field curve.csv --collector eurotrough --weather weather.csv --by-month",
    "field curve.csv --layout layout.csv --aim-height 100 --receiver-size 12 --weather weather.csv",
    "iam dusty.csv --before clean.csv",
    "iam spectra.csv --incidence 10 30 45 60",
    "collector-test log.csv --area 13.1 --latitude 60.6 --longitude 17.4 --tilt 45 --utc-offset 1",
    "biaxial --longitudinal along.csv --transverse across.csv --at 45 45",
    "tubes glass.csv --latitude 47.6 --longitude 19.4 --tilt 45 --date 2024-06-21",
    "annual-yield --eta0b 0.792 --b0 0.2 --eta0d 0.705 --k1 2.02 --weather weather.csv --tilt 45 "
    "--temperature 50",
]


def answer(*arguments, cwd=None):
    """Run `sunconic ... --json` in a process of its own, and return what it printed."""
    environment = {name: value for name, value in os.environ.items() if name not in SITE_VARIABLES}
    command = [*SUNCONIC, *map(str, arguments), "--json"]
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return json.loads(done.stdout)


def answers_about_a_site(demo, folder, examples):
    """Run the commands that need a site: the running `demo`, or the first release's backup."""
    data = ("--data", folder / "restored")
    token = demo.accounts["lab_a"]["token"]
    where = f"--url {demo.url} --token={token} --campaign demo-open".split()
    what = "--sample glass --quantity hemispherical --incidence 8"
    return {
        "restore": answer("restore", HERE.parent / "stored_sites" / "0.1.0.zip", *data),
        "verify": answer("verify", *data),
        "backup": answer("backup", folder / "backup.zip", *data),
        "submit": answer("submit", examples / "sphere.csv", *where, *what.split()),
    }


def archive_of(demo):
    """Download the archive of the demo's published campaign, once it has been made."""
    path = "/api/v1/campaigns/demo-published/publications/1/files/archive.zip"
    eventually(lambda: demo.call("developer", path).status_code == 200)
    return demo.call("developer", path).content
