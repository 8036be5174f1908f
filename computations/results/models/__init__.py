"""The models of an entry's results and fits."""

from computations.results.models.fits import Fit, FitCurve, Overview, Verdict
from computations.results.models.results import (
    SOLAR_WEIGHTED,
    Measurand,
    Origin,
    Reduction,
    Result,
    WeightedValue,
)

__all__ = [
    "SOLAR_WEIGHTED",
    "Fit",
    "FitCurve",
    "Measurand",
    "Origin",
    "Overview",
    "Reduction",
    "Result",
    "Verdict",
    "WeightedValue",
]
