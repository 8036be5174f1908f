"""The tables as they were after given migrations, whatever today's models say."""

from collections.abc import Iterable
from typing import Any

from django.db import connection
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.migrations.state import ProjectState
from django.db.models import Model

from sunconic.errors import InputError

Tables = dict[str, type[Model]]


def applied_migrations() -> list[str]:
    return sorted(map(_label, MigrationRecorder(connection).applied_migrations()))


def tables_after(migrations: list[str]) -> Tables:
    """Return the models as these migrations leave them, keyed by table name."""
    state = ProjectState()
    for migration in _in_order(MigrationExecutor(connection), migrations):
        migration.mutate_state(state, preserve=False)
    return _tables(state)


def build_tables(migrations: list[str]) -> Tables:
    """Apply these migrations to an empty database, and return its models by table name."""
    executor = MigrationExecutor(connection)
    plan: Any = [(migration, False) for migration in _in_order(executor, migrations)]
    return _tables(executor.migrate(None, plan=plan))


def _in_order(executor: MigrationExecutor, labels: list[str]) -> list[Migration]:
    everything = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
    chosen, unknown = [], set(labels)
    for migration, _ in everything:
        own, squashed = _label((migration.app_label, migration.name)), migration.replaces
        if own in labels or (squashed and all(_label(key) in labels for key in squashed)):
            chosen.append(migration)
            unknown -= {own, *map(_label, squashed)}
    if unknown:
        raise InputError(
            f"it comes from a release of Sunconic that has the migration {min(unknown)}, which "
            "this one lacks. Use that release or a later one"
        )
    return chosen


def _label(key: Iterable[str]) -> str:
    return ".".join(key)


def _tables(state: ProjectState) -> Tables:
    models = state.apps.get_models(include_auto_created=True)
    return {m._meta.db_table: m for m in models if m._meta.managed and not m._meta.proxy}
