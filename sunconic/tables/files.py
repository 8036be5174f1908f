"""Loading a table's bytes from a path, an open file or a DataFrame."""

from os import PathLike, fsdecode
from pathlib import Path
from typing import IO, Any, Protocol, runtime_checkable

from sunconic.errors import InputError, ReadError
from sunconic.tables import limits


@runtime_checkable
class Frame(Protocol):
    """A pandas DataFrame or Series, recognised without the half second of importing pandas."""

    @property
    def index(self) -> Any: ...

    def to_csv(self, *args: Any, **kwargs: Any) -> Any: ...


File = str | PathLike[str] | bytes | IO[bytes] | IO[str] | Frame
"""A path, a file's bytes, an open file, or a DataFrame, whose index counts if it has a name."""


def load(file: File, name: str = "") -> tuple[bytes, str]:
    """Return the content, and a name for messages: the one given, or else the file's own."""
    if isinstance(file, bytes):
        data, own_name = file, "the data"
    elif isinstance(file, str | PathLike):
        data, own_name = _from_disk(Path(file)), fsdecode(file)
    elif isinstance(file, Frame):
        data = file.to_csv(index=any(file.index.names), sep="\t").encode()
        own_name = f"the {type(file).__name__}"
    elif hasattr(file, "read"):
        content = file.read(limits.FILE_BYTES.most + 1)
        data = content.encode() if isinstance(content, str) else content
        own_name = str(getattr(file, "name", "the file"))
    else:
        raise InputError(f"give a path, an open file or a DataFrame, not a {type(file).__name__}")
    limits.FILE_BYTES.check(len(data), name or own_name)
    return data, name or own_name


def _from_disk(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            return stream.read(limits.FILE_BYTES.most + 1)
    except FileNotFoundError:
        cause = "there is no such file."
    except OSError as error:
        folder = "it is a folder. Name a file in it."
        cause = folder if path.is_dir() else f"it cannot be opened: {error.strerror}."
    raise ReadError(cause, str(path))
