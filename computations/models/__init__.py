from computations.models.fits import Fit, FitCurve, Overview, Verdict
from computations.models.results import Measurand, Origin, Reduction, Result, WeightedValue

__all__ = [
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
