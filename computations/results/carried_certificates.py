"""The uncertainty that a carried certificate adds to a result at one wavelength or in a band."""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import cache

import numpy as np

from computations.results.models import Result
from spectra.certificates import carry, understated
from spectra.models import ChainInput, Spectrum
from sunconic.optics import Weighting
from sunconic.reduction import Target

_DARKEST = 1e-6  # keeps the ratio finite where a reference mirror is black


def add_stack_uncertainty(
    results: Sequence[Result],
    spectra: Sequence[Spectrum],
    plan: Sequence[Target],
    weighting: Weighting,
) -> None:
    """Widen each unsaved result in whose light the stack is less sure than its spectra state."""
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
            found[target.key].append(math.sqrt(true**2 - included**2))
    for result in results:
        if result.standard_uncertainty and found.get(result.key):
            result.stack_uncertainty = added = max(found[result.key])
            result.standard_uncertainty = math.hypot(result.standard_uncertainty, added)
