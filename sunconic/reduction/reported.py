"""Values from readings that come without a spectrum, and their rank beside those from spectra."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace

from sunconic.reduction.matching import describe_angles, distance, match_target, same_light
from sunconic.reduction.records import ReducedValue, Reported, Target, Tolerance
from sunconic.reduction.replicates import Replicates, specimen_order

_INSTEAD_OF_PARTIAL = "The spectrum has a partial range, so the reported value counts instead."


def reported_value(
    target: Target, readings: Iterable[Reported], plan: Sequence[Target], tolerance: Tolerance
) -> ReducedValue | None:
    """Return the mean of the readings at the setting that suits a target best, if any does."""
    rivals = same_light(target, plan)
    settings = defaultdict(list)
    for each in sorted(readings, key=lambda each: (each.replicate, each.key)):
        angles = each.incidence_deg, each.acceptance_mrad
        matched = match_target(each.quantity, *angles, rivals, tolerance)
        if matched == target and target.is_in_light_of(each.wavelength_nm, each.band):
            settings[_setting_of(each)].append(each)
    if not settings:
        return None

    def away(setting: tuple[float, float, float]) -> tuple[float, ...]:
        incidence_deg, acceptance_mrad, wavelength_nm = setting
        gap_nm = abs(wavelength_nm - (target.wavelength_nm or 0))
        return distance(incidence_deg, acceptance_mrad, target, tolerance), gap_nm, *setting

    best, *others = (settings[each] for each in sorted(settings, key=away))
    return _mean(target, best, [each[0] for each in others])


def preferred(from_spectra: ReducedValue | None, reported: ReducedValue) -> ReducedValue:
    """Return the value that counts: a complete measured one, and otherwise the reported one."""
    if from_spectra is None or from_spectra.origin == "modelled":
        return reported
    if from_spectra.partial:
        return replace(reported, warnings=(*reported.warnings, _INSTEAD_OF_PARTIAL))
    left_out = (
        f"Left out: the reported value of {100 * reported.value:.2f} %, as a measured spectrum "
        "counts instead."
    )
    return replace(from_spectra, warnings=(*from_spectra.warnings, left_out))


def _setting_of(reading: Reported) -> tuple[float, float, float]:
    cone_mrad = None if reading.quantity == "hemispherical" else reading.acceptance_mrad
    wavelength_nm = reading.wavelength_nm or 0
    return round(reading.incidence_deg, 6), round(cone_mrad or 0, 6), round(wavelength_nm, 6)


def _mean(
    target: Target, readings: Sequence[Reported], passed_over: Sequence[Reported]
) -> ReducedValue:
    order = specimen_order([r.value for r in readings], [r.specimen for r in readings])
    readings = [readings[index] for index in order]
    replicates = Replicates(tuple(r.value for r in readings), tuple(r.specimen for r in readings))
    left_out = [
        f"Left out: what was reported at {_describe(each)}, as another setting suits this "
        "condition better. Only readings at the very same setting are averaged."
        for each in passed_over
    ]
    return ReducedValue(
        target_key=target.key,
        value=replicates.mean,
        standard_uncertainty=replicates.uncertainty(each.standard_uncertainty for each in readings),
        origin="reported",
        model=None,
        model_uncertainty=None,
        partial=False,
        coverage=1.0,
        replicate_values=replicates.values,
        incidence_deg=readings[0].incidence_deg,
        acceptance_mrad=readings[0].acceptance_mrad,
        wavelength_nm=None,
        spectrum=None,
        measurement_keys=tuple(each.key for each in readings),
        warnings=(*replicates.warnings, *left_out),
        specimens=replicates.by_named_specimen,
    )


def _describe(reading: Reported) -> str:
    angles = describe_angles(reading.quantity, reading.incidence_deg, reading.acceptance_mrad)
    return angles if reading.wavelength_nm is None else f"{reading.wavelength_nm:g} nm, {angles}"
