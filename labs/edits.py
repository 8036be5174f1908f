"""What changing and deleting any record have in common."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model, ProtectedError


def assign(record: Model, values: Mapping[str, Any]) -> None:
    for field, value in values.items():
        setattr(record, field, value)


def differences(before: Mapping[str, str], after: Mapping[str, str]) -> str:
    """The facts that changed, in words. Empty if none did."""
    return "; ".join(
        f"{name} from “{before[name]}” to “{after[name]}”"
        for name in before
        if before[name] != after[name]
    )


def delete_unused(record: Model, refusal: str) -> None:
    """The database knows what rests on a record, in whichever app."""
    try:
        record.delete()
    except ProtectedError as error:
        raise ValidationError(refusal) from error
