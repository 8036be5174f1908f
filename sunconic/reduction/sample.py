"""The reduction of one entry's measurements of one sample."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sunconic.errors import InputError
from sunconic.optics import Cover, Mirror, MirrorType, Model, Scan, SolarWeighted, Weighting
from sunconic.optics.weighting import STANDARD_WEIGHTING
from sunconic.reduction.cones import cones_of
from sunconic.reduction.fits import mirror_of, record_of, single_fits
from sunconic.reduction.matching import distance, match_target
from sunconic.reduction.records import (
    FitRecord,
    Measurement,
    ReducedValue,
    Reduction,
    Target,
    Tolerance,
    error_sentence,
)
from sunconic.reduction.settings import NOMINAL_DIVERGENCE_MRAD, Setting, Unusable, combine


def reduce_sample(
    measurements: Iterable[Measurement],
    targets: Sequence[Target],
    *,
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
    """Return the solar-weighted values at the targets, the scatter fits, and what is lacking.

    Without a `model` only measured values are given. With one, targets that no complete spectrum
    was measured for are modelled. Poor data never raise: `missing` and the verdicts say why.
    A sample that is no mirror (`mirror=None`) is neither fitted nor modelled.

    `fits=False` skips the fits that no value needs. `known_fits` saves time as measurements come
    in: they must be from a reduction with the same weighting, mirror and cover. `cones=False`
    skips the values at the measured acceptance angles, which only a published surface needs.

    `rivals=False` leaves the rival causes of loss and the thin-film rivals out of the model
    uncertainty. That is too small, and serves only to reproduce evaluations of release 0.1.0.
    """
    settings, unusable = combine(measurements, weighting)
    optics = None
    if mirror:
        optics = mirror_of(settings, model or "tis_e", weighting, mirror, cover, rivals=rivals)
    sample = _Sample(
        settings, unusable, targets, tolerance or Tolerance(), optics, bool(mirror), bool(model)
    )
    values, missing = [], {}
    for target in targets:
        try:
            values.append(sample.value_at(target))
        except InputError as error:
            missing[target.key] = error_sentence(error)
    singles = single_fits(optics, settings, known_fits) if optics and fits else []
    records = {fit.subject: fit for fit in [*singles, *(v.fit for v in values if v.fit)]}
    measured = cones_of(settings, optics if model else None) if cones and mirror else ()
    return Reduction(tuple(values), tuple(records.values()), missing, measured)


@dataclass(frozen=True)
class _Sample:
    settings: Sequence[Setting]
    unusable: Sequence[Unusable]
    targets: Sequence[Target]
    tolerance: Tolerance
    mirror: Mirror | None
    is_mirror: bool
    has_model: bool

    @property
    def may_model(self) -> bool:
        return self.is_mirror and self.has_model

    def value_at(self, target: Target) -> ReducedValue:
        """Return a target's value from a complete spectrum, else the model, else a partial one.

        Raise InputError if none of them gives a value.
        """
        matches = self._matches(target)
        spectra = [(each, each.weighted) for each in matches if each.weighted]
        spectra.sort(key=lambda pair: pair[1].partial)
        others = [each for each, _ in spectra[1:]]
        measured = _measured(target, *spectra[0], others) if spectra else None
        if measured and not (measured.partial and self.may_model):
            return measured
        if not self.may_model:
            raise InputError(self._why_not_measured(target, matches))
        try:
            modelled = self._modelled(target, matches)
        except InputError:
            if measured is None:
                raise
            return measured
        return measured if measured and modelled.partial else modelled

    def _matches(self, target: Target) -> list[Setting]:
        """Return the settings that count for a target, nearest first."""

        def away(setting: Setting) -> tuple[float, float]:
            scan = setting.scan
            gap = distance(scan.incidence_deg, scan.acceptance_mrad, target, self.tolerance)
            return gap, abs(scan.divergence_mrad - NOMINAL_DIVERGENCE_MRAD[target.quantity])

        found = [s for s in self.settings if self._target_of(s.quantity, s.scan) == target]
        return sorted(found, key=away)

    def _target_of(self, quantity: str, angles: Scan | Measurement) -> Target | None:
        return match_target(
            quantity, angles.incidence_deg, angles.acceptance_mrad, self.targets, self.tolerance
        )

    def _why_not_measured(self, target: Target, matches: Sequence[Setting]) -> str:
        for each in self.unusable:
            if self._target_of(each.first.quantity, each.first) == target:
                return f"the {_describe(target.quantity, target)} cannot be used: {each.cause}"
        if matches:
            other_way = ", or choose a scatter model and add a hemispherical spectrum"
            return "a few wavelengths cannot be solar-weighted: measure a full spectrum" + (
                other_way if self.is_mirror else ""
            )
        return f"there is no {_describe(target.quantity, target)}"

    def _modelled(self, target: Target, matches: Sequence[Setting]) -> ReducedValue:
        if self.mirror is None or self.mirror.hemispherical.scans[0].discrete:
            raise InputError(self._lacks("a full hemispherical spectrum", hemispherical=True))
        if target.quantity != "hemispherical" and not self.mirror.scans:
            raise InputError(self._lacks("a sun-conic or specular measurement"))
        if matches and target.quantity != "hemispherical":
            incidence_deg = matches[0].scan.incidence_deg
            acceptance_mrad = matches[0].scan.acceptance_mrad
        else:
            incidence_deg = target.incidence_deg
            acceptance_mrad = self._acceptance_to_model_mrad(target, self.mirror)
        divergence_mrad = NOMINAL_DIVERGENCE_MRAD[target.quantity]
        result = self.mirror.reflectance(incidence_deg, acceptance_mrad, divergence_mrad)
        sources = [each for each in self.settings if each.scan in result.sources]
        fitted = [each for each in sources if each.quantity != "hemispherical"]
        left_out = dict.fromkeys(warning for each in sources for warning in each.warnings)
        return ReducedValue(
            target_key=target.key,
            value=result.value,
            standard_uncertainty=result.standard_uncertainty,
            origin="measured" if result.measured else "modelled",
            model=result.model,
            model_uncertainty=result.model_uncertainty,
            partial=result.partial,
            coverage=result.coverage,
            replicate_values=(),
            incidence_deg=incidence_deg,
            acceptance_mrad=acceptance_mrad,
            wavelength_nm=result.spectrum.wavelength_nm,
            spectrum=result.spectrum.value,
            measurement_keys=tuple(key for each in sources for key in each.keys),
            warnings=(*result.warnings, *left_out),
            poor_fit=result.poor_fit,
            extrapolated=result.extrapolated,
            fit=record_of(result.fit, fitted, self.mirror, self.settings) if result.fit else None,
        )

    def _acceptance_to_model_mrad(self, target: Target, mirror: Mirror) -> float | None:
        """Return the acceptance angle at which to model a target, or None if it is hemispherical.

        It is the target's, unless the instrument has one aperture and that is within tolerance.
        """
        if target.quantity == "hemispherical":
            return None
        if target.acceptance_mrad is None:
            raise InputError("the condition has no acceptance angle to model")
        only_mrad, *others = {scan.acceptance_mrad for scan in mirror.scans}
        close = distance(target.incidence_deg, only_mrad, target, self.tolerance) <= 1
        return only_mrad if close and not others else target.acceptance_mrad

    def _lacks(self, what: str, *, hemispherical: bool = False) -> str:
        for each in self.unusable:
            if (each.first.quantity == "hemispherical") == hemispherical:
                return f"the model needs {what}, and the one given cannot be used: {each.cause}"
        return f"the model needs {what}"


def _measured(
    target: Target, setting: Setting, weighted: SolarWeighted, passed_over: Sequence[Setting]
) -> ReducedValue:
    scan = setting.scan
    left_out = [
        f"Left out: the {_describe(target.quantity, each.scan)}, as another suits this condition "
        "better. Only spectra at the very same angles are averaged."
        for each in passed_over
    ]
    return ReducedValue(
        target_key=target.key,
        value=weighted.value,
        standard_uncertainty=scan.standard_uncertainty,
        origin="measured",
        model=None,
        model_uncertainty=None,
        partial=weighted.partial,
        coverage=weighted.coverage,
        replicate_values=setting.replicate_values,
        incidence_deg=scan.incidence_deg,
        acceptance_mrad=scan.acceptance_mrad,
        wavelength_nm=scan.wavelength_nm,
        spectrum=scan.value,
        measurement_keys=setting.keys,
        warnings=(*weighted.warnings, *setting.warnings, *left_out),
    )


def _describe(quantity: str, angles: Target | Scan) -> str:
    text = f"{quantity.replace('_', '-')} spectrum at {angles.incidence_deg:g} degrees"
    if quantity == "hemispherical" or angles.acceptance_mrad is None:
        return text
    return f"{text} and {angles.acceptance_mrad:g} mrad"
