"""The modifier's fit to tables from the page or the API. Each error names its input field."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils.text import capfirst

from computations.plants.limits import turn_to_work
from sunconic.collectors import (
    ModifierFit,
    OpticalLoss,
    fit_modifier,
    optical_loss,
    read_reflectance_curve,
)
from sunconic.collectors.curve_files import MeasuredCurve
from sunconic.errors import InputError, ReadError
from sunconic.tables.limits import Limit

TABLE_BYTES = Limit(100_000, "bytes")
TABLE_ROWS = Limit(1_000, "rows")


@dataclass(frozen=True)
class Table:
    field: str
    """The name of the form or serializer field that the table came from."""
    curve: MeasuredCurve

    @classmethod
    def read(cls, field: str, given: str | UploadedFile) -> Table:
        if isinstance(given, str):
            name, content = "The table", given.encode()
        else:
            name, content = given.name or "The file", given.read(TABLE_BYTES.most + 1)
        # A file may be a workbook, which unpacks to far more than its size.
        with _refused_at(field), nullcontext() if isinstance(given, str) else turn_to_work():
            TABLE_BYTES.check(len(content), name)
            curve = read_reflectance_curve(content, name)
            TABLE_ROWS.check(curve.value.size, name)
        return cls(field, curve)

    def fit(self, max_incidence_deg: float) -> ModifierFit:
        curve = self.curve
        with _refused_at(self.field):
            fit = fit_modifier(curve.angle_deg, curve.value, max_incidence_deg=max_incidence_deg)
        return replace(fit, warnings=(*curve.warnings, *fit.warnings))


@dataclass(frozen=True)
class Calculation:
    fit: ModifierFit
    before: ModifierFit | None
    loss: OpticalLoss | None

    @property
    def warnings(self) -> list[str]:
        earlier = self.before.warnings if self.before else ()
        return [*self.fit.warnings, *(f"clean or new: {warning}" for warning in earlier)]

    def as_dict(self) -> dict[str, Any]:
        return self.fit.as_dict() | {
            "before": self.before and self.before.as_dict(),
            "loss": self.loss and self.loss.as_dict(),
            "warnings": self.warnings,
        }


def calculate(table: Table, before: Table | None, max_incidence_deg: float) -> Calculation:
    """Fit the modifier to `table`. Given `before`, also fit that and compute the optical loss."""
    fit = table.fit(max_incidence_deg)
    if before is None:
        return Calculation(fit, None, None)
    earlier = before.fit(max_incidence_deg)
    return Calculation(fit, earlier, optical_loss(earlier, fit))


@contextmanager
def _refused_at(field: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        text = str(error) if isinstance(error, ReadError) else capfirst(str(error))
        raise ValidationError({field: f"{text.removesuffix('.')}."}) from None
