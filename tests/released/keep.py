"""Records what this release offers to programs: `python -m tests.released.keep`.

It writes the library's signatures, the commands' arguments and JSON keys, and the archive of the
simulated demo. Run it for each release, and never replace the files of an earlier one.
"""

import json
import os
import tempfile
from pathlib import Path

import django

from sunconic import __version__
from tests.docs.manual import write_examples
from tests.released import calls, interface
from tests.support.servers import Site


def keep(folder):
    examples = write_examples(folder / "examples")
    archive = calls.HERE / f"{__version__}-archive.zip"
    with Site(folder, "--demo") as demo:
        archive.write_bytes(calls.archive_of(demo))
        about_a_site = calls.answers_about_a_site(demo, folder, examples)
    on_files = {line: calls.answer(*line.split(), cwd=examples) for line in calls.ON_EXAMPLE_FILES}
    sections = {
        "library": interface.library(),
        "commands": interface.commands(),
        "keys on example files": _keys(on_files),
        "keys about a site": _keys(about_a_site),
        "keys on the archive": _keys({"reproduce": calls.answer("reproduce", archive)}),
        "stored names": interface.stored_names(),
    }
    # One line for each name, so that the file can be searched and stays short.
    blocks = (
        f'"{section}": {{\n'
        + ",\n".join(f"  {json.dumps(name)}: {json.dumps(each)}" for name, each in entries.items())
        for section, entries in sections.items()
    )
    (calls.HERE / f"{__version__}.json").write_text("{\n" + "\n},\n".join(blocks) + "\n}\n}\n")


def _keys(answers):
    return {line: sorted(interface.json_keys(answer)) for line, answer in answers.items()}


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    with tempfile.TemporaryDirectory() as temporary:
        keep(Path(temporary))
