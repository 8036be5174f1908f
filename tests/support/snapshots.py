"""Campaigns that are built once in each process, and copied into every test that needs them."""

import copy
import functools
import hashlib

from django.db import connection, transaction

_FILLED_BY_MIGRATE = {"django_migrations", "django_content_type", "auth_permission"}
_THE_ARGUMENT = object()


def built_once(fixture):
    """Decorate a fixture that takes `db` or a `Round`, and changes only that and the database.

    The first test runs the fixture. A later test that starts from the same rows gets the rows that
    it left and a copy of what it returned, so no test sees what another did.
    """
    snapshots = {}

    @functools.wraps(fixture)
    def build_or_copy(**arguments):
        (argument,) = arguments.values()
        attributes = getattr(argument, "__dict__", {})
        before = _rows()
        # PostgreSQL gives the same rows in any order.
        ordered = {table: sorted(map(repr, rows)) for table, rows in before.items()}
        key = hashlib.sha256(repr(ordered).encode()).digest()
        if key not in snapshots:
            result = fixture(**arguments)
            objects = copy.deepcopy((attributes, result), _instead_of(argument, _THE_ARGUMENT))
            changed = {table: rows for table, rows in _rows().items() if rows != before[table]}
            snapshots[key] = changed, objects
            return result
        changed, objects = snapshots[key]
        _replace(changed)
        kept_attributes, result = copy.deepcopy(objects, _instead_of(_THE_ARGUMENT, argument))
        attributes.update(kept_attributes)
        return result

    return build_or_copy


def _instead_of(original, replacement):
    """A memo with which `deepcopy` swaps one object for another. The fixture `db` is None."""
    return {} if None in (original, replacement) else {id(original): replacement}


@functools.cache
def _tables():
    return sorted(set(connection.introspection.table_names()) - _FILLED_BY_MIGRATE)


def _rows():
    with connection.cursor() as cursor:
        return {table: cursor.execute(f'SELECT * FROM "{table}"').fetchall() for table in _tables()}


@transaction.atomic  # foreign keys are checked at its end, so the tables' order is free
def _replace(tables):
    with connection.cursor() as cursor:
        for table, rows in tables.items():
            cursor.execute(f'DELETE FROM "{table}"')
            if rows:
                places = ", ".join(["%s"] * len(rows[0]))
                cursor.executemany(f'INSERT INTO "{table}" VALUES ({places})', rows)
