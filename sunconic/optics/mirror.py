"""A mirror's solar-weighted reflectance at any incidence and acceptance angle."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from sunconic.errors import InputError
from sunconic.optics.fitting import ScatterFit, fit_scatter
from sunconic.optics.hemispherical import Hemispherical
from sunconic.optics.light import Light, Sunlight
from sunconic.optics.prediction import Prediction, predict, predict_hemispherical
from sunconic.optics.scan import SUN_MRAD, Scan, check_angles, same_divergence, same_incidence
from sunconic.optics.scatter import Model, check_model
from sunconic.optics.weighting import STANDARD_WEIGHTING, Weighting


@dataclass(frozen=True, eq=False)
class MirrorValue:
    """A solar-weighted reflectance and its origin, as `Mirror.reflectance` returns it.

    Attributes
    ----------
    value : float
        The solar-weighted reflectance, as a fraction.
    standard_uncertainty : float or None
        Standard uncertainty (k = 1) as a fraction: the stated one, with `model_uncertainty` added
        in quadrature. For a fit, the stated one is the mean of those that its near-specular scans
        state. None if none was stated.
    model : str or None
        The mirror's scatter model, "stack" for predicted hemispherical reflectance, or None for a
        measured value. At a single incidence angle, "tis_f" is fitted as its equivalent "tis_e".
    model_uncertainty : float or None
        Standard uncertainty (k = 1) that the model adds, as a fraction. It includes the rival
        causes of loss that fit the same scans, the rival stacks, the fit's noise, and any
        magnification of the stated uncertainty. None for a measured value.
    coverage : float
        The share of the solar weight that `spectrum` covers, from 0 to 1.
    partial : bool
        True if too little is covered for the value to be compared with others; see `SolarWeighted`.
    spectrum : Scan
        The measured or modelled spectrum that was weighted. A modelled one carries only the stated
        uncertainty, and the default beam divergence whichever was asked for.
    sources : tuple of Scan
        The measurements that the value rests on.
    warnings : tuple of str
        Sentences on a doubtful fit, on extrapolation and on the weighting. They are not issued as
        `InputWarning`.
    poor_fit : bool
        True if the value is modelled, and either the fit is poor or the sample reflects less than
        half of the sunlight.
    extrapolated : bool
        True if the value is modelled beyond the incidence or acceptance angles that were measured,
        or beyond what its wavelengths can tell: from above 780 nm alone, from a single one with a
        loss above 5 %, or where the rival causes leave more than ±0.03 open (k = 2).
    fit : ScatterFit or None
        The scatter fit that the value rests on. None for a measured or a hemispherical value.

    Examples
    --------
    >>> import sunconic
    >>> mirror = sunconic.Mirror(sunconic.Hemispherical(sunconic.scan("sphere.csv", 8)))
    >>> result = mirror.reflectance(8)
    >>> round(result.value, 4), result.measured
    (0.9204, True)
    >>> result = mirror.reflectance(60)
    >>> result.model, result.extrapolated
    ('stack', True)
    """

    value: float
    standard_uncertainty: float | None
    model: str | None
    model_uncertainty: float | None
    coverage: float
    partial: bool
    spectrum: Scan
    sources: tuple[Scan, ...]
    warnings: tuple[str, ...]
    poor_fit: bool = False
    extrapolated: bool = False
    fit: ScatterFit | None = None

    @property
    def measured(self) -> bool:
        """Whether the value comes from a measured spectrum, with no model."""
        return self.model is None


class Mirror:
    """A mirror's solar-weighted reflectance at any incidence and acceptance angle.

    The value is measured where a full spectrum has exactly the angles asked for, and modelled
    elsewhere. The parameters are kept as attributes of the same names.

    Parameters
    ----------
    hemispherical : Hemispherical
        The mirror's hemispherical spectra.
    scans : sequence of Scan, optional
        Its near-specular measurements, each with an acceptance angle: full spectra, or a few
        wavelengths. Without any, only hemispherical reflectance is available.
    model : {"coupled", "tis_e", "tis_f"}, default "coupled"
        The scatter model; see `Scatter`.
    weighting : Weighting, optional
        The solar weighting. The default is ASTM G173 direct from 320 to 2500 nm.

    Raises
    ------
    InputError
        If the model is unknown, or a scan has no acceptance angle.

    Notes
    -----
    A setting that was measured at a few wavelengths, or over a partial range, gets a fit of its
    own. Other settings use the joint fit of all scans whose beam divergence is within 1 mrad of the
    one asked for. If there is no such scan, all scans are fitted with their beams deconvolved,
    which needs two acceptance angles.

    The value is always the named model's. Its uncertainty also holds the other causes of loss that
    would give the same scans: roughness, waviness, haze, dust and their mixtures.

    Examples
    --------
    >>> import sunconic
    >>> whole = sunconic.Hemispherical(sunconic.scan("sphere.csv", 8), "silvered-polymer")
    >>> scans = [sunconic.scan("conic_narrow.csv", 10, 7.5), sunconic.scan("conic.csv", 10, 15)]
    >>> result = sunconic.Mirror(whole, scans).reflectance(incidence_deg=60, acceptance_mrad=15)
    >>> round(result.value, 3), round(result.model_uncertainty, 3), result.extrapolated
    (0.887, 0.013, True)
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
        """Fit a scatter model with this mirror's hemispherical spectra and weighting.

        The result of `fit_scatter` is cached for the same model, `Scan` objects and `deconvolve`.

        Parameters
        ----------
        model : {"coupled", "tis_e", "tis_f"}
            The scatter model, which need not be the mirror's own.
        scans : sequence of Scan
            The near-specular measurements to fit.
        deconvolve : bool, default False
            If True, allow for each scan's beam divergence, so that the parameters describe specular
            reflectance.

        Returns
        -------
        ScatterFit
            The fit, which may be undetermined.

        Raises
        ------
        InputError
            If the model is unknown.
        """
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
        """Return the solar-weighted sun-conic, specular or hemispherical reflectance.

        Parameters
        ----------
        incidence_deg : float
            Incidence angle, at least 0 and below 90. The stack predicts up to 85. [degrees]
        acceptance_mrad : float, optional
            Acceptance half-angle, above 0. None, the default, gives hemispherical reflectance.
            [mrad]
        divergence_mrad : float, default 4.7
            Half-angle of the beam. The default is the sun's, and gives sun-conic reflectance; 0
            gives specular reflectance. [mrad]

        Returns
        -------
        MirrorValue
            The reflectance as a fraction, with its uncertainty, origin and warnings.

        Raises
        ------
        InputError
            If an angle is out of range, or the hemispherical spectrum cannot be solar-weighted. If
            the scans do not determine the value, or the fit leaves it uncertain by more than 0.1;
            the message then names the measurement that is lacking.
        """
        sunlight = Sunlight(self.weighting)
        return reflectance_in(sunlight, self, incidence_deg, acceptance_mrad, divergence_mrad)


def reflectance_in(
    light: Light,
    mirror: Mirror,
    incidence_deg: float,
    acceptance_mrad: float | None,
    divergence_mrad: float,
) -> MirrorValue:
    """Return `Mirror.reflectance` in any light, with the uncertainty that holds in that light.

    The fit is the same in every light: the solar-weighted one.
    """
    check_angles(incidence_deg, acceptance_mrad, divergence_mrad)
    if acceptance_mrad is None:
        return _hemispherical(mirror, incidence_deg, light)
    alike = [s for s in mirror.scans if same_divergence(s.divergence_mrad, divergence_mrad)]
    here = [
        scan
        for scan in alike
        if (scan.incidence_deg, scan.acceptance_mrad) == (incidence_deg, acceptance_mrad)
    ]
    for scan in here:
        if light.is_covered_by(scan.wavelength_nm):
            return _measured(scan, light)
    used = tuple(here or alike or mirror.scans)
    # At one angle epsilon only rescales sigma, so TIS_F is TIS_E there.
    one_angle = all(same_incidence(scan.incidence_deg, incidence_deg) for scan in used)
    model: Model = "tis_e" if one_angle and mirror.model == "tis_f" else mirror.model
    fit = mirror.fit(model, used, deconvolve=not alike)
    prediction = predict(
        fit, mirror.hemispherical, incidence_deg, acceptance_mrad, light, divergence_mrad
    )
    sources = (*mirror.hemispherical.scans, *used)
    return replace(_modelled(mirror, mirror.model, prediction, sources, light), fit=fit)


def _hemispherical(mirror: Mirror, incidence_deg: float, light: Light) -> MirrorValue:
    for scan in mirror.hemispherical.scans:
        if scan.incidence_deg == incidence_deg:
            return _measured(scan, light)
    prediction = predict_hemispherical(mirror.hemispherical, incidence_deg, light)
    return _modelled(mirror, "stack", prediction, tuple(mirror.hemispherical.scans), light)


def _modelled(
    mirror: Mirror, model: str, prediction: Prediction, sources: tuple[Scan, ...], light: Light
) -> MirrorValue:
    plain = _measured(prediction.scan, light)
    stated, added = plain.standard_uncertainty, prediction.model_uncertainty
    too_dark = mirror.hemispherical.too_dark(mirror.weighting)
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


def _measured(scan: Scan, light: Light) -> MirrorValue:
    weighted = light.read(scan.wavelength_nm, scan.value)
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
