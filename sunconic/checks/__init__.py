"""Checks for mistakes in one lab's own measurements. They warn, and never alter data.

The `check_` functions return sentences. The `_concerns` functions give each its `Cause` too.
"""

from sunconic.checks.concerns import Cause, Concern
from sunconic.checks.curves import check_curve, curve_concerns
from sunconic.checks.flatness import is_flat
from sunconic.checks.repeats import check_repeats, data_digest
from sunconic.checks.settings import check_certificate, check_settings, setting_concerns
from sunconic.checks.uncertainties import uncertainty_warning
from sunconic.checks.weighing import weighing_concerns

__all__ = [
    "Cause",
    "Concern",
    "check_certificate",
    "check_curve",
    "check_repeats",
    "check_settings",
    "curve_concerns",
    "data_digest",
    "is_flat",
    "setting_concerns",
    "uncertainty_warning",
    "weighing_concerns",
]
