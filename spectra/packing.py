"""The model field that stores an array as bytes."""

from typing import Any

import numpy as np
from django.db import models

from sunconic.arrays import FloatArray

_STORED_AS = "<f8"


class PackedArrayField(models.Field[Any, Any]):
    """A one-dimensional array, stored as little-endian doubles."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **{**kwargs, "editable": False})

    def get_internal_type(self) -> str:
        return "BinaryField"

    def from_db_value(self, value: bytes | None, *_: Any) -> FloatArray | None:
        return None if value is None else np.frombuffer(value, _STORED_AS)

    def to_python(self, value: Any) -> FloatArray:
        return np.asarray(value, dtype=float)

    def get_prep_value(self, value: Any) -> bytes | None:
        return None if value is None else np.asarray(value, _STORED_AS).tobytes()

    def value_to_string(self, obj: models.Model) -> Any:
        """Return the array as a list for `dumpdata`, which `to_python` reads back exactly."""
        return self.value_from_object(obj).tolist()
