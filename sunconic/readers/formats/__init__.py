"""The file formats, one in each module, which are discovered automatically.

A module has a `NAME`, `recognises(source)`, which looks at the content alone, and `read(source)`,
which returns scans. A binary format also sets `BINARY = True`, and is tried before the bytes are
decoded. A file that no module recognises is read as a plain table.
"""

import pkgutil
from functools import cache
from importlib import import_module
from typing import Protocol, cast

from sunconic.readers.formats import table
from sunconic.readers.scan import Scan, Source


class Format(Protocol):
    NAME: str

    def recognises(self, source: Source) -> bool: ...

    def read(self, source: Source) -> list[Scan]: ...


def recognise(source: Source) -> Format:
    return next(found for found in _formats() if found.recognises(source))


@cache
def _formats() -> list[Format]:
    modules = [
        import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)
    ]
    modules.sort(key=lambda module: (module is table, not getattr(module, "BINARY", False)))
    return cast(list[Format], modules)
