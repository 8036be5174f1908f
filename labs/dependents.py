"""The records that depend on others, in whichever app, as their foreign keys tell."""

from collections.abc import Collection
from functools import reduce
from operator import or_
from typing import Any

from django.db import models
from django.db.models import Exists, ForeignObjectRel, Model, OuterRef, Q, QuerySet

_KEEPING = (models.PROTECT, models.RESTRICT)


def relations_to(model: type[Model]) -> list[Any]:
    """Return the relations by which records go with one of this model, or keep it from going."""
    return [
        field
        for field in model._meta.get_fields(include_hidden=True)
        if isinstance(field, ForeignObjectRel) and field.on_delete in (models.CASCADE, *_KEEPING)
    ]


def dependents(relation: Any, records: QuerySet[Any]) -> QuerySet[Any]:
    """Return the records that point to these by this relation."""
    pointing = {f"{relation.field.name}__in": records.values("pk")}
    return relation.related_model._base_manager.filter(**pointing)


def is_in_use(model: type[Model], *, ignoring: Collection[type[Model]] = ()) -> Q:
    """Return the condition that another record keeps one of this model from being deleted."""
    uses = [
        Q(Exists(each.related_model._base_manager.filter(**{each.field.name: OuterRef("pk")})))
        for each in relations_to(model)
        if each.on_delete in _KEEPING and each.related_model not in ignoring
    ]
    return reduce(or_, uses, Q(pk=None))


def purge(records: QuerySet[Any], *, within: Collection[type[Model]] | None = None) -> None:
    """Delete the records and all that depends on them, protected or not.

    With `within`, a record of any other model still protects, and raises `ProtectedError`.
    """
    _purge(records, within, above=())


def _purge(
    records: QuerySet[Any], within: Collection[type[Model]] | None, above: tuple[type[Model], ...]
) -> None:
    if not records.exists():
        return
    path = (*above, records.model)
    for relation in relations_to(records.model):
        if within is not None and relation.related_model not in within:
            continue
        if relation.related_model not in path:
            _purge(dependents(relation, records), within, path)
        elif relation.field.null:  # a circle, such as a chain of revisions
            dependents(relation, records).update(**{relation.field.name: None})
    records.only("pk").delete()
