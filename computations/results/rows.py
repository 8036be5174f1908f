"""Conversion between the library's dataclasses and database rows."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace
from typing import Any

from django.db import models

from computations.results.models import Fit, FitCurve
from sunconic import optics
from sunconic.reduction import FitRecord


@dataclass(frozen=True)
class UnsavedFits:
    fits: list[Fit]
    curves: list[FitCurve]

    def save(self) -> None:
        Fit.objects.bulk_create(self.fits)
        FitCurve.objects.bulk_create(self.curves)


def fields_from(record: object, model: type[models.Model]) -> dict[str, Any]:
    """Return the attributes of a library dataclass whose names are also fields of the model."""
    return {f.name: getattr(record, f.name) for f in model._meta.fields if hasattr(record, f.name)}


def rows_of(records: Iterable[FitRecord], **shared: Any) -> UnsavedFits:
    """Return unsaved `Fit` and `FitCurve` rows. `shared` holds field values for every fit."""
    rows = UnsavedFits([], [])
    for position, record in enumerate(records):
        fit = Fit(position=position, **shared, **fields_from(record, Fit))
        rows.fits.append(fit)
        rows.curves.extend(FitCurve(fit=fit, **fields_from(c, FitCurve)) for c in record.curves)
    return rows


def record_of(fit: Fit) -> FitRecord:
    """Return a stored fit, with its curves, as the library's `FitRecord`."""
    curves = tuple(_as(optics.FitCurve, curve) for curve in fit.curves.all())
    return replace(_as(FitRecord, fit), curves=curves)


def _as[Record: (FitRecord, optics.FitCurve)](record: type[Record], row: object) -> Record:
    values = {field.name: getattr(row, field.name) for field in fields(record)}
    frozen: dict[str, Any] = {k: tuple(v) if isinstance(v, list) else v for k, v in values.items()}
    return record(**frozen)
