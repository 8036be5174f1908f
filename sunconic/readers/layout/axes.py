"""Whether a run of numbers could be a spectrum's axis."""

import numpy as np

from sunconic.arrays import FloatArray

SURELY_NO_PERCENT = 150


def could_be_axis(numbers: FloatArray) -> bool:
    """Whether numbers could be wavelengths or wavenumbers, judged without a heading."""
    low, high = numbers.min(), numbers.max()
    if low >= SURELY_NO_PERCENT:
        return bool(high <= 1e5 and (low < high or len(numbers) == 1))
    if len(numbers) < 3 or is_row_count(numbers):
        return False
    if 0.15 <= low <= 3 and 1.3 * low < high <= 60:  # micrometres look like fractions
        return is_ordered(numbers) or _is_regular(numbers)
    # One wild number does not rule out an axis: it is reported as a fault later.
    return bool(np.mean(numbers >= SURELY_NO_PERCENT) > 0.9)


def is_nanometre_scale(numbers: FloatArray) -> bool:
    return bool(numbers.min() >= SURELY_NO_PERCENT) and is_ordered(numbers)


def is_ordered(numbers: FloatArray) -> bool:
    """Whether the numbers rise or fall throughout, but for a few steps such as detector overlap."""
    steps = np.diff(numbers)
    return steps.size > 0 and bool(max(np.mean(steps > 0), np.mean(steps < 0)) > 0.95)


def is_row_count(numbers: FloatArray) -> bool:
    return numbers[0] in (0, 1) and len(numbers) > 1 and bool((np.diff(numbers) == 1).all())


def _is_regular(numbers: FloatArray) -> bool:
    distinct = np.unique(numbers)
    steps = np.diff(distinct)
    return len(distinct) > 5 and bool(np.mean(np.isclose(steps, np.median(steps))) > 0.9)
