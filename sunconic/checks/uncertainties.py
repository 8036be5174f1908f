"""The check that a stated uncertainty is of a size that a reflectometer can have."""

import math

USUAL_UNCERTAINTY = 0.0035
"""The standard uncertainty that the labs of Sutter et al. 2019 state: 0.7 %-p at k = 2."""
PLAUSIBLE_UNCERTAINTY = (0.0004, 0.03)
"""The standard uncertainties that pass. A tenth of the usual one and ten times it lie outside."""

# The likely slip, by the power of ten that sets the stated figure apart from the usual one.
_SLIPS = {
    -2: "Was a fraction given in place of percentage points, and {meant} meant?",
    -1: "Is it the repeatability alone, without the reference mirror's part, or was {meant} meant?",
    1: "Is its decimal mark misplaced, and was {meant} meant?",
    2: "Were percentage points given in place of a fraction, and {meant} meant?",
}


def uncertainty_warning(standard_uncertainty: float) -> str | None:
    """Return a warning if a stated uncertainty of reflectance is far outside the usual.

    Parameters
    ----------
    standard_uncertainty : float
        The standard uncertainty (k = 1), as a fraction.

    Returns
    -------
    str or None
        Sentences that give the figure at k = 2 and the likely slip. None if the figure lies within
        `PLAUSIBLE_UNCERTAINTY`, or is not a positive number and so states nothing.

    Examples
    --------
    >>> from sunconic.checks.uncertainties import uncertainty_warning
    >>> uncertainty_warning(0.0035) is None
    True
    >>> uncertainty_warning(0.000035).split(". ")[0]
    'The stated uncertainty, 0.007 %-p at k = 2, is far below the usual 0.7 %-p'
    """
    least, most = PLAUSIBLE_UNCERTAINTY
    if not 0 < standard_uncertainty < math.inf or least <= standard_uncertainty <= most:
        return None
    power = round(math.log10(standard_uncertainty) - math.log10(USUAL_UNCERTAINTY))
    slip = "Check its unit and its decimal mark."
    if power in _SLIPS:
        slip = _SLIPS[power].format(meant=_expanded(standard_uncertainty / 10**power))
    return (
        f"The stated uncertainty, {_expanded(standard_uncertainty)} at k = 2, is far "
        f"{'below' if power < 0 else 'above'} the usual {_expanded(USUAL_UNCERTAINTY)}. {slip}"
    )


def _expanded(standard_uncertainty: float) -> str:
    return f"{200 * standard_uncertainty:.3g} %-p"
