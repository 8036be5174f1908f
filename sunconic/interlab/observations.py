"""A campaign's results, as the analyses across cells take them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.interlab.values import LabValue, finite, stated_uncertainty
from sunconic.optics.sampling import ascending, covers, is_discrete


@dataclass(frozen=True, eq=False)
class Observation:
    """One entry's solar-weighted reflectance in one cell, as a fraction.

    The angles are those of the plan, not the instrument's true ones: equal angles make a cell.
    """

    lab: str
    """The entry's code. Two entries of one lab have different codes."""
    sample: str
    quantity: str
    incidence_deg: float
    acceptance_mrad: float | None
    value: float
    standard_uncertainty: float | None = None
    counts: bool = True
    modelled: bool = False
    wavelength_nm: ArrayLike | None = None
    reflectance: ArrayLike | None = None
    group: str | None = None
    """A label shared by the entries of one lab, which are never tested against each other."""
    model_uncertainty: float = 0.0
    """The model's part of `standard_uncertainty`."""

    def __post_init__(self) -> None:
        finite(self.value, f"the value of {self.lab}")
        finite(self.incidence_deg, f"the incidence angle of {self.lab}")
        uncertainty = stated_uncertainty(self.standard_uncertainty, self.lab)
        object.__setattr__(self, "standard_uncertainty", uncertainty)
        if self.acceptance_mrad is not None and np.isnan(self.acceptance_mrad):
            object.__setattr__(self, "acceptance_mrad", None)  # an empty cell in pandas
        if (self.wavelength_nm is None) != (self.reflectance is None):
            raise InputError(f"the spectrum of {self.lab} needs wavelengths and reflectances")

    @property
    def cell(self) -> tuple[str, str, float, float | None]:
        return self.sample, self.quantity, self.incidence_deg, self.acceptance_mrad

    @property
    def lab_value(self) -> LabValue:
        return LabValue(
            self.lab,
            self.value,
            self.standard_uncertainty,
            counts=self.counts,
            model_uncertainty=self.model_uncertainty,
        )

    def spectrum_at(self, grid_nm: FloatArray) -> FloatArray | None:
        """Return the spectrum interpolated to the grid, with NaN where it does not reach.

        Return None if there is no spectrum, or only a few wavelengths.
        """
        if self.wavelength_nm is None or self.reflectance is None:
            return None
        if is_discrete(self.wavelength_nm):
            return None
        wavelength_nm, reflectance = ascending(self.wavelength_nm, self.reflectance)
        inside = covers(wavelength_nm, grid_nm)
        return np.where(inside, np.interp(grid_nm, wavelength_nm, reflectance), np.nan)


def median_of_known(values: FloatArray) -> FloatArray:
    """Return the median along the first axis, ignoring NaN.

    Unlike `nanmedian`, it is quick, and does not warn where all values are NaN.
    """
    ordered = np.sort(values, axis=0)
    known = np.count_nonzero(~np.isnan(values), axis=0)
    middle = np.stack([np.maximum(known - 1, 0) // 2, known // 2])
    return np.take_along_axis(ordered, middle, axis=0).mean(axis=0)
