"""The search for one target's value: in the measured spectra first, and then by the model."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sunconic.errors import InputError
from sunconic.optics import Mirror, Scan, SolarWeighted
from sunconic.optics.light import Light, Monochromatic
from sunconic.optics.mirror import reflectance_in
from sunconic.reduction.fits import record_of
from sunconic.reduction.matching import describe_angles, distance, match_target, same_light
from sunconic.reduction.records import (
    Measurement,
    ReducedValue,
    Target,
    Tolerance,
)
from sunconic.reduction.settings import NOMINAL_DIVERGENCE_MRAD, Setting, Unusable


@dataclass(frozen=True)
class SampleData:
    """What all targets share: the settings in sunlight, and the mirror that is built on them."""

    settings: Sequence[Setting]
    unusable: Sequence[Unusable]
    tolerance: Tolerance
    mirror: Mirror | None
    is_mirror: bool
    has_model: bool

    @property
    def may_model(self) -> bool:
        return self.is_mirror and self.has_model

    def mirror_for(self, quantity: str) -> Mirror:
        """Return the mirror to model a quantity with, or raise InputError on what it lacks."""
        if self.mirror is None or self.mirror.hemispherical.scans[0].discrete:
            raise InputError(self._lacks("a full hemispherical spectrum", hemispherical=True))
        if quantity != "hemispherical" and not self.mirror.scans:
            raise InputError(self._lacks("a sun-conic or specular measurement"))
        return self.mirror

    def _lacks(self, what: str, *, hemispherical: bool = False) -> str:
        for each in self.unusable:
            if (each.first.quantity == "hemispherical") == hemispherical:
                return f"the model needs {what}, and the one given cannot be used: {each.cause}"
        return f"the model needs {what}"


@dataclass(frozen=True)
class TargetSearch:
    """The search for one target's value, among the settings as they are in its light."""

    sample: SampleData
    target: Target
    plan: Sequence[Target]
    light: Light
    settings: Sequence[Setting]
    unusable: Sequence[Unusable]

    def value(self) -> ReducedValue:
        """Return the value from a complete spectrum, else the model, else a partial one.

        Raise InputError if none of them gives a value. Part of a band gives none: a silvered mirror
        reads several %-p high there, and its score would blame a lab that measured correctly.
        """
        best = self._best()
        if self.target.is_solar_weighted:
            return best
        if best.partial:
            raise InputError(
                f"the spectrum covers only {100 * best.coverage:.1f} % of the weight from "
                f"{self.light}: measure from a shorter wavelength"
            )
        return replace(best, wavelength_nm=None, spectrum=None)

    def _best(self) -> ReducedValue:
        may_model = self.sample.may_model
        spectra = [(each, each.weighted) for each in self._matches(self.settings) if each.weighted]
        spectra.sort(key=lambda pair: pair[1].partial)
        others = [each for each, _ in spectra[1:]]
        measured = _measured(self.target, *spectra[0], others) if spectra else None
        if measured and not (measured.partial and may_model):
            return measured
        if not may_model:
            raise InputError(self._why_not_measured())
        try:
            modelled = self._modelled()
        except InputError:
            if measured is None:
                raise
            return measured
        return measured if measured and modelled.partial else modelled

    def _matches(self, settings: Sequence[Setting]) -> list[Setting]:
        """Return the settings that count for the target, nearest first."""
        target, tolerance = self.target, self.sample.tolerance

        def away(setting: Setting) -> tuple[float, float]:
            scan = setting.scan
            gap = distance(scan.incidence_deg, scan.acceptance_mrad, target, tolerance)
            return gap, abs(scan.divergence_mrad - NOMINAL_DIVERGENCE_MRAD[target.quantity])

        return sorted((s for s in settings if self._counts(s.quantity, s.scan)), key=away)

    def _counts(self, quantity: str, at: Scan | Measurement) -> bool:
        rivals, tolerance = same_light(self.target, self.plan), self.sample.tolerance
        nearest = match_target(quantity, at.incidence_deg, at.acceptance_mrad, rivals, tolerance)
        return nearest == self.target

    def _why_not_measured(self) -> str:
        wanted = _describe(self.target.quantity, self.target)
        for each in self.unusable:
            if self._counts(each.first.quantity, each.first):
                return f"the {wanted} cannot be used: {each.cause}"
        if self._matches(self.settings):
            other_way = ", or choose a scatter model and add a hemispherical spectrum"
            return "a few wavelengths cannot be solar-weighted: measure a full spectrum" + (
                other_way if self.sample.is_mirror else ""
            )
        if isinstance(self.light, Monochromatic):
            return f"there is no {wanted}, and no reading at {self.light}"
        return f"there is no {wanted}"

    def _modelled(self) -> ReducedValue:
        target, settings = self.target, self.sample.settings
        mirror = self.sample.mirror_for(target.quantity)
        incidence_deg, acceptance_mrad = self._angles_to_model(mirror)
        divergence_mrad = NOMINAL_DIVERGENCE_MRAD[target.quantity]
        result = reflectance_in(self.light, mirror, incidence_deg, acceptance_mrad, divergence_mrad)
        sources = [each for each in settings if each.scan in result.sources]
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
            fit=record_of(result.fit, fitted, mirror, settings) if result.fit else None,
        )

    def _angles_to_model(self, mirror: Mirror) -> tuple[float, float | None]:
        """Return the incidence and the acceptance angle at which to model the target.

        They are those of the nearest setting that counts for it. Without one they are the
        target's, unless the instrument has one aperture and that is within tolerance.
        """
        target, tolerance = self.target, self.sample.tolerance
        if target.quantity == "hemispherical":
            return target.incidence_deg, None
        if matches := self._matches(self.sample.settings):
            return matches[0].scan.incidence_deg, matches[0].scan.acceptance_mrad
        if target.acceptance_mrad is None:
            raise InputError("the condition has no acceptance angle to model")
        only_mrad, *others = {scan.acceptance_mrad for scan in mirror.scans}
        close = distance(target.incidence_deg, only_mrad, target, tolerance) <= 1
        return target.incidence_deg, only_mrad if close and not others else target.acceptance_mrad


def _measured(
    target: Target, setting: Setting, weighted: SolarWeighted, passed_over: Sequence[Setting]
) -> ReducedValue:
    scan = setting.scan
    return ReducedValue(
        target_key=target.key,
        value=weighted.value,
        standard_uncertainty=scan.standard_uncertainty,
        origin="measured",
        model=None,
        model_uncertainty=None,
        partial=weighted.partial,
        coverage=weighted.coverage,
        replicate_values=setting.replicates.values,
        incidence_deg=scan.incidence_deg,
        acceptance_mrad=scan.acceptance_mrad,
        wavelength_nm=scan.wavelength_nm,
        spectrum=scan.value,
        measurement_keys=setting.keys,
        warnings=(*weighted.warnings, *setting.warnings, *map(_left_out, passed_over)),
        specimens=setting.replicates.by_named_specimen,
    )


def _left_out(setting: Setting) -> str:
    scan = setting.scan
    if scan.wavelength_nm.size > 1:
        return (
            f"Left out: the {_describe(setting.quantity, scan)}, as another suits this condition "
            "better. Only spectra at the very same angles are averaged."
        )
    angles = describe_angles(setting.quantity, scan.incidence_deg, scan.acceptance_mrad)
    return (
        f"Left out: the separate reading at {scan.wavelength_nm[0]:g} nm, {angles}, as another "
        "measurement suits this condition better."
    )


def _describe(quantity: str, at: Target | Scan) -> str:
    angles = describe_angles(quantity, at.incidence_deg, at.acceptance_mrad)
    return f"{quantity.replace('_', '-')} spectrum at {angles}"
