"""Solar-mirror optics and interlaboratory statistics, with no Django and no database.

The names in `__all__` here are public. The subpackages serve the site, and may change.
Reflectances and their uncertainties are fractions, and names carry their units.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sunconic.collectors import Coefficient, ModifierFit, fit_modifier
    from sunconic.errors import InputError, InputWarning, ReadError
    from sunconic.fields import (
        EUROTROUGH,
        AngleDistribution,
        Cleanliness,
        Collector,
        FieldReflectance,
        HeliostatReflectance,
        HemisphericalValue,
        Layout,
        LinearFresnel,
        MonthReflectance,
        NearNormal,
        ReflectanceTable,
        Site,
        Tower,
        Trough,
        Weather,
        angle_distribution,
        clear_sky,
        generate_layout,
        read_curve,
        read_layout,
        read_weather,
        reflectance_by_heliostat,
        reflectance_by_month,
        sam_inputs,
        soltrace_optics,
        soltrace_table,
    )
    from sunconic.interlab import (
        CellComparison,
        ChiSquared,
        Comparison,
        ConsensusEstimate,
        Homogeneity,
        LabScore,
        LabValue,
        PairDifference,
        Reference,
        homogeneity,
    )
    from sunconic.notebook import compare, compare_cells, field_reflectance, scan, weigh
    from sunconic.optics import (
        Cover,
        FitCurve,
        FitParameter,
        Glass,
        Hemispherical,
        Irradiance,
        Mirror,
        MirrorValue,
        Scan,
        Scatter,
        ScatterFit,
        Sellmeier,
        SolarWeighted,
        Weighting,
        convert_divergence,
        fit_scatter,
        glass_from_slab,
        integrate_scatter,
    )
    from sunconic.readers import Metadata, OpenQuestion, Series, SpectrumFile, read
else:
    _HOMES = ("errors", "notebook", "readers", "optics", "fields", "interlab", "collectors")

    def __getattr__(name: str) -> Any:
        """Import at first use, so that the command starts without numpy."""
        if name in __all__:
            for home in _HOMES:
                if hasattr(module := import_module(f"{__name__}.{home}"), name):
                    return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


__version__ = "0.2.0"
__all__ = [
    "EUROTROUGH",
    "AngleDistribution",
    "CellComparison",
    "ChiSquared",
    "Cleanliness",
    "Coefficient",
    "Collector",
    "Comparison",
    "ConsensusEstimate",
    "Cover",
    "FieldReflectance",
    "FitCurve",
    "FitParameter",
    "Glass",
    "HeliostatReflectance",
    "Hemispherical",
    "HemisphericalValue",
    "Homogeneity",
    "InputError",
    "InputWarning",
    "Irradiance",
    "LabScore",
    "LabValue",
    "Layout",
    "LinearFresnel",
    "Metadata",
    "Mirror",
    "MirrorValue",
    "ModifierFit",
    "MonthReflectance",
    "NearNormal",
    "OpenQuestion",
    "PairDifference",
    "ReadError",
    "Reference",
    "ReflectanceTable",
    "Scan",
    "Scatter",
    "ScatterFit",
    "Sellmeier",
    "Series",
    "Site",
    "SolarWeighted",
    "SpectrumFile",
    "Tower",
    "Trough",
    "Weather",
    "Weighting",
    "angle_distribution",
    "clear_sky",
    "compare",
    "compare_cells",
    "convert_divergence",
    "field_reflectance",
    "fit_modifier",
    "fit_scatter",
    "generate_layout",
    "glass_from_slab",
    "homogeneity",
    "integrate_scatter",
    "read",
    "read_curve",
    "read_layout",
    "read_weather",
    "reflectance_by_heliostat",
    "reflectance_by_month",
    "sam_inputs",
    "scan",
    "soltrace_optics",
    "soltrace_table",
    "weigh",
]
