"""Solar weighting, scatter models, the mirror stack and the sun's width."""

from sunconic.optics.divergence import (
    convert_divergence,
    integrate_scatter,
    specular_from_sun_conic,
    sun_conic_from_specular,
)
from sunconic.optics.equivalent import MIRROR_TYPES, Cover, MirrorType
from sunconic.optics.fitting import FitCurve, FitParameter, ScatterFit, fit_scatter
from sunconic.optics.glass import Glass, Sellmeier, glass_from_slab
from sunconic.optics.hemispherical import Hemispherical
from sunconic.optics.irradiance import WEIGHTING_SPECTRA, Irradiance
from sunconic.optics.mirror import Mirror, MirrorValue
from sunconic.optics.sampling import is_discrete
from sunconic.optics.scan import SUN_MRAD, Scan
from sunconic.optics.scatter import MODEL_NAMES, MODELS, SCATTER_MODELS, Model, Scatter
from sunconic.optics.stack import stack_reflectance
from sunconic.optics.weighting import SolarWeighted, Weighting, solar_weighted, solar_weighted_many

__all__ = [
    "MIRROR_TYPES",
    "MODELS",
    "MODEL_NAMES",
    "SCATTER_MODELS",
    "SUN_MRAD",
    "WEIGHTING_SPECTRA",
    "Cover",
    "FitCurve",
    "FitParameter",
    "Glass",
    "Hemispherical",
    "Irradiance",
    "Mirror",
    "MirrorType",
    "MirrorValue",
    "Model",
    "Scan",
    "Scatter",
    "ScatterFit",
    "Sellmeier",
    "SolarWeighted",
    "Weighting",
    "convert_divergence",
    "fit_scatter",
    "glass_from_slab",
    "integrate_scatter",
    "is_discrete",
    "solar_weighted",
    "solar_weighted_many",
    "specular_from_sun_conic",
    "stack_reflectance",
    "sun_conic_from_specular",
]
