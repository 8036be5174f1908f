"""Helpers for changing and deleting any model instance."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model, ProtectedError


def assign(record: Model, values: Mapping[str, Any]) -> None:
    """Set the instance's fields to `values`, without saving it."""
    for field, value in values.items():
        setattr(record, field, value)


def differences(before: Mapping[str, str], after: Mapping[str, str]) -> str:
    """Describe in words how `after` differs from `before`. Return "" if it does not."""
    return "; ".join(
        f"{name} from “{before[name]}” to “{after[name]}”"
        for name in before
        if before[name] != after[name]
    )


def delete_unused(record: Model, refusal: str) -> None:
    """Delete the instance, or raise `ValidationError(refusal)` if it is still in use.

    Protected foreign keys tell what depends on it, in whichever app.
    """
    try:
        record.delete()
    except ProtectedError as error:
        raise ValidationError(refusal) from error
