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
    """Lines of "incidence angle in mrad,reflectance" from 0 to 90 degrees, without a header.

    SolTrace's table has no acceptance angle, so reflectance is averaged over the field's.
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
    """`inputs` goes to `assign` of the PySAM module named in `module`. Read the `note` first."""
    reflectance = round(field_reflectance(table, distribution, model).reflectance, 6)
    sam = distribution.collector.sam_input
    value = reflectance if sam.copies is None else [reflectance] * sam.copies
    return {"module": sam.module, "inputs": {sam.group: {sam.name: value}}, "note": sam.note}
