from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from django.db.models import FloatField, Model

from sitekit.jobs.outages import is_outage
from spectra.packing import PackedArrayField

RELATIVE_TOLERANCE = 1e-6
"""Another processor or release of SciPy ends a fit at a slightly different point."""
ABSOLUTE_TOLERANCE = 1e-8


@dataclass
class Checked:
    what: str
    count: int = 0
    skipped: int = 0
    """Those whose input or method has changed, and that are thus due to be computed again."""
    faults: list[str] = field(default_factory=list)

    @contextmanager
    def examining(self, name: str) -> Iterator[None]:
        """A row so damaged that it cannot be read is one more fault, and not the end."""
        try:
            yield
        except Exception as error:
            if is_outage(error):
                raise
            self.faults.append(f"{name} cannot be checked: {error}")

    def compare(self, name: str, stored: Mapping[str, Model], anew: Mapping[str, Model]) -> None:
        self.count += len(stored)
        for key in sorted(stored.keys() | anew.keys()):
            if key not in stored or key not in anew:
                self.faults.append(f"{name}, {key}: {'surplus' if key in stored else 'missing'}")
            elif differences := list(_differences(stored[key], anew[key])):
                self.faults.append(f"{name}, {key}: {'; '.join(differences)}")


def _differences(stored: Model, anew: Model) -> Iterator[str]:
    """In every column of numbers that the model has."""
    for column in stored._meta.fields:
        if isinstance(column, FloatField | PackedArrayField):
            old, new = getattr(stored, column.name), getattr(anew, column.name)
            if not agree(old, new):
                values = "differs" if np.ndim(old) or np.ndim(new) else f"is {old}, not {new}"
                yield f"{column.name} {values}"


def agree(old: Any, new: Any) -> bool:
    old, new = np.asarray(old, float), np.asarray(new, float)  # None becomes NaN
    return old.shape == new.shape and np.allclose(
        old, new, RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE, equal_nan=True
    )
