"""Recomputing the numbers of a publication from its archive."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

from sunconic.archive import layout
from sunconic.archive.container import Contents, opened
from sunconic.archive.differences import SPECTRA_TOLERANCE, differing, place_of
from sunconic.archive.layout import AssignedValue, LabResult, ListedSpectrum, Point
from sunconic.archive.metadata import Metadata, read_metadata
from sunconic.archive.surface_checks import check_surfaces
from sunconic.archive.tables import read_records, read_table
from sunconic.errors import InputError, ReadError
from sunconic.interlab import LabValue, Reference, compare, precision
from sunconic.interlab.ranking import is_doubtful, ranked
from sunconic.reduction import Measurement, ReducedValue, Reduction, reduce_sample

_MODEL_FLAGS = ("modelled", "extrapolated", "poor_fit")

Condition = tuple[str, float | None, float | None]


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

    The others are taken as published: their spectra are not included, or they are derived.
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
    reductions = _reductions(contents, metadata, table(ListedSpectrum, layout.SPECTRA)[0])
    conditions: dict[str, Condition] = {
        t.key: (t.quantity, t.incidence_deg, t.acceptance_mrad) for t in metadata.targets
    }
    planned = set(conditions.values())
    reduced = {
        (*whose, conditions[value.target_key]): value
        for whose, reduction in reductions.items()
        for value in reduction.values
    }
    by_cell = defaultdict(list)
    for result in results:
        by_cell[result.cell, result.sample, result.condition].append(result)

    differences, from_spectra, compared = [*faults], 0, []
    for cell in cells:
        labs = by_cell.pop((cell.cell, cell.sample, cell.condition), [])
        values = [_lab_value(lab) for lab in labs]
        compared.append((cell, ranked(values, metadata.consensus)))
        of_cell, of_labs = _statistics(cell, labs, values, metadata)
        differences += differing(cell, of_cell, cell_columns, "the labs' values give")
        for lab, score in zip(labs, of_labs, strict=True):
            differences += differing(lab, score, result_columns, "the labs' values give")
        condition = cell.quantity, cell.incidence_deg, cell.acceptance_mrad
        for lab in labs:
            if lab.lab in metadata.sources and condition in planned:
                from_spectra += 1
                value = reduced.pop((lab.lab, lab.sample, condition), None)
                differences += _check_value(lab, value, result_columns)
    differences += [f"{place_of(labs[0])}: it is in no published cell" for labs in by_cell.values()]
    differences += [
        f"{sample}, {lab}: its spectra give {value.value:.9g} for {quantity} reflectance at "
        f"{incidence_deg:g} degrees, but no result is published"
        for (lab, sample, (quantity, incidence_deg, _)), value in reduced.items()
    ]
    surfaces = check_surfaces(contents, metadata, compared, reductions)
    return Reproduction(
        title=metadata.title,
        version=metadata.version,
        simulated=metadata.simulated,
        published_with=metadata.software_version,
        files=len(contents.readers) - 1,
        cells=len(cells),
        results=len(results),
        results_from_spectra=from_spectra,
        differences=(*differences, *surfaces.differences),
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


def _check_value(lab: LabResult, reduced: ReducedValue | None, columns: set[str]) -> Iterator[str]:
    if reduced is None:
        yield f"{place_of(lab)}: a value is published, but its spectra give none"
        return
    found = {
        "value": reduced.value,
        "standard_uncertainty": reduced.standard_uncertainty,
        "model_uncertainty": reduced.model_uncertainty,
        "replicates": reduced.replicate_values,
        "modelled": reduced.origin == "modelled",
        "extrapolated": reduced.extrapolated,
        "poor_fit": reduced.poor_fit,
        "partial": reduced.partial,
    }
    yield from differing(lab, found, columns, "its spectra give", SPECTRA_TOLERANCE)


def _reductions(
    contents: Contents, metadata: Metadata, spectra: list[ListedSpectrum]
) -> dict[tuple[str, str], Reduction]:
    """Return what the archive's spectra give, keyed by entry and sample."""
    listed = defaultdict(list)
    for spectrum in spectra:
        listed[spectrum.lab, spectrum.sample].append(spectrum)
    return {
        (lab, sample): reduce_sample(
            [_measurement(contents, spectrum) for spectrum in listed[source, sample]],
            metadata.targets,
            weighting=metadata.weighting,
            tolerance=metadata.tolerance,
            model=model,
            mirror=mirror,
            cover=cover,
            fits=False,
            rivals=metadata.rivals,
            cones=lab in metadata.surface_labs.get(sample, ()),
        )
        for lab, (source, model) in metadata.sources.items()
        for sample, (mirror, cover) in metadata.stacks.items()
    }


def _measurement(contents: Contents, spectrum: ListedSpectrum) -> Measurement:
    points = read_records(Point, contents.read(spectrum.file), spectrum.file)
    setting = {k: v for k, v in vars(spectrum).items() if k not in ("file", "lab", "sample")}
    return Measurement(
        key=spectrum.file,
        wavelength_nm=[point.wavelength_nm for point in points],
        value=[point.reflectance for point in points],
        **setting,
    )
