"""Recomputing the numbers of a publication from its archive."""

from collections import defaultdict
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from sunconic.archive import layout
from sunconic.archive.container import Contents, opened
from sunconic.archive.differences import differing, place_of
from sunconic.archive.layout import AssignedValue, LabResult, ListedSpectrum
from sunconic.archive.metadata import Metadata, read_metadata
from sunconic.archive.surface_checks import check_surfaces
from sunconic.archive.tables import read_table
from sunconic.archive.value_checks import check_values, reductions_of
from sunconic.errors import InputError, ReadError
from sunconic.interlab import LabValue, Reference, compare, precision
from sunconic.interlab.ranking import is_doubtful, ranked

_MODEL_FLAGS = ("modelled", "extrapolated", "poor_fit")


@dataclass(frozen=True)
class Reproduction:
    title: str
    version: int
    simulated: bool
    published_with: str
    """The version of Sunconic that made the archive."""
    files: int
    cells: int
    results: int
    results_from_spectra: int
    """The number of results that were recomputed from spectra.

    The others are taken as published: their spectra are not included, or they are reported or
    derived.
    """
    differences: tuple[str, ...]
    """A sentence for each file or number that is not as published. Empty if all is."""
    surfaces: int = 0
    surfaces_from_spectra: int = 0
    """The number of surfaces that were recomputed wholly.

    Of the others only the level was: their change with acceptance angle is taken as published.
    """


def reproduce(archive: str | PathLike[str]) -> Reproduction:
    """Check an archive's checksums, and compute its numbers again.

    Assigned values, precision, scores and the surfaces' level follow from the labs' values. Those,
    and the surfaces' change with acceptance angle, follow from the labs' spectra where they are
    included. `archive` is the ZIP file or its unpacked folder.
    """
    with opened(Path(archive)) as contents:
        faults = contents.checksum_faults()
        try:
            return _recomputed(contents, faults)
        except InputError as error:
            causes = dict.fromkeys([*faults[:3], str(error)])
            raise ReadError("; ".join(causes), str(archive)) from None


def _recomputed(contents: Contents, faults: list[str]) -> Reproduction:
    def table(kind: Any, name: str) -> tuple[list[Any], set[str]]:
        return read_table(kind, contents.read(name), name)

    metadata = read_metadata(contents.read(layout.METADATA))
    cells, cell_columns = table(AssignedValue, layout.ASSIGNED_VALUES)
    results, result_columns = table(LabResult, layout.RESULTS)
    reductions = reductions_of(contents, metadata, table(ListedSpectrum, layout.SPECTRA)[0])
    by_cell = defaultdict(list)
    for result in results:
        by_cell[result.cell, result.sample, result.condition].append(result)

    differences, published, compared = [*faults], [], []
    for cell in cells:
        labs = by_cell.pop((cell.cell, cell.sample, cell.condition), [])
        values = [_lab_value(lab) for lab in labs]
        published.append((cell, labs))
        compared.append((cell, ranked(values, metadata.consensus)))
        of_cell, of_labs = _statistics(cell, labs, values, metadata)
        differences += differing(cell, of_cell, cell_columns, "the labs' values give")
        for lab, score in zip(labs, of_labs, strict=True):
            differences += differing(lab, score, result_columns, "the labs' values give")
    differences += [f"{place_of(labs[0])}: it is in no published cell" for labs in by_cell.values()]
    of_values = check_values(metadata, published, reductions, result_columns)
    surfaces = check_surfaces(contents, metadata, compared, reductions)
    return Reproduction(
        title=metadata.title,
        version=metadata.version,
        simulated=metadata.simulated,
        published_with=metadata.software_version,
        files=len(contents.readers) - 1,
        cells=len(cells),
        results=len(results),
        results_from_spectra=of_values.from_spectra,
        differences=(*differences, *of_values.differences, *surfaces.differences),
        surfaces=surfaces.count,
        surfaces_from_spectra=surfaces.from_spectra,
    )


def _lab_value(lab: LabResult) -> LabValue:
    return LabValue(
        lab.lab,
        lab.value,
        lab.standard_uncertainty,
        lab.replicates,
        counts=(lab.counts or lab.left_out == layout.OUTRANKED)
        and not (lab.excluded or lab.partial),
        model_uncertainty=lab.model_uncertainty or 0.0,
        doubtful=is_doubtful(lab.modelled, lab.extrapolated, lab.poor_fit),
        admitted=lab.admitted,
    )


def _statistics(
    cell: AssignedValue, labs: list[LabResult], values: list[LabValue], metadata: Metadata
) -> tuple[dict[str, Any], list[dict[str, Any]]]:
    """Return the figures that the labs' values give: the cell's, and each lab's."""
    reference = None
    if cell.reference_value is not None:
        reference = Reference(cell.reference_value, cell.reference_uncertainty or 0.0)
    comparison = compare(
        values,
        consensus=metadata.consensus,
        sigma_pt=cell.sigma_pt and metadata.sigma_pt,  # a cell that is no reflectance has none
        reference=reference,
        extra_uncertainty=cell.extra_uncertainty,
    )
    low, high = comparison.interval or (None, None)
    inside = [lab for lab, score in zip(labs, comparison.labs, strict=True) if score.in_consensus]
    found = {
        **vars(precision(ranked(values, metadata.consensus))),
        **vars(comparison),
        "interval_low": low,
        "interval_high": high,
        "labs_in_consensus": len(inside),
        **{flag: any(getattr(lab, flag) for lab in inside) for flag in _MODEL_FLAGS},
    }
    return found, [vars(score) for score in comparison.labs]
