"""The manual's pages, and the examples in them."""

import re
import runpy
import shlex
import sys
from unittest.mock import patch

from tests.support.servers import PROJECT

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").rglob("*.md"))]
_BLOCK = re.compile(r"(?ms)^( *)```([\w ]*)\n(.*?)^ *```$")


def write_examples(folder):
    with patch.object(sys, "argv", ["examples", str(folder)]):
        runpy.run_path(str(PROJECT / "docs" / "examples"), run_name="__main__")
    return folder


def name(page):
    return page.relative_to(PROJECT).as_posix()


def blocks(page, *languages):
    return [
        re.sub(f"(?m)^{indent}", "", text)
        for indent, language, text in _BLOCK.findall(page.read_text(encoding="utf-8"))
        if language in languages
    ]


def prose(page):
    return _BLOCK.sub("", page.read_text(encoding="utf-8"))


def commands(text):
    """The arguments of each `sunconic` line in shell text, and what stands under that line."""
    joined = re.sub(r"\\\n\s*", "", text)
    found = re.findall(
        r"(?m)^ *(?:\$ )?(?:\w+=\S+ )*sunconic (.*)\n((?:(?!.*sunconic ).*\n)*)", joined
    )
    return [
        (shlex.split(re.split(" [|>&]", line)[0], comments=True), shown) for line, shown in found
    ]
