"""The list of commands, and the parser of the command line."""

import argparse
import difflib
import math
import re
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType
from typing import NoReturn

from portal.cli.paths import expand_paths
from sunconic import __version__

GROUPS = {
    "mirror spectra": ("read", "weigh", "tis", "predict", "glass", "scatter"),
    "labs and solar fields": ("compare", "field", "submit", "reproduce"),
    "non-tracking collectors": ("iam", "collector-test", "biaxial", "tubes", "annual-yield"),
    "running a site": ("serve", "backup", "restore", "verify", "manage"),
}
COMMANDS = [name for names in GROUPS.values() for name in names]
_NUMBER_LISTS = ("--incidence", "--acceptance", "--b0-breaks")


class _Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str | None, usage: str | None = None) -> None:
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(prog, usage, description, formatter_class=formatter)
        self.register("type", float, _number)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"sunconic: {message}. See `{self.prog} --help`.\n")


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """Return the parsed options of the command named, with that command's function as `run`."""
    if not argv or argv[0] not in COMMANDS:
        _answer_without_command(argv)
    command = _module(argv[0])
    parser = _Parser(f"sunconic {argv[0]}", command.__doc__)
    parser.set_defaults(run=command.run)
    command.configure(parser)
    args = parser.parse_args(_number_lists_last(argv[1:]))
    if argv[0] not in GROUPS["running a site"]:  # their paths may be ones to create
        expand_paths(args)
    return args


def _answer_without_command(argv: Sequence[str]) -> NoReturn:
    parser = _Parser("sunconic", _overview(), "sunconic COMMAND ...")
    parser.epilog = "`sunconic COMMAND --help` gives a command's options and an example."
    parser.add_argument("--version", action="version", version=f"sunconic {__version__}")
    if argv and argv[0] != "help" and not argv[0].startswith("-"):
        guess = "".join(f"; try {name}" for name in difflib.get_close_matches(argv[0], COMMANDS, 1))
        parser.error(f"there is no command {argv[0]!r}{guess}")
    parser.parse_args(argv if argv and argv[0] != "help" else ["--help"])
    parser.error("name a command")


def _overview() -> str:
    lines = ["Round-robin tests of solar-mirror reflectance."]
    for title, names in GROUPS.items():
        lines += ["", f"{title}:"]
        for name in names:
            summary = (_module(name).__doc__ or "").partition("\n")[0]
            lines.append(f"  {name:<16}{summary}")
    return "\n".join(lines)


def _module(name: str) -> ModuleType:
    return import_module(f"portal.cli.commands.{name.replace('-', '_')}")


def _number(text: str) -> float:
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number such as 12.5")


def _number_lists_last(argv: Sequence[str]) -> list[str]:
    """Return the arguments with the options that take lists of numbers moved to the end.

    In `--incidence 10 a.csv`, argparse would otherwise take the file for a second angle.
    """
    end = argv.index("--") if "--" in argv else len(argv)
    others: list[str] = []
    lists: list[str] = []
    in_list = False
    for word in argv[:end]:
        in_list = word.partition("=")[0] in _NUMBER_LISTS or (in_list and _is_number(word))
        (lists if in_list else others).append(word)
    return [*others, *lists, *argv[end:]]


def _is_number(word: str) -> bool:
    """Return whether the word looks like a number.

    A decimal comma counts, so that the word is refused as a number and not looked for as a file.
    """
    return re.fullmatch(r"[-+]?[\d.,]+(e[-+]?\d+)?|nan|inf", word, re.IGNORECASE) is not None
