"""The `sunconic` command.

Each module of `portal.cli.commands` is one subcommand. Its docstring is the help text, with a
summary line first and an example last. It has `configure(parser)`, and `run(args)`, which returns
a `Report` to print, or None. It imports what is slow inside `run`, so that `--help` stays quick.
"""

import errno
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from portal.cli import terminal
from portal.cli.outputs import check_outputs
from portal.cli.parser import parse
from sunconic.errors import InputError


def main(argv: Sequence[str] | None = None) -> int:
    terminal.spell_out_missing_characters()
    try:
        try:
            return _run(sys.argv[1:] if argv is None else argv)
        finally:
            print(end="", flush=True)  # flush while a closed pipe or full disk can be handled
    except InputError as error:
        return _fail(str(error))
    except BrokenPipeError:
        _discard_output()  # the reader, such as `head`, has seen enough
        return 0
    except OSError as error:
        if error.errno == errno.ENOSPC:
            _discard_output()
        return _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except KeyboardInterrupt:
        return 130


def _run(argv: Sequence[str]) -> int:
    args = parse(argv)
    if "json" not in args:  # such a command prints by itself, and returns no report
        args.run(args)
        return 0
    check_outputs(args)
    with terminal.progress():
        report = args.run(args)
    report.print(as_json=args.json)
    return report.exit_code


def _discard_output() -> None:
    """Redirect standard output to the null device, or the flush at exit would fail as well."""
    with suppress(OSError):  # a caller's own stream may have no file behind it
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _fail(message: str) -> int:
    print(f"sunconic: {message}", file=sys.stderr)
    return 1
