"""The CSV tables for scripts, which the archive holds too. Reflectances are fractions."""

from dataclasses import fields
from typing import Any

from computations.comparisons.blinded_records import ShownCell, ShownScore
from computations.comparisons.models import Cell
from publications.reports.edition import Edition
from sitekit.pagekit.downloads import csv_bytes
from sunconic.archive.layout import AssignedValue, LabResult, SurfacePoint
from sunconic.archive.surfaces import surface_points
from sunconic.archive.tables import as_rows


def assigned_values_csv(edition: Edition) -> bytes:
    records = (_assigned_value(each, edition.simulated) for each in edition.cells)
    return csv_bytes(as_rows(AssignedValue, records))


def results_csv(edition: Edition) -> bytes:
    records = (_result(each.cell, score, edition.simulated) for each, score in edition.scores)
    return csv_bytes(as_rows(LabResult, records))


def surface_csv(edition: Edition) -> bytes:
    records = (
        point
        for surface in edition.surfaces
        if (whole := surface.whole)
        for point in surface_points(surface.sample.code, whole, simulated=edition.simulated)
    )
    return csv_bytes(as_rows(SurfacePoint, records))


def _assigned_value(shown: ShownCell, simulated: bool) -> AssignedValue:
    cell, inside = shown.cell, [score for score in shown.scores if score.in_consensus]
    low, high = cell.interval or (None, None)
    reference = cell.reference
    own = {
        "interval_low": low,
        "interval_high": high,
        "repeatability": cell.precision.get("repeatability"),
        "reproducibility": cell.precision.get("reproducibility"),
        "reference_value": reference and reference.value,
        "reference_uncertainty": reference and reference.standard_uncertainty,
        "labs_in_consensus": len(inside),
        "modelled": any(score.modelled for score in inside),
        "extrapolated": any(score.extrapolated for score in inside),
        "poor_fit": any(score.poor_fit for score in inside),
        "warning": " ".join(cell.warnings),
        "wavelength_nm": cell.at_wavelength_nm,
    }
    return _filled(AssignedValue, cell, **own, **_place(cell), simulated=simulated)


def _result(cell: Cell, score: ShownScore, simulated: bool) -> LabResult:
    own = {
        "lab": score.entry.code,
        "replicates": tuple(score.replicates),
        "excluded": score.exclusion is not None,
        "admitted": score.admission is not None,
        "left_out": score.left_out or "",
        "completion_shift": score.completion and score.completion.shift,
        "completion_uncertainty": score.completion and score.completion.standard_uncertainty,
    }
    return _filled(LabResult, score, **own, **_place(cell), simulated=simulated)


def _place(cell: Cell) -> dict[str, Any]:
    return {"cell": cell.position + 1, "sample": cell.sample.code, "condition": cell.label}


def _filled(kind: Any, source: object, **given: Any) -> Any:
    """Return a dataclass of this `kind`, taking the fields that are not given from `source`."""
    rest = (field.name for field in fields(kind) if field.name not in given)
    return kind(**given, **{name: getattr(source, name) for name in rest})
