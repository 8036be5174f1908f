"""A plant developer: in a browser, and with the manual's scripts."""

import json
import re
import sys

import pytest

from sunconic import fields
from tests.live.developer_path import by_the_library, check_developer_path, run
from tests.support.servers import PROJECT

pytestmark = pytest.mark.slow

MANUAL = (PROJECT / "docs" / "developers.md").read_text(encoding="utf-8")


def example(language):
    return re.search(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)[1]


def test_the_manuals_curl_line_is_answered_at_its_first_call(demo):
    answer = json.loads(run(demo, ["sh", "-c", example("sh")]))
    expected = by_the_library(demo, "demo-published-glass", fields.generate_layout("north", 100.5))
    assert answer["reflectance"] == pytest.approx(expected.reflectance, abs=1e-9)


def test_the_manuals_python_example_weights_an_uploaded_layout(demo, tmp_path):
    (tmp_path / "layout.csv").write_text("x,y\n300,20\n-50,400\n")
    lines = run(demo, [sys.executable, "-c", example("python")], tmp_path).splitlines()
    slug, reflectance, _ = lines[-1].split()
    expected = by_the_library(
        demo, slug, fields.Layout([300, -50], [20, 400])
    ).effective_reflectance
    assert (len(lines), float(reflectance)) == (4, pytest.approx(expected, abs=1e-6))


def test_a_developer_goes_from_the_catalogue_to_exports_and_private_files(demo, browser):
    check_developer_path(browser, demo)
