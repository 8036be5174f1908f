"""The lossless conversion of table rows to JSON lines, and back.

Bytes and packed arrays are Base64. Times keep their microseconds. A JSON column is kept as its
text, which also tells JSON's `null` from no value.
"""

import base64
import json
from collections.abc import Iterable, Iterator
from typing import Any

from django.db import connection
from django.db.models import BinaryField, ExpressionWrapper, F, Field, Model, TextField
from django.db.models.functions import Cast

Column = Field[Any, Any]

ROWS_AT_ONCE = 200
FILES_AT_ONCE = 2
BYTES_AT_ONCE = 4_000_000


def columns_of(model: type[Model]) -> dict[str, Column]:
    fields = model._meta.local_concrete_fields
    return {str(field.column): field for field in fields if not getattr(field, "generated", False)}


def dump_rows(model: type[Model]) -> Iterator[bytes]:
    fields = columns_of(model).values()
    holds_files = any(isinstance(field, BinaryField) for field in fields)
    rows = model._base_manager.order_by("pk").values_list(*map(_as_stored, fields))
    for row in rows.iterator(FILES_AT_ONCE if holds_files else ROWS_AT_ONCE):
        yield json.dumps(row, default=_as_text).encode() + b"\n"


def load_rows(model: type[Model], columns: list[str], lines: Iterable[bytes]) -> None:
    """Insert the rows with plain SQL, so that no default, signal or `save` alters them."""
    fields = [columns_of(model)[column] for column in columns]
    quote = connection.ops.quote_name
    insert = (
        f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(map(quote, columns))}) "
        f"VALUES ({', '.join(['%s'] * len(columns))})"
    )
    with connection.cursor() as cursor:
        for batch in _batches(lines):
            rows = [
                list(map(_for_database, fields, json.loads(line), strict=True)) for line in batch
            ]
            cursor.executemany(insert, rows)


def _as_stored(field: Column) -> Any:
    match field.get_internal_type():
        case "BinaryField":
            return ExpressionWrapper(F(field.attname), BinaryField())
        case "JSONField":
            return Cast(field.attname, TextField())
    return field.attname


def _as_text(value: object) -> str:
    is_binary = isinstance(value, bytes | memoryview)
    return base64.b64encode(value).decode() if is_binary else str(value)  # type: ignore[arg-type]


def _for_database(field: Column, value: Any) -> Any:
    if value is None or field.get_internal_type() == "JSONField":
        return value
    if field.get_internal_type() == "BinaryField":
        return base64.b64decode(value)
    return field.get_db_prep_save(field.to_python(value), connection)


def _batches(lines: Iterable[bytes]) -> Iterator[list[bytes]]:
    batch, size = [], 0
    for line in lines:
        batch.append(line)
        size += len(line)
        if size >= BYTES_AT_ONCE:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
