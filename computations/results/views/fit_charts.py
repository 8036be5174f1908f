"""The charts of the fit page. A model has one colour on all of them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np

from computations.results.models import Fit, FitCurve, Overview
from labs.models import Campaign, describe_setting
from sitekit.pagekit.charts import Band, Chart, Trace, spectrum_trace
from sunconic.optics import MODEL_NAMES, SCATTER_MODELS
from sunconic.optics.problem import ALIKE_CONES

MODEL_COLOURS: dict[str, int] = {name: model.colour for name, model in SCATTER_MODELS.items()}
_ANGLE_COLOURS = (0, 4, 5, 7, 8, 9)
_GREY = 6
_WAVELENGTH = "Wavelength, nm"
_BAND_NOTE = (
    " The band holds 95 % of what roughness, waviness, haze and dust would give, each weighted by"
    " how well it fits the same data, within the stated uncertainties. A modelled value's"
    " uncertainty allows for them."
)


def setting_of(fit: Fit) -> str:
    """Return a fit's quantity and angles in words."""
    return describe_setting(fit.quantity, fit.incidence_deg or 0, fit.acceptance_mrad)


def wavelength_charts(
    single: Fit, others: Iterable[Fit], campaign: Campaign
) -> tuple[Chart, Chart] | tuple[None, None]:
    """Return a chart of the data and models at one fit's setting, and a chart of the residuals."""
    curves = _curves_at(single, others)
    if not curves:
        return None, None
    data = curves[0][1]
    # Outside the weighted range a detector's noise would set the scale.
    shown = (data.wavelength_nm >= campaign.range_start_nm) & (
        data.wavelength_nm <= campaign.range_end_nm
    )
    shown |= ~shown.any()
    nm = data.wavelength_nm[shown]
    spectra = [
        spectrum_trace("Hemispherical", nm, data.hemispherical[shown], _GREY),
        spectrum_trace("Measured", nm, data.measured[shown], None),
    ]
    residuals: list[Trace] = []
    for fit, curve in curves:
        label = f"{MODEL_NAMES[fit.model]}, {'all settings' if fit.joint else 'this setting'}"
        colour, modelled = MODEL_COLOURS[fit.model], curve.modelled[shown]
        for traces, values in ((spectra, modelled), (residuals, data.measured[shown] - modelled)):
            traces.append(Trace(label, nm, 100 * values, colour, "dashed" if fit.joint else "line"))
    if nm.size == 1:  # one point makes no line
        spectra, residuals = (_as_points(traces) for traces in (spectra, residuals))
    return (
        Chart("spectra", setting_of(single), _WAVELENGTH, "Reflectance, %", tuple(spectra)),
        Chart(
            "residuals",
            "Measured less modelled",
            _WAVELENGTH,
            "Residual, %-p",
            tuple(residuals),
            bands=(Band("Zero", 0),),
        ),
    )


def _as_points(traces: list[Trace]) -> list[Trace]:
    return [replace(each, style="points", hollow=each.style != "points") for each in traces]


def _curves_at(single: Fit, others: Iterable[Fit]) -> list[tuple[Fit, FitCurve]]:
    """Return the fits at this setting with their curves: one for each model, single and joint."""
    keys = set(single.measurement_keys)
    kinds = {(single.model, single.joint): single}
    for fit in others:
        if keys <= set(fit.measurement_keys):
            kinds.setdefault((fit.model, fit.joint), fit)
    found = FitCurve.objects.filter(
        fit__in=kinds.values(),
        incidence_deg=single.incidence_deg or 0,
        acceptance_mrad=single.acceptance_mrad,
    )
    pairs = [(fit, curve) for fit in kinds.values() for curve in found if curve.fit_id == fit.id]
    # A spectrum and a few wavelengths at the same angles are two settings.
    return [pair for pair in pairs if np.array_equal(pair[1].measured, pairs[0][1].measured)]


def sigma_chart(singles: Sequence[Fit], overview: Overview) -> Chart | None:
    by_angle = defaultdict(list)
    for fit in singles:
        if fit.sigma_nm is not None and fit.quantity == overview.quantity:
            by_angle[fit.incidence_deg].append(fit)
    points = [
        Trace(
            f"At {angle_deg:g}°",
            np.array([fit.acceptance_mrad for fit in fits]),
            np.array([fit.sigma_nm for fit in fits]),
            colour,
            "points",
            error=[_sigma_bar_nm(fit) for fit in fits],
        )
        for (angle_deg, fits), colour in zip(by_angle.items(), cycle(_ANGLE_COLOURS))
    ]
    if not points:
        return None
    return Chart(
        "sigma",
        "Roughness against acceptance",
        "Acceptance half-angle, mrad",
        "Roughness σ, nm",
        (*points, *_model_lines(overview, "acceptance_mrad", "sigma_nm", 1)),
        note="Points: TIS_E at one setting (k = 2; no bar where σ may be zero). Lines: each model "
        "over all settings. The coupled model's σ lies inside the cover, and is smaller by "
        "about its refractive index.",
    )


def _sigma_bar_nm(fit: Fit) -> float:
    """Return the expanded uncertainty (k = 2) of a fit's sigma, for its error bar.

    It is NaN where only an upper limit is known, since the bar would reach below zero.
    """
    return 2 * (fit.sigma_uncertainty_nm or np.nan) if fit.sigma_upper_limit_nm is None else np.nan


def incidence_chart(overview: Overview) -> Chart | None:
    here = [
        each
        for each in overview.points
        if each["reflectance"] is not None
        and 1 / ALIKE_CONES <= each["acceptance_mrad"] / overview.acceptance_mrad <= ALIKE_CONES
    ]
    traces = [*_rival_band(overview), *_model_lines(overview, "incidence_deg", "reflectance", 100)]
    for measured, label in ((True, "Measured"), (False, "Measured in part, completed by TIS_E")):
        if points := [each for each in here if each["measured"] == measured]:
            angles_deg = [each["incidence_deg"] for each in points]
            percent = [100 * each["reflectance"] for each in points]
            traces.append(Trace(label, angles_deg, percent, None, "points", hollow=not measured))
    if not traces:
        return None
    return Chart(
        "incidence",
        f"{overview.get_quantity_display()} reflectance at {overview.acceptance_mrad:g} mrad",
        "Incidence angle, °",
        "Solar-weighted reflectance, %",
        tuple(traces),
        note="Beyond the points the lines are predictions." + (_BAND_NOTE if overview.band else ""),
    )


def _rival_band(overview: Overview) -> list[Trace]:
    if not (band := overview.band):
        return []
    low, high = 100 * np.array([band["low"], band["high"]])
    middle, half_width = (high + low) / 2, (high - low) / 2
    return [Trace("Rival causes", band["incidence_deg"], middle, _GREY, "band", half_width)]


def _model_lines(overview: Overview, x: str, y: str, factor: float) -> list[Trace]:
    return [
        Trace(
            MODEL_NAMES[each["model"]],
            each[x],
            factor * np.array(each[y]),
            MODEL_COLOURS[each["model"]],
            "dashed",
        )
        for each in overview.curves
        if len(each[x]) > 1
    ]
