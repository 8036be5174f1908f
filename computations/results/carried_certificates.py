"""The warning on a result at a wavelength or band whose scans rest on a carried certificate."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

import numpy as np

from computations.results.models.results import UNDERSTATED, Result
from spectra.certificates import carry, expanded, understated
from spectra.models import ChainInput, Spectrum
from sunconic.optics import Weighting
from sunconic.reduction import Target

_DARKEST = 1e-6  # keeps the ratio finite where a reference mirror is black


def warn_of_understatement(
    results: Sequence[Result],
    spectra: Sequence[Spectrum],
    plan: Sequence[Target],
    weighting: Weighting,
) -> None:
    """Add a warning to each unsaved result that holds too little of the stack's uncertainty."""
    narrow = {target.key: target for target in plan if not target.is_solar_weighted}
    served = defaultdict(list)
    for result in results:
        for key in result.spectrum_ids if result.key in narrow else ():
            served[key].append(narrow[result.key])
    by_id = {each.id: each for each in spectra if each.stack_uncertainty and served[str(each.id)]}
    inputs = ChainInput.objects.filter(spectrum__in=list(by_id), is_carried=True)
    carried, found = cache(carry), defaultdict(list)
    for used in inputs.select_related("mirror"):
        scan = by_id[used.spectrum_id]
        certified = np.interp(scan.wavelength_nm, used.wavelength_nm, used.value)
        relative = scan.wavelength_nm, scan.value / np.maximum(certified, _DARKEST)
        certificate = carried(used.mirror, (scan.incidence_deg, scan.polarisation))
        included, targets = scan.stack_uncertainty, served[str(scan.id)]
        for target, true in understated(
            certificate, relative, included, targets, weighting
        ).items():
            found[target.key].append((true, included))
    for result in results:
        if figures := found.get(result.key):
            true, included = max(figures)
            warning = (
                f"{UNDERSTATED} Carrying the reference mirror's certificate to the scan's angle "
                f"adds up to {expanded(true)} here, but only the solar-weighted "
                f"{expanded(included)} is included."
            )
            result.warnings = [*result.warnings, warning]
