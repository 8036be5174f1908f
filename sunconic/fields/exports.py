"""Field reflectance in the forms that SolTrace and SAM take."""

from typing import Any

import numpy as np

from sunconic.fields.breakdown import reflectance_by_incidence
from sunconic.fields.distribution import AngleDistribution
from sunconic.fields.surface import ReflectanceModel
from sunconic.fields.table import ReflectanceTable
from sunconic.fields.weighting import field_reflectance, surface_for


def soltrace_table(
    table: ReflectanceTable, distribution: AngleDistribution, model: ReflectanceModel | None = None
) -> str:
    """Format a mirror's reflectance against incidence as SolTrace's reflectivity table.

    Parameters
    ----------
    table : ReflectanceTable
        The mirror's solar-weighted reflectance. `read_curve` makes one from a file.
    distribution : AngleDistribution
        The field's angles, from `angle_distribution`.
    model : callable, optional
        ``model(incidence_deg, acceptance_mrad)`` gives a reflectance for one pair of numbers.
        Outside the measured angles the reflectance follows its shape, not its level. By default
        the reflectance is held constant there.

    Returns
    -------
    str
        Lines of "incidence angle in mrad,reflectance as a fraction", without a header. They run
        from 0 to 90 degrees through every measured angle. Reflectance is clipped to 0 to 1.

    Raises
    ------
    InputError
        If `model` gives a negative or non-finite value, or zero at the edge of the measurements.

    Notes
    -----
    SolTrace's table has no acceptance angle, so reflectance is averaged over the field's. Where
    the values are near-specular they already include the loss to scatter: do not count it again
    as a specularity error.

    Examples
    --------
    >>> import sunconic
    >>> sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36), step_minutes=60)
    >>> angles = sunconic.angle_distribution(sunconic.EUROTROUGH, sky)
    >>> table = sunconic.ReflectanceTable([10, 60], [0.94, 0.92])
    >>> print(sunconic.soltrace_table(table, angles))
    0.000,0.940000
    174.533,0.940000
    1047.198,0.920000
    1570.796,0.920000
    """
    surface = surface_for(table, distribution, model)
    incidence_deg = np.union1d(surface.incidence_deg, [0.0, 90.0])
    reflectance = reflectance_by_incidence(surface, distribution, incidence_deg).clip(0, 1)
    return "".join(
        f"{angle_mrad:.3f},{fraction:.6f}\n"
        for angle_mrad, fraction in zip(1000 * np.radians(incidence_deg), reflectance, strict=True)
    )


def sam_inputs(
    table: ReflectanceTable, distribution: AngleDistribution, model: ReflectanceModel | None = None
) -> dict[str, Any]:
    """Give the field reflectance as the input that the System Advisor Model (SAM) takes.

    Parameters
    ----------
    table : ReflectanceTable
        The mirror's solar-weighted reflectance. `read_curve` makes one from a file.
    distribution : AngleDistribution
        The field's angles, from `angle_distribution`. Its collector decides the SAM module.
    model : callable, optional
        ``model(incidence_deg, acceptance_mrad)`` gives a reflectance for one pair of numbers.
        Outside the measured angles the reflectance follows its shape, not its level. By default
        the reflectance is held constant there.

    Returns
    -------
    dict
        "module" names the PySAM module, and "inputs" is the argument for its `assign`. That sets
        `Rho_mirror_clean` (trough), `reflectivity` (linear Fresnel) or `helio_reflectance` (tower)
        to the field reflectance, as a fraction. Read "note" first: it says what SAM may count
        twice, or expects to be included.

    Raises
    ------
    InputError
        If `model` gives a negative or non-finite value, or zero at the edge of the measurements.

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
    reflectance = round(field_reflectance(table, distribution, model).reflectance, 6)
    sam = distribution.collector.sam_input
    value = reflectance if sam.copies is None else [reflectance] * sam.copies
    return {"module": sam.module, "inputs": {sam.group: {sam.name: value}}, "note": sam.note}
