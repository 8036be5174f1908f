"""The conversion of records to CSV rows and back. Numbers keep every digit, so none is lost."""

import csv
import io
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import fields
from typing import Any, TypeVar

from sunconic.errors import ReadError

Record = TypeVar("Record")


def as_rows(kind: Any, records: Iterable[Any]) -> Iterator[list[object]]:
    names = [field.name for field in fields(kind)]
    yield [*names]
    for record in records:
        yield [_written(getattr(record, name)) for name in names]


def read_records(kind: type[Record], content: bytes, file: str) -> list[Record]:
    parsers = {name: _PARSERS[annotation] for name, annotation in kind.__annotations__.items()}
    try:
        text = content.decode("utf-8-sig")
        table = csv.DictReader(io.StringIO(text, newline=""), restval="")
        if lacking := [name for name in parsers if name not in (table.fieldnames or ())]:
            raise ReadError(f"it has no column {lacking[0]}", file)
        return [kind(**_parsed(row, parsers, file, table.line_num)) for row in table]
    except (UnicodeDecodeError, csv.Error):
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
        except (KeyError, ValueError):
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
