"""The reduction of one lab's measurements of one sample to values at the conditions of a plan."""

from sunconic.reduction.absolute import make_absolute
from sunconic.reduction.matching import match_target
from sunconic.reduction.overview import ModelOverview, compare_models
from sunconic.reduction.records import (
    FitRecord,
    Measurement,
    ReducedCone,
    ReducedValue,
    Reduction,
    Reported,
    Target,
    Tolerance,
)
from sunconic.reduction.sample import reduce_sample

__all__ = [
    "FitRecord",
    "Measurement",
    "ModelOverview",
    "ReducedCone",
    "ReducedValue",
    "Reduction",
    "Reported",
    "Target",
    "Tolerance",
    "compare_models",
    "make_absolute",
    "match_target",
    "reduce_sample",
]
