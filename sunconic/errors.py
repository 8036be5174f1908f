"""The errors and the warning for bad input, worded for the person who gave the input."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """The error raised when the input cannot give a result.

    It is a `ValueError`. The message names the cause and, where it can, the fix.

    Examples
    --------
    >>> import sunconic
    >>> try:
    ...     sunconic.Cover(thickness_mm=-4)
    ... except sunconic.InputError as error:
    ...     print(error)
    the thickness must be above 0 mm, not -4
    """


class ReadError(InputError):
    """The error raised when a file cannot be read.

    It is an `InputError`. The message names the file, and the line where there is one.
    The parameters are kept as attributes of the same names.

    Parameters
    ----------
    cause : str
        What is wrong, without the place.
    file : str, default ""
        The file's name or path. Empty if it is not known.
    line : int, optional
        The number of the line at fault, counted from 1. None if no single line is at fault.

    Examples
    --------
    >>> import sunconic
    >>> try:
    ...     sunconic.read("missing.csv")
    ... except sunconic.ReadError as error:
    ...     print((error.file, error.line, error.cause))
    ('missing.csv', None, 'there is no such file.')
    """

    def __init__(self, cause: str, file: str = "", line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else ""]))
        return f"{place}: {self.cause}" if place else self.cause


class InputWarning(UserWarning):
    """The warning that something was assumed or left out, or that a result rests on little data.

    `weigh`, `scan`, `glass_from_slab`, `field_reflectance` and `compare` issue it. To turn it into
    an error, call ``warnings.simplefilter("error", sunconic.InputWarning)``.

    Examples
    --------
    >>> import sunconic
    >>> import warnings
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always", sunconic.InputWarning)
    ...     result = sunconic.weigh((range(400, 801, 10), [0.9] * 41))
    >>> print(caught[0].message)
    Partial range: the spectrum covers ... % of the solar weight from 320 to 2500 nm.
    """


@contextmanager
def naming(file: object) -> Iterator[None]:
    """Re-raise an InputError from inside the block as a ReadError that names the file."""
    try:
        yield
    except ReadError:
        raise
    except InputError as error:
        raise ReadError(str(error), str(file)) from None
