"""The one slope error that a plant model takes for all of a collector's optical errors."""

import math

from sunconic.fields.collectors.base import Collector


def combined_slope_error_mrad(collector: Collector) -> float:
    """Return the slope error per axis, with the tracking and shape errors added in quadrature.

    Those two are errors of the reflected ray, which turns twice as far as the normal.
    """
    of_ray_mrad = math.hypot(collector.tracking_error_mrad, collector.shape_error_mrad)
    return math.hypot(collector.completed().slope_error_mrad or 0.0, of_ray_mrad / 2)
