"""Checks for mistakes in one lab's own measurements. They warn, and never alter data.

A partial range and values above 100 % are reported by `sunconic.optics.solar_weighted`.
"""

from sunconic.checks.curves import check_curve
from sunconic.checks.repeats import check_repeats, data_digest
from sunconic.checks.settings import check_certificate, check_settings
from sunconic.checks.uncertainties import uncertainty_warning

__all__ = [
    "check_certificate",
    "check_curve",
    "check_repeats",
    "check_settings",
    "data_digest",
    "uncertainty_warning",
]
