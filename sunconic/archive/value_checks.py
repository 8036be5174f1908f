"""Recomputing the labs' values of a publication from the spectra in its archive."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sunconic.archive.container import Contents
from sunconic.archive.differences import SPECTRA_TOLERANCE, differing, place_of
from sunconic.archive.layout import AssignedValue, LabResult, ListedSpectrum, Point
from sunconic.archive.metadata import Metadata
from sunconic.archive.surface_checks import Reductions
from sunconic.archive.tables import read_records
from sunconic.interlab.completion import Completion, LabSpectrum, complete
from sunconic.reduction import Measurement, ReducedValue, Target, reduce_sample

Published = Sequence[tuple[AssignedValue, Sequence[LabResult]]]
"""Each cell with its results."""
_Paired = list[tuple[LabResult, Target, ReducedValue | None]]
"""One sample's results at the plan's conditions, each with what its spectra give."""


@dataclass(frozen=True)
class CheckedValues:
    from_spectra: int
    differences: list[str]


def reductions_of(
    contents: Contents, metadata: Metadata, spectra: list[ListedSpectrum]
) -> Reductions:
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


def check_values(
    metadata: Metadata, published: Published, reductions: Reductions, columns: set[str]
) -> CheckedValues:
    """Compare each result whose spectra are included with what they give.

    A reported value has no spectrum, and is taken as published.
    """
    targets = {target.key: target for target in metadata.targets}
    planned = {_setting(target): target for target in metadata.targets}
    reduced = {
        (*whose, value.target_key): value
        for whose, reduction in reductions.items()
        for value in reduction.values
    }
    by_sample: dict[str, _Paired] = defaultdict(list)
    for cell, labs in published:
        if target := planned.get(_setting(cell)):
            pairs = [(lab, reduced.pop((lab.lab, lab.sample, target.key), None)) for lab in labs]
            by_sample[cell.sample] += [(lab, target, r) for lab, r in pairs if not lab.reported]
    differences = [
        text for paired in by_sample.values() for text in _differences(paired, metadata, columns)
    ]
    differences += [
        f"{sample}, {lab}: its spectra give {value.value:.9g} for {targets[key].quantity} "
        f"reflectance at {targets[key].incidence_deg:g} degrees, but no result is published"
        for (lab, sample, key), value in reduced.items()
    ]
    shared = sum(lab.lab in metadata.sources for each in by_sample.values() for lab, _, _ in each)
    return CheckedValues(shared, differences)


def _differences(paired: _Paired, metadata: Metadata, columns: set[str]) -> Iterator[str]:
    """Yield what differs on one sample. Completions are recomputed if all labs share spectra."""
    spectra = {
        lab: LabSpectrum(metadata.labs[lab.lab], target.key, value.wavelength_nm, value.spectrum)
        for lab, target, value in paired
        if value and value.wavelength_nm is not None and value.spectrum is not None
    }
    measured = [each for lab, each in spectra.items() if not (lab.modelled or lab.excluded)]
    all_shared = all(lab.lab in metadata.sources for lab, _, _ in paired)
    for lab, _, value in paired:
        if lab.lab not in metadata.sources:
            continue
        if value is None:
            yield f"{place_of(lab)}: a value is published, but its spectra give none"
            continue
        completion = None
        if all_shared and metadata.completes and lab in spectra:
            completion = complete(spectra[lab], measured, metadata.weighting)
        elif value.partial and lab.completion_shift is not None:
            completion = Completion(lab.completion_shift, lab.completion_uncertainty or 0.0)
        found = _as_published(value, completion, lab.stack_uncertainty or 0.0)
        yield from differing(lab, found, columns, "its spectra give", SPECTRA_TOLERANCE)


def _as_published(
    reduced: ReducedValue, completion: Completion | None, of_stack: float
) -> dict[str, object]:
    added, stated = completion or Completion(0.0, 0.0), reduced.standard_uncertainty
    return {
        "value": reduced.value + added.shift,
        "standard_uncertainty": added.widened(stated and math.hypot(stated, of_stack)),
        "model_uncertainty": reduced.model_uncertainty,
        "replicates": tuple(each + added.shift for each in reduced.replicate_values),
        "modelled": reduced.origin == "modelled",
        "extrapolated": reduced.extrapolated,
        "poor_fit": reduced.poor_fit,
        "partial": reduced.partial and completion is None,
        "completion_shift": completion and completion.shift,
        "completion_uncertainty": completion and completion.standard_uncertainty,
    }


def _setting(of: AssignedValue | Target) -> tuple[object, ...]:
    return of.quantity, of.incidence_deg, of.acceptance_mrad, of.wavelength_nm, of.band or None


def _measurement(contents: Contents, spectrum: ListedSpectrum) -> Measurement:
    points = read_records(Point, contents.read(spectrum.file), spectrum.file)
    setting = {k: v for k, v in vars(spectrum).items() if k not in ("file", "lab", "sample")}
    return Measurement(
        key=spectrum.file,
        wavelength_nm=[point.wavelength_nm for point in points],
        value=[point.reflectance for point in points],
        **setting,
    )
