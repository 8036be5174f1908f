"""The effective reflectance as the inputs of the System Advisor Model (SAM)."""

from dataclasses import dataclass
from typing import Any

from sunconic.fields.cleanliness import Cleanliness
from sunconic.fields.distribution import AngleDistribution
from sunconic.fields.slope_error import combined_slope_error_mrad
from sunconic.fields.surface import ReflectanceModel
from sunconic.fields.table import ReflectanceTable
from sunconic.fields.weighting import FieldReflectance, field_reflectance


@dataclass(frozen=True)
class SamModule:
    """Where one PySAM module takes a mirror's reflectance, and what to know before entering it.

    Attributes
    ----------
    name, group, reflectance : str
        The module, the group of its inputs, and the input for the reflectance.
    soiling : str or None
        The input for the cleanliness. None where `reflectance` holds both.
    slope_error : str
        A sentence on where the module takes the slope error.
    advice : str
        What else may change the yield, or count twice.
    copies : int or None
        The length of the list that each input is, or None where it is one number.
    """

    name: str
    group: str
    reflectance: str
    soiling: str | None
    slope_error: str
    advice: str
    copies: int | None = None


_IN_DERATES = "SAM has no input for that: keep its loss in GeomEffects, TrackingError or Error."
_RESIZED = "SAM resizes the field when reflectance or soiling changes, unless you set {} and {}. "
MODULES = {
    "trough": SamModule(
        "TroughPhysical",
        "SolarField",
        "Rho_mirror_clean",
        "Dirt_mirror",
        _IN_DERATES,
        _RESIZED.format("use_solar_mult_or_aperture_area = 1", "specified_total_aperture")
        + "An incidence angle modifier measured on a whole collector already holds the mirror's "
        "angular loss, which would then count twice.",
        copies=4,  # one for each of SAM's four collector types
    ),
    "fresnel": SamModule(
        "FresnelPhysical",
        "ColRec",
        "reflectivity",
        "Dirt_mirror",
        _IN_DERATES,
        _RESIZED.format("solar_mult_or_Ap = 1", "total_Ap_in")
        + "SAM's optical efficiency table or incidence angle modifiers may already hold the "
        "mirror's angular loss, which would then count twice.",
    ),
    "tower": SamModule(
        "TcsmoltenSalt",
        "HeliostatField",
        "helio_reflectance",
        None,
        "Enter that as helio_optical_error_mrad; SAM computes the spillage from it.",
        "Keep field_model_type = 2 to compare mirrors in one layout.",
    ),
}


def sam_inputs(
    table: ReflectanceTable,
    distribution: AngleDistribution,
    model: ReflectanceModel | None = None,
    *,
    cleanliness: Cleanliness | float | None = None,
) -> dict[str, Any]:
    """Give the effective reflectance as the inputs that the System Advisor Model (SAM) takes.

    Parameters
    ----------
    table : ReflectanceTable
        The mirror's solar-weighted reflectance. `read_curve` makes one from a file.
    distribution : AngleDistribution
        The field's angles, from `angle_distribution`. Its collector decides the SAM module.
    model : callable, optional
        ``model(incidence_deg, acceptance_mrad)`` gives a reflectance for one pair of numbers.
        Outside the measured angles the reflectance follows its shape, not its level.
    cleanliness : Cleanliness or float, optional
        A reading of the soiled mirror over the clean one. By default the mirror is clean.

    Returns
    -------
    dict
        "module" names the PySAM module, and "inputs" is the argument for its `assign`.
        "slope_error_mrad" is the slope error that goes with the value: of the normal, per axis,
        with the collector's tracking and shape errors in it. Read "note" first: it says whether
        soiling is included, and what SAM may count twice.

    Raises
    ------
    InputError
        If `cleanliness` is no fraction above 0, or `model` gives a negative or non-finite value,
        or zero at the edge of the measurements.

    Notes
    -----
    A trough takes the clean mirror's value in `Rho_mirror_clean`, and a linear Fresnel in
    `reflectivity`. Their `Dirt_mirror` is set only if `cleanliness` is given, to the field's
    cleanliness over the year. A tower has one input for both, `helio_reflectance`: without
    `cleanliness` it makes the plant's mirrors clean.

    Examples
    --------
    SAM takes one value for each of its four types of trough:

    >>> import sunconic
    >>> sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36), step_minutes=60)
    >>> angles = sunconic.angle_distribution(sunconic.EUROTROUGH, sky)
    >>> flat = sunconic.ReflectanceTable([0, 30, 60, 90], 0.94)
    >>> sam = sunconic.sam_inputs(flat, angles)
    >>> sam["module"], sam["inputs"]
    ('TroughPhysical', {'SolarField': {'Rho_mirror_clean': [0.94, 0.94, 0.94, 0.94]}})
    """
    module = MODULES[distribution.collector.kind]
    result = field_reflectance(table, distribution, model, cleanliness=cleanliness)
    values = {module.reflectance: result.effective_reflectance}
    if module.soiling and result.field_cleanliness is not None:
        clean = field_reflectance(table, distribution, model).effective_reflectance
        values = {module.reflectance: clean, module.soiling: result.field_cleanliness}
    inputs = {
        name: round(value, 6) if module.copies is None else [round(value, 6)] * module.copies
        for name, value in values.items()
    }
    slope_error_mrad = round(combined_slope_error_mrad(distribution.collector), 3)
    sentences = [
        _on_soiling(module, result.field_cleanliness),
        _on_slope_error(slope_error_mrad, result, distribution),
        module.slope_error,
        module.advice,
    ]
    if result.effective_open_downward:
        sentences.insert(0, _OPEN_DOWNWARD)
    return {
        "module": module.name,
        "inputs": {module.group: inputs},
        "note": " ".join(sentences),
        "slope_error_mrad": slope_error_mrad,
    }


_OPEN_DOWNWARD = (
    "The true value may be lower than this: the field needs narrower acceptance angles than were "
    "measured."
)


def _on_soiling(module: SamModule, field_cleanliness: float | None) -> str:
    value = f"{module.reflectance} is the effective reflectance"
    if module.soiling is None and field_cleanliness is None:
        return (
            f"{value} of a clean mirror. SAM holds reflectance and soiling in this one input, so "
            "it makes the plant clean: give Sunconic a cleanliness to include soiling."
        )
    if module.soiling is None:
        return (
            f"{value} of the soiled mirror: it holds a cleanliness of {field_cleanliness:.3f} "
            "over the year, so do not apply soiling again."
        )
    if field_cleanliness is None:
        return f"{value} of a clean mirror; your soiling in {module.soiling} stays as it is."
    return f"{value} of a clean mirror, and {module.soiling} the field's cleanliness over the year."


def _on_slope_error(mrad: float, result: FieldReflectance, distribution: AngleDistribution) -> str:
    collector = distribution.collector
    typical = "slope_error_mrad" in result.assumed
    if collector.tracking_error_mrad or collector.shape_error_mrad:
        own = f"{'a typical ' if typical else ''}{result.slope_error_mrad:g} mrad"
        origin = f" ({own} combined with the tracking and shape errors)"
    else:
        origin = " (a typical one)" if typical else ""
    return f"It goes with a slope error of {mrad:g} mrad per axis{origin}."
