"""The check for a flat line that stands in for a single number."""

import numpy as np
from numpy.typing import ArrayLike

from sunconic.optics.sampling import ascending, is_discrete

LEAST_VARIATION_PER_NM = 0.005 / 2000
"""Of its own level, a real spectrum varies by more than 0.5 % for each 2000 nm that it spans.

The flattest that was tried, bare silver from 900 to 1400 nm, varies by 0.8 %.
"""

_STRETCHES = 20
_WIDE_SPAN_NM = 1500


def is_flat(wavelength_nm: ArrayLike, value: ArrayLike) -> bool:
    """Return whether a spectrum is a constant or almost constant line, as no mirror's is.

    The means of 20 stretches are compared, so that noise on the line does not hide it. A few
    separate wavelengths can agree by chance, and are flat only if they are all equal and span most
    of the solar spectrum.

    Examples
    --------
    >>> import numpy as np
    >>> from sunconic.checks import is_flat
    >>> nm = np.arange(320, 2501, 5)
    >>> is_flat(nm, np.full(nm.size, 0.941)), is_flat(nm, 0.95 - 20 / nm)
    (True, False)
    """
    wavelengths, values = ascending(wavelength_nm, value)
    span_nm = np.ptp(wavelengths)
    if is_discrete(wavelengths):
        return bool(span_nm >= _WIDE_SPAN_NM and np.ptp(values) == 0)
    means = [stretch.mean() for stretch in np.array_split(values, min(_STRETCHES, values.size))]
    return bool(np.ptp(means) <= LEAST_VARIATION_PER_NM * span_nm * abs(values.mean()))
