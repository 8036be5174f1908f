"""Terminal output: a progress line, and substitutes for characters that it cannot show."""

import codecs
import io
import shutil
import sys
import threading
import time
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.2
_SPELLINGS = {"°": "deg", "±": "+/-", "×": "x", "−": "-", "“": '"', "”": '"'}
_stage = ""


@contextmanager
def progress() -> Iterator[None]:
    """Show the `stage` and the elapsed time on one line of standard error, if the block is slow."""
    stage("Working")
    if not (sys.stderr and sys.stderr.isatty()):
        yield
        return
    ended = threading.Event()
    drawing = threading.Thread(target=_draw_until, args=[ended], daemon=True)
    drawing.start()
    try:
        yield
    finally:
        ended.set()
        drawing.join()


def stage(text: str) -> None:
    """Set the text of the progress line."""
    global _stage
    _stage = text


def counted[T](items: Sequence[T], doing: str) -> Iterator[T]:
    """Yield the items, and show on the progress line which of them is being worked on."""
    for number, item in enumerate(items, start=1):
        stage(f"{doing} {number} of {len(items)}")
        yield item


def _draw_until(ended: threading.Event) -> None:
    start, width = time.monotonic(), 0
    while not ended.wait(_REDRAW_SECONDS if width else QUIET_SECONDS):
        line = f"{_stage} ({time.monotonic() - start:.0f} s)"
        line = line[: shutil.get_terminal_size().columns - 1]
        print(f"\r{line:<{width}}", end="", file=sys.stderr, flush=True)
        width = len(line)
    if width:
        print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)


def spell_out_missing_characters() -> None:
    """Make standard output and error write ASCII for characters that they cannot encode.

    A console in ASCII or a Windows code page may lack a unit's sign, or a letter of a name.
    """
    codecs.register_error("sunconic", _spelled)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="sunconic")


def _spelled(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start]
    plain = unicodedata.normalize("NFKD", missing).encode("ascii", "ignore").decode()
    return _SPELLINGS.get(missing, plain or "?"), error.start + 1
