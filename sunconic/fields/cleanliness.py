"""The loss to dust on a mirror, which grows with the incidence angle."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.fields.checks import require_between

_FLATTEST_DEG = 89.5


@dataclass(frozen=True)
class Cleanliness:
    """A reflectometer's reading of a soiled mirror over that of the clean one.

    Parameters
    ----------
    reading : float
        The ratio c, as a fraction above 0 and at most 1.
    incidence_deg : float, default 15.0
        The incidence angle a at which it was read, from 0 to 80 degrees.

    Raises
    ------
    InputError
        If a number is outside its range.

    Notes
    -----
    Dust shades by its projected area, so at the incidence angle θ the ratio is c^(cos a / cos θ).

    Examples
    --------
    >>> import sunconic
    >>> sunconic.Cleanliness(0.9, incidence_deg=0).at([0, 60]).round(6).tolist()
    [0.9, 0.81]
    """

    reading: float
    incidence_deg: float = 15.0

    def __post_init__(self) -> None:
        if not 0 < self.reading <= 1:
            raise InputError(
                "the cleanliness must be a fraction above 0 and at most 1, such as 0.95, "
                f"not {self.reading:g}"
            )
        require_between("angle of the cleanliness reading", self.incidence_deg, 0, 80, "degrees")

    def at(self, incidence_deg: ArrayLike) -> FloatArray:
        """Calculate the ratio at other incidence angles.

        Parameters
        ----------
        incidence_deg : array-like
            Incidence angles in degrees.

        Returns
        -------
        numpy.ndarray
            The ratio at each, as a fraction.
        """
        cosine = np.cos(np.radians(np.minimum(incidence_deg, _FLATTEST_DEG)))
        return self.reading ** (np.cos(np.radians(self.incidence_deg)) / cosine)


def cleanliness_at(
    cleanliness: Cleanliness | float | None, incidence_deg: FloatArray
) -> FloatArray:
    """Return the factor at each incidence angle. A number is read at 15°, and None is clean."""
    if not isinstance(cleanliness, Cleanliness):
        cleanliness = Cleanliness(1.0 if cleanliness is None else cleanliness)
    return cleanliness.at(incidence_deg)
