"""The sentences that name a published number which differs from the recomputed one."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from sunconic.archive.layout import AssignedValue, LabResult, SurfacePoint

STATISTICS_TOLERANCE = 1e-9
SPECTRA_TOLERANCE = 1e-6  # a fit's last digits differ between processors

Published = AssignedValue | LabResult | SurfacePoint


def differing(
    published: Published,
    found: Mapping[str, Any],
    columns: set[str],
    source: str,
    tolerance: float = STATISTICS_TOLERANCE,
) -> Iterator[str]:
    for name, stated in vars(published).items():
        if name in columns and name in found and not _same(stated, found[name], tolerance):
            yield (
                f"{place_of(published)}: {name} is published as {_shown(stated)}, "
                f"but {source} {_shown(found[name])}"
            )


def _same(one: Any, other: Any, tolerance: float) -> bool:
    if isinstance(one, tuple):
        pairs = zip(sorted(one), sorted(other), strict=False)
        return len(one) == len(other) and all(_same(*pair, tolerance) for pair in pairs)
    if isinstance(one, float) and other is not None:
        return math.isclose(one, other, rel_tol=tolerance, abs_tol=tolerance)
    return bool(one == other)


def _shown(value: Any) -> str:
    if value is None:
        return "nothing"
    return f"{value:.10g}" if isinstance(value, float) else str(value).lower()


def place_of(record: Published) -> str:
    if isinstance(record, SurfacePoint):
        angles = f"{record.incidence_deg:g} degrees and {record.acceptance_mrad:g} mrad"
        return f"{record.sample}, surface at {angles}"
    lab = [record.lab] if isinstance(record, LabResult) else []
    return ", ".join([record.sample, record.condition, *lab])
