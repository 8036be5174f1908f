"""The outcome of one check, and the comparison of stored with recomputed numbers."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from django.db.models import FloatField, Model

from sitekit.jobs.outages import is_outage
from spectra.packing import PackedArrayField

RELATIVE_TOLERANCE = 1e-6
"""The difference allowed: another processor or SciPy release ends a fit at a nearby point."""
ABSOLUTE_TOLERANCE = 1e-8


@dataclass
class Checked:
    what: str
    count: int = 0
    skipped: int = 0
    """The number of items not compared: their input or method changed, so they await a rerun."""
    faults: list[str] = field(default_factory=list)

    @contextmanager
    def examining(self, name: str) -> Iterator[None]:
        """Record an error in the block as a fault of `name`, so that a damaged row ends no check.

        An outage of the database is raised instead.
        """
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
    """Yield a description of each float or array field in which the two rows differ."""
    for column in stored._meta.fields:
        if isinstance(column, FloatField | PackedArrayField):
            old, new = getattr(stored, column.name), getattr(anew, column.name)
            if not agree(old, new):
                values = "differs" if np.ndim(old) or np.ndim(new) else f"is {old}, not {new}"
                yield f"{column.name} {values}"


def agree(old: Any, new: Any) -> bool:
    """Return whether two numbers or arrays are equal within the tolerances. None equals None."""
    old, new = np.asarray(old, float), np.asarray(new, float)  # None becomes NaN
    return old.shape == new.shape and np.allclose(
        old, new, RELATIVE_TOLERANCE, ABSOLUTE_TOLERANCE, equal_nan=True
    )
