"""One object for a mirror: its reflectance at any incidence and acceptance angle."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from sunconic.errors import InputError
from sunconic.optics.fitting import ScatterFit, fit_scatter
from sunconic.optics.hemispherical import Hemispherical
from sunconic.optics.prediction import Prediction, beyond_incidence, predict
from sunconic.optics.scan import SUN_MRAD, Scan, check_angles, same_divergence, same_incidence
from sunconic.optics.scatter import Model, check_model
from sunconic.optics.weighting import STANDARD_WEIGHTING, Weighting, solar_weighted


@dataclass(frozen=True, eq=False)
class MirrorValue:
    """A solar-weighted reflectance, and where it comes from."""

    value: float
    standard_uncertainty: float | None
    """The stated one with the model's added. None where none was stated."""
    model: str | None
    """A scatter model, "stack" for hemispherical reflectance, or None where measured."""
    model_uncertainty: float | None
    coverage: float
    partial: bool
    spectrum: Scan
    sources: tuple[Scan, ...]
    warnings: tuple[str, ...]
    poor_fit: bool = False
    extrapolated: bool = False
    """Modelled beyond the angles that were measured, or from the infrared alone."""
    fit: ScatterFit | None = None
    """The one that it rests on."""

    @property
    def measured(self) -> bool:
        return self.model is None


class Mirror:
    """Reflectance at any angles: measured where a full spectrum has them, and else modelled.

    A setting that was measured at a few wavelengths gets a sigma of its own. The joint fit of all
    scans serves the settings that were not measured.
    """

    def __init__(
        self,
        hemispherical: Hemispherical,
        scans: Sequence[Scan] = (),
        model: Model = "coupled",
        weighting: Weighting = STANDARD_WEIGHTING,
    ) -> None:
        check_model(model)
        if any(scan.acceptance_mrad is None for scan in scans):
            raise InputError("each near-specular scan needs its acceptance angle")
        self.hemispherical = hemispherical
        self.scans = tuple(scans)
        self.model = model
        self.weighting = weighting
        self._fits: dict[tuple[Model, tuple[Scan, ...], bool], ScatterFit] = {}

    def fit(self, model: Model, scans: Sequence[Scan], *, deconvolve: bool = False) -> ScatterFit:
        """`fit_scatter`, remembered."""
        key = (model, tuple(scans), deconvolve)
        if key not in self._fits:
            self._fits[key] = fit_scatter(
                model, self.hemispherical, scans, deconvolve=deconvolve, weighting=self.weighting
            )
        return self._fits[key]

    def reflectance(
        self,
        incidence_deg: float,
        acceptance_mrad: float | None = None,
        divergence_mrad: float = SUN_MRAD,
    ) -> MirrorValue:
        """Sun-conic by default, specular at no divergence, hemispherical with no acceptance angle.

        Raises InputError, naming the measurement that is lacking, where the scans do not reach.
        """
        check_angles(incidence_deg, acceptance_mrad, divergence_mrad)
        if acceptance_mrad is None:
            return self._hemispherical(incidence_deg)
        alike = [s for s in self.scans if same_divergence(s.divergence_mrad, divergence_mrad)]
        here = [
            scan
            for scan in alike
            if (scan.incidence_deg, scan.acceptance_mrad) == (incidence_deg, acceptance_mrad)
        ]
        for scan in here:
            if not scan.discrete and not (value := self._measured(scan)).partial:
                return value
        used = tuple(here or alike or self.scans)
        # At one angle epsilon only rescales sigma, so TIS_F is TIS_E there.
        one_angle = all(same_incidence(scan.incidence_deg, incidence_deg) for scan in used)
        model: Model = "tis_e" if one_angle and self.model == "tis_f" else self.model
        fit = self.fit(model, used, deconvolve=not alike)
        beam_mrad = 0.0 if alike else divergence_mrad
        prediction = predict(
            fit, self.hemispherical, incidence_deg, acceptance_mrad, self.weighting, beam_mrad
        )
        sources = (*self.hemispherical.scans, *used)
        return replace(self._modelled(self.model, prediction, sources), fit=fit)

    def _hemispherical(self, incidence_deg: float) -> MirrorValue:
        for scan in self.hemispherical.scans:
            if scan.incidence_deg == incidence_deg:
                return self._measured(scan)
        uncertainty = self.hemispherical.model_uncertainty(incidence_deg, self.weighting)
        beyond = beyond_incidence(incidence_deg, self.hemispherical.scans)
        scan = self.hemispherical.predict(incidence_deg)
        prediction = Prediction(scan, uncertainty, tuple(beyond), extrapolated=bool(beyond))
        return self._modelled("stack", prediction, tuple(self.hemispherical.scans))

    def _measured(self, scan: Scan) -> MirrorValue:
        weighted = solar_weighted(scan.wavelength_nm, scan.value, self.weighting)
        return MirrorValue(
            value=weighted.value,
            standard_uncertainty=scan.standard_uncertainty,
            model=None,
            model_uncertainty=None,
            coverage=weighted.coverage,
            partial=weighted.partial,
            spectrum=scan,
            sources=(scan,),
            warnings=weighted.warnings,
        )

    def _modelled(
        self, model: str, prediction: Prediction, sources: tuple[Scan, ...]
    ) -> MirrorValue:
        plain = self._measured(prediction.scan)
        stated, added = plain.standard_uncertainty, prediction.model_uncertainty
        too_dark = self.hemispherical.too_dark(self.weighting)
        return replace(
            plain,
            standard_uncertainty=None if stated is None else math.hypot(stated, added),
            model=model,
            model_uncertainty=added,
            sources=sources,
            warnings=(*prediction.warnings, *too_dark, *plain.warnings),
            poor_fit=prediction.poor_fit or bool(too_dark),
            extrapolated=prediction.extrapolated,
        )
