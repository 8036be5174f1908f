"""The possible causes of each finding, for a lab to check. The data show only a pattern."""

from sunconic.interlab.findings.evidence import Evidence, points

CAUSES = {
    "systematic_offset": (
        "the reference mirror (its calibration, age and cleanliness), the baseline, and stray light"
    ),
    "sample_specific": (
        "the sample's cleaning, flatness and orientation (rolled metal scatters differently along "
        "and across its grain), the spots measured, and whether the specimen was damaged"
    ),
    "angular_trend": (
        "the angle scale, the alignment at large angles, the balance of s and p polarisation, and "
        "whether the beam overfills the sample or the detector"
    ),
    "spectral_band": "the reference mirror's calibration in that band, the lamp, and stray light",
    "wavelength_shift": "the wavelength calibration against a lamp line or a holmium filter",
    "detector_step": (
        "the change of detector or grating there, its gain and slit settings, and whether the "
        "beam falls alike on both detectors"
    ),
    "uncertainty_too_small": (
        "the coverage factor, and whether the uncertainty budget holds alignment, cleaning and "
        "the differences between spots"
    ),
}
MODEL_CAUSES = {
    "systematic_offset": "the hemispherical spectrum and the scatter model behind these values",
    "sample_specific": "whether the scatter model suits this material",
    "angular_trend": "how the model carries scatter to angles that were not measured",
}


def model_verdict(evidence: Evidence) -> str:
    """Return a sentence on whether a modelled trend lies within its model uncertainty, or ""."""
    uncertainty = evidence.best_seen.model_uncertainty
    if evidence.kind != "angular_trend" or not uncertainty:
        return ""
    stated = f"the model uncertainty there, {points(2 * uncertainty)} at k = 2,"
    if evidence.within_model:
        return f"Its model is the likely cause, and {stated} covers the trend."
    return f"Its model may be the cause, but {stated} does not cover the trend."


def things_to_check(evidence: Evidence) -> str:
    causes = CAUSES[evidence.kind]
    if evidence.best_seen.modelled and evidence.kind in MODEL_CAUSES:
        return f"Check {MODEL_CAUSES[evidence.kind]}; then {causes}."
    return f"Check {causes}."
