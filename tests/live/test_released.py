"""The part of `tests/released` that needs a running site."""

from io import BytesIO

import pytest

from tests.released import calls, interface
from tests.released.test_interface import RELEASES

pytestmark = pytest.mark.slow


def test_the_commands_about_a_site_answer_with_the_keys_that_they_had(
    demo, tmp_path, example_files
):
    answers = calls.answers_about_a_site(demo, tmp_path, example_files)
    for release in RELEASES.values():
        for command, keys in release["keys about a site"].items():
            assert set(keys) - interface.json_keys(answers[command]) == set()


@pytest.mark.parametrize("release", RELEASES)
def test_a_new_archive_has_the_files_columns_and_keys_of_a_released_one(demo, release):
    now = interface.archive_layout(BytesIO(calls.archive_of(demo)))
    for name, parts in interface.archive_layout(calls.HERE / f"{release}-archive.zip").items():
        assert set(parts) - set(now[name]) == set(), name
