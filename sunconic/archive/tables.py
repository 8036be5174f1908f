"""The conversion of records to CSV rows and back. Numbers keep every digit, so none is lost."""

import csv
import io
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import MISSING, fields
from typing import Any

from sunconic.errors import ReadError


def as_rows(kind: Any, records: Iterable[Any]) -> Iterator[list[object]]:
    names = [field.name for field in fields(kind)]
    yield [*names]
    for record in records:
        yield [_written(getattr(record, name)) for name in names]


def read_records[Record](kind: type[Record], content: bytes, file: str) -> list[Record]:
    return read_table(kind, content, file)[0]


def read_table(kind: Any, content: bytes, file: str) -> tuple[list[Any], set[str]]:
    """Return a table's records, and the names of the fields that it has a column for.

    Only a field with a default may lack its column.
    """
    try:
        text = content.decode("utf-8-sig")
        table = csv.DictReader(io.StringIO(text, newline=""), restval="")
        parsers = {}
        for field in fields(kind):
            if field.name in (table.fieldnames or ()):
                parsers[field.name] = _PARSERS[field.type]
            elif field.default is MISSING:
                raise ReadError(f"it has no column {field.name}", file)
        return [kind(**_parsed(row, parsers, file, table.line_num)) for row in table], set(parsers)
    except UnicodeDecodeError, csv.Error:
        raise ReadError("it is not a CSV table in UTF-8", file) from None


def _written(value: object) -> object:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, tuple):
        return value[0] if len(value) == 1 else " ".join(map(repr, value))
    return value


def _parsed(
    row: dict[str, str], parsers: dict[str, Callable[[str], Any]], file: str, line: int
) -> dict[str, Any]:
    values = {}
    for name, parse in parsers.items():
        try:
            values[name] = parse(row[name])
        except KeyError, ValueError:
            raise ReadError(f"{row[name][:40]!r} cannot be its {name}", file, line) from None
    return values


def _text(cell: str) -> str:
    """Strip the apostrophe that keeps a spreadsheet from taking a cell for a formula."""
    return cell.removeprefix("'")


def _number(cell: str) -> float:
    if not math.isfinite(number := float(cell)):
        raise ValueError(cell)
    return number


_PARSERS: dict[Any, Callable[[str], Any]] = {
    str: _text,
    int: int,
    bool: {"true": True, "false": False}.__getitem__,
    float: _number,
    float | None: lambda cell: _number(cell) if cell else None,
    tuple[float, ...]: lambda cell: tuple(map(_number, _text(cell).split())),
}
