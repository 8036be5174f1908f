"""The reduction of one entry's measurements of one sample."""

from collections.abc import Iterable, Sequence
from functools import cache

from sunconic.errors import InputError
from sunconic.optics import Cover, MirrorType, Model, Weighting
from sunconic.optics.light import Sunlight
from sunconic.optics.weighting import STANDARD_WEIGHTING
from sunconic.reduction.cones import cones_of
from sunconic.reduction.fits import mirror_of, single_fits
from sunconic.reduction.records import (
    FitRecord,
    Measurement,
    Reduction,
    Reported,
    Target,
    Tolerance,
    error_sentence,
)
from sunconic.reduction.reported import preferred, reported_value
from sunconic.reduction.search import SampleData, TargetSearch
from sunconic.reduction.settings import combine


def reduce_sample(
    measurements: Iterable[Measurement],
    targets: Sequence[Target],
    *,
    reported: Iterable[Reported] = (),
    weighting: Weighting = STANDARD_WEIGHTING,
    model: Model | None = None,
    mirror: MirrorType | None = "silvered-glass",
    cover: Cover | None = None,
    tolerance: Tolerance | None = None,
    fits: bool = True,
    known_fits: Iterable[FitRecord] = (),
    rivals: bool = True,
    cones: bool = True,
) -> Reduction:
    """Return the values at the targets, the scatter fits, and what is lacking.

    Without a `model` no value is modelled. With one, targets that no complete spectrum
    was measured for are modelled. Poor data never raise: `missing` and the verdicts say why.
    A sample that is no mirror (`mirror=None`) is neither fitted nor modelled.

    A `reported` value gives way to a complete measured spectrum, and to nothing else. It enters no
    fit, and bears on no other target's value.

    `fits=False` skips the fits that no value needs. `known_fits` saves time as measurements come
    in: they must be from a reduction with the same weighting, mirror and cover. `cones=False`
    skips the values at the measured acceptance angles, which only a published surface needs.

    `rivals=False` leaves the rival causes of loss and the thin-film rivals out of the model
    uncertainty. That is too small, and serves only to reproduce evaluations of release 0.1.0.
    """
    measurements, readings, tolerance = list(measurements), list(reported), tolerance or Tolerance()
    combined = cache(lambda light: combine(measurements, light))
    settings, unusable = combined(Sunlight(weighting))
    optics = None
    if mirror:
        optics = mirror_of(settings, model or "tis_e", weighting, mirror, cover, rivals=rivals)
    sample = SampleData(settings, unusable, tolerance, optics, bool(mirror), bool(model))
    values, missing = {}, {}
    for target in targets:
        light = target.light(weighting)
        try:
            values[target] = TargetSearch(sample, target, targets, light, *combined(light)).value()
        except InputError as error:
            missing[target.key] = error_sentence(error)
    singles = single_fits(optics, settings, known_fits) if optics and fits else []
    records = {fit.subject: fit for fit in [*singles, *(v.fit for v in values.values() if v.fit)]}
    for target in targets:
        if found := reported_value(target, readings, targets, tolerance):
            values[target] = preferred(values.get(target), found)
            missing.pop(target.key, None)
    measured = cones_of(settings, optics if model else None) if cones and mirror else ()
    in_order = tuple(values[target] for target in targets if target in values)
    return Reduction(in_order, tuple(records.values()), missing, measured)
