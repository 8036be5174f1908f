"""Recomputing the surfaces of a publication from its archive."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, fields

import numpy as np

from sunconic.archive import layout
from sunconic.archive.container import Contents
from sunconic.archive.differences import SPECTRA_TOLERANCE, STATISTICS_TOLERANCE, differing
from sunconic.archive.layout import AssignedValue, SurfacePoint
from sunconic.archive.metadata import Metadata
from sunconic.archive.surfaces import angles_of, surface_of, surface_points
from sunconic.archive.tables import read_records
from sunconic.errors import InputError
from sunconic.fields.assigned import AssignedPoint, assigned_surface
from sunconic.fields.lobes import Cone
from sunconic.interlab import LabValue
from sunconic.reduction import Reduction

Compared = tuple[AssignedValue, Sequence[LabValue]]
"""A cell, and its labs' values as the consensus ranks them."""
Reductions = Mapping[tuple[str, str], Reduction]
"""Keyed by entry and sample."""

_COLUMNS = {field.name for field in fields(SurfacePoint)}


@dataclass(frozen=True)
class CheckedSurfaces:
    count: int
    from_spectra: int
    differences: list[str]


def check_surfaces(
    contents: Contents, metadata: Metadata, cells: Iterable[Compared], reductions: Reductions
) -> CheckedSurfaces:
    """Compute each surface again: wholly if its labs' spectra are included, and else its level."""
    published = defaultdict(list)
    if metadata.has_surfaces or layout.SURFACE in contents.readers:
        for point in read_records(SurfacePoint, contents.read(layout.SURFACE), layout.SURFACE):
            published[point.sample].append(point)
    due = {
        sample: points
        for sample, points in _assigned_points(cells).items()
        if metadata.has_surfaces and sample not in metadata.failed_surfaces
    }
    differences = [f"{s}: it has a surface, but none is due" for s in published if s not in due]
    for sample, points in due.items():
        try:
            labs = metadata.surface_labs.get(sample)
            cones = None if labs is None else _cones(sample, labs, reductions)
            differences += _differences(published[sample], points, cones, metadata.simulated)
        except InputError as error:
            differences.append(f"{sample}, surface: {error}")
    return CheckedSurfaces(len(due), len(due.keys() & metadata.surface_labs), differences)


def _assigned_points(cells: Iterable[Compared]) -> dict[str, list[AssignedPoint]]:
    """Return the points of each sample with a cone as wide as the sun, keyed by its code."""
    points = defaultdict(list)
    for cell, labs in cells:
        if cell.assigned_value is None or cell.incidence_deg is None:
            continue
        is_solar_weighted = cell.wavelength_nm is None and not cell.band
        if is_solar_weighted and cell.quantity in ("sun_conic", "hemispherical"):
            point = AssignedPoint(
                cell.incidence_deg,
                cell.acceptance_mrad if cell.quantity == "sun_conic" else None,
                cell.assigned_value,
                cell.standard_uncertainty,
                tuple(lab for lab in labs if lab.counts),
            )
            points[cell.sample].append(point)
    return {
        sample: own for sample, own in points.items() if any(point.holds_the_sun for point in own)
    }


def _cones(sample: str, labs: Iterable[str], reductions: Reductions) -> list[Cone]:
    cones = []
    for lab in sorted(labs):
        reduction = reductions.get((lab, sample))
        if reduction is None or not reduction.cones:
            raise InputError(f"it names {lab}, but no spectra of {lab} give a change of aperture")
        cones += [Cone(lab, **asdict(cone)) for cone in reduction.cones]
    return cones


def _differences(
    published: list[SurfacePoint],
    points: list[AssignedPoint],
    cones: list[Cone] | None,
    simulated: bool,
) -> Iterator[str]:
    if not published:
        raise InputError(f"it is missing from {layout.SURFACE}")
    if cones is None:
        with np.errstate(all="ignore"):  # a changed ratio may be 0, and then shows as a difference
            whole = assigned_surface(points, (), like=surface_of(published))
        source, tolerance = "the assigned values give", STATISTICS_TOLERANCE
    else:
        whole = assigned_surface(points, cones)
        source, tolerance = "the spectra give", SPECTRA_TOLERANCE
    found = list(surface_points(published[0].sample, whole, simulated=simulated))
    published = sorted(published, key=angles_of)
    if list(map(angles_of, published)) != list(map(angles_of, found)):
        raise InputError("its rows are not at the angles of the fixed grid and the plan")
    for stated, anew in zip(published, found, strict=True):
        yield from differing(stated, vars(anew), _COLUMNS, source, tolerance)
