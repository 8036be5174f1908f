"""The examples of the manual and of `--help` run on the files of docs/examples.

In a `console` block a command must print what stands under it, where `...` skips lines. A `pycon`
block is a doctest, and a `python` block must run. Examples that need a site are run in tests/live.
"""

import doctest
import importlib
from pathlib import Path

import pytest

from portal.cli.parser import COMMANDS, GROUPS, parse
from tests.docs.manual import PAGES, blocks, commands, name, prose

NEED_A_SITE = {*GROUPS["running a site"], "submit", "reproduce"}
HELP = {
    command: importlib.import_module(f"portal.cli.commands.{command.replace('-', '_')}").__doc__
    for command in COMMANDS
}
SESSIONS = [
    pytest.param(arguments, shown, id=f"{page.stem} {arguments[0]}")
    for page in PAGES
    for block in blocks(page, "console")
    for arguments, shown in commands(block)
]
BARE = [
    pytest.param(arguments, "", id=f"{where} {arguments[0]}")
    for where, text in [
        *((page.stem, text) for page in PAGES for text in [prose(page), *blocks(page, "sh", "")]),
        *(("help", text.partition("\nExample")[2]) for text in HELP.values()),
    ]
    for arguments, _ in commands(text)
]


@pytest.mark.parametrize("command", COMMANDS)
def test_each_commands_help_ends_with_an_example(sunconic, command):
    example = sunconic(command, "--help").out.partition("\nExample")[2]
    assert commands(example)[0][0][0] == command


@pytest.mark.parametrize(("arguments", "shown"), SESSIONS + BARE)
def test_a_command_does_what_is_shown(sunconic, among_examples, arguments, shown):
    if arguments[0] in NEED_A_SITE:
        parse(arguments)  # exits on an option that the command lacks
        return
    result = sunconic(*arguments)
    assert result.code == 0, result.err
    for excerpt in shown.split("...\n"):
        assert excerpt in result.out + result.err
    if "--plot" in arguments:
        assert Path(arguments[arguments.index("--plot") + 1]).stat().st_size > 1000


@pytest.mark.filterwarnings("ignore::sunconic.InputWarning")
@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python", "pycon")], ids=name)
def test_a_pages_python_runs_and_prints_what_is_shown(among_examples, page):
    names = {}
    for block in blocks(page, "python"):
        if "requests" not in block:
            exec(block, names)
    session = "\n".join(blocks(page, "pycon"))
    test = doctest.DocTestParser().get_doctest(session, names, name(page), None, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed == 0
