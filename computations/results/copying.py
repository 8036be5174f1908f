from typing import Any

from django.db import models


def fields_from(record: object, model: type[models.Model]) -> dict[str, Any]:
    """The values of a library's dataclass that the model has a column for, under the same name."""
    return {f.name: getattr(record, f.name) for f in model._meta.fields if hasattr(record, f.name)}
