"""Tables against the angle from the specular direction, at one wavelength or solar-weighted."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError, ReadError
from sunconic.optics.divergence import convert_divergence, integrate_scatter
from sunconic.tables import File, load, read_columns

_ANGLES = ("scatter_mrad", "acceptance_mrad", "scatter angle", "acceptance", "acceptance angle")
_LARGEST_REFLECTANCE = 1.05
_VALUES = {"scatter": ("scatter_per_sr", "ARS"), "reflectance": ("rho", "solar_weighted")}


@dataclass(frozen=True, eq=False)
class Profile:
    angle_mrad: FloatArray
    value: FloatArray
    per_steradian: bool
    """Whether the values are angle-resolved scatter, not the reflectance within each angle."""
    warnings: tuple[str, ...]

    def reflectance(self, at_mrad: ArrayLike, *, from_mrad: float, to_mrad: float) -> FloatArray:
        """Return the reflectance within each of `at_mrad`, for a beam divergence of `to_mrad`.

        Angle-resolved scatter is taken as that of a parallel beam, whatever `from_mrad` is.
        """
        if self.per_steradian:
            within = integrate_scatter(self.angle_mrad, self.value, at_mrad, to_mrad)
            if within.max() > _LARGEST_REFLECTANCE:
                raise InputError(
                    f"the scatter adds up to {100 * within.max():.4g} %; give it for each "
                    "steradian as a share of the incident power, against an angle in mrad"
                )
            return within
        return convert_divergence(
            self.angle_mrad, self.value, from_mrad=from_mrad, to_mrad=to_mrad, at_mrad=at_mrad
        )


def read_profile(file: File, name: str = "") -> Profile:
    """Read `scatter_mrad` and `scatter_per_sr`, or `acceptance_mrad` and `reflectance`."""
    data, name = load(file, name)
    columns = read_columns(data, name, {"angle": _ANGLES}, _VALUES)
    resolved = "scatter" in columns
    if resolved == ("reflectance" in columns):
        raise ReadError("it needs one column headed either scatter_per_sr or reflectance.", name)
    value = columns.numbers("scatter") if resolved else columns.fractions("reflectance")
    warnings = (*columns.warnings, *columns.left_out(columns.others))
    return Profile(columns.angles("angle", "mrad"), value, resolved, warnings)
