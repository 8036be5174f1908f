import re
from collections import Counter
from pkgutil import iter_modules

import pytest

import sunconic
from portal.cli import commands
from portal.cli.parser import COMMANDS
from tests.docs.manual import PAGES, PROJECT, name, prose


def links(page):
    """The file and the anchor of each link within the project."""
    for target in re.findall(r"\]\((?!\w+:)([^)\s]+)\)", prose(page)):
        file, _, anchor = target.partition("#")
        yield (page.parent / file).resolve() if file else page, anchor


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w\- ]", "", text).lower().replace(" ", "-") for text in headings}


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_links_lead_to_files_and_headings_that_exist(page):
    for file, anchor in links(page):
        assert file.exists()
        assert not anchor or anchor in anchors(file)


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_the_source_files_that_a_page_names_exist(page):
    named = re.findall(r"`(\w+/[\w/]+\.py)`", prose(page))
    roots = (PROJECT, PROJECT / "tests")
    assert [path for path in named if not any((root / path).exists() for root in roots)] == []


def test_the_readme_leads_to_every_page():
    readme, *others = PAGES
    assert set(others) - {file for file, _ in links(readme)} == set()


def test_every_command_is_offered_and_documented():
    modules = [found.name.replace("_", "-") for found in iter_modules(commands.__path__)]
    assert Counter(modules) == Counter(COMMANDS)
    page = prose(PROJECT / "docs" / "command-line.md")
    assert [command for command in COMMANDS if f"`{command}`" not in page] == []


def test_the_manual_lists_every_public_name():
    page = prose(PROJECT / "docs" / "library.md")
    assert [each for each in sunconic.__all__ if not re.search(rf"`{each}\b", page)] == []
