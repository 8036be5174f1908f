"""The errors that bad input raises. Their text is written for the person who gave the input."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """The input cannot give a result. The message names the cause and, where it can, the fix."""


class ReadError(InputError):
    """A file cannot be read. The message names the file, and the line where there is one."""

    def __init__(self, cause: str, file: str = "", line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else ""]))
        return f"{place}: {self.cause}" if place else self.cause


class InputWarning(UserWarning):
    """Something was assumed or left out, or the result rests on too little."""


@contextmanager
def naming(file: object) -> Iterator[None]:
    """Put the file's name on an error that arose from its numbers."""
    try:
        yield
    except ReadError:
        raise
    except InputError as error:
        raise ReadError(str(error), str(file)) from None
