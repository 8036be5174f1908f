"""Keeps a small site as this release stores it: `python -m tests.stored_sites.keep`.

It writes the site's backup, and what the site answered its users. Run it for each release that
changes a table or a file format, add that release to the test, and never replace an earlier one.
"""

import json
import os
import tempfile
from pathlib import Path

import django
from django.core.management import call_command
from django.test.utils import setup_test_environment

from sunconic import __version__

HERE = Path(__file__).parent

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ.pop("REDIS_URL", None)
        os.environ.update(DJANGO_SETTINGS_MODULE="portal.settings", SUNCONIC_DATA=folder)
        django.setup()
        setup_test_environment()
        call_command("migrate", verbosity=0)

        from portal.operations.backups import back_up
        from tests.stored_sites.simulated_site import fill_site

        answers = fill_site()
        back_up(HERE / f"{__version__}.zip")
        lines = ",\n".join(map(json.dumps, answers))
        (HERE / f"{__version__}.json").write_text(f"[\n{lines}\n]\n")
