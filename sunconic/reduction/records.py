"""The inputs and results of a reduction. Reflectances are fractions."""

from dataclasses import dataclass, field, replace
from typing import Literal

from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics import FitCurve, Weighting
from sunconic.optics.light import Light, Monochromatic, SolarBand, Sunlight

Quantity = Literal["hemispherical", "sun_conic", "specular"]
Band = Literal["uv", "uva", "uvb"]

BANDS_NM: dict[Band, tuple[float, float]] = {"uv": (280, 400), "uva": (315, 400), "uvb": (280, 315)}
"""The ultraviolet bands of the SolarPACES Reflectance Guideline, section 4.5."""


@dataclass(frozen=True, eq=False)
class Measurement:
    """One spectrum, or a few wavelengths, at its true angles."""

    key: str
    quantity: Quantity
    incidence_deg: float
    acceptance_mrad: float | None
    wavelength_nm: ArrayLike
    value: ArrayLike
    polarisation: Literal["unpolarised", "s", "p"] = "unpolarised"
    replicate: int = 1
    standard_uncertainty: float | None = None
    beam_divergence_mrad: float | None = None
    """The beam's half-angle. By default the sun's for sun-conic, and 0 for specular reflectance."""
    specimen: str = ""
    """The label of the piece that was measured, where the sample has several."""


@dataclass(frozen=True)
class Reported:
    """One reading that comes without a spectrum: solar-weighted, or as its last fields say."""

    key: str
    quantity: Quantity
    incidence_deg: float
    acceptance_mrad: float | None
    value: float
    standard_uncertainty: float | None = None
    replicate: int = 1
    specimen: str = ""
    wavelength_nm: float | None = None
    band: Band | None = None


@dataclass(frozen=True)
class Target:
    """A condition of the plan. It is solar-weighted, unless it names a wavelength or a band."""

    key: str
    quantity: Quantity
    incidence_deg: float
    acceptance_mrad: float | None = None
    wavelength_nm: float | None = None
    band: Band | None = None

    @property
    def is_solar_weighted(self) -> bool:
        return self.wavelength_nm is None and self.band is None

    def is_in_light_of(self, wavelength_nm: float | None, band: str | None) -> bool:
        """Return whether a reading has the target's wavelength or band, or both have neither."""
        if self.wavelength_nm is None or wavelength_nm is None:
            return (self.wavelength_nm, self.band) == (wavelength_nm, band or None)
        return Monochromatic(self.wavelength_nm).is_near(wavelength_nm)

    def light(self, weighting: Weighting) -> Light:
        """Return the target's light. A band takes the weighting's irradiance and rule."""
        if self.wavelength_nm is not None:
            return Monochromatic(self.wavelength_nm)
        if self.band:
            return SolarBand(replace(weighting, range_nm=BANDS_NM[self.band]))
        return Sunlight(weighting)


@dataclass(frozen=True)
class Tolerance:
    """How far true angles may lie from a target's and still count for it."""

    incidence_deg: float = 2.0
    acceptance_mrad: float = 1.0


@dataclass(frozen=True, eq=False)
class FitRecord:
    """A scatter model's fit. All uncertainties are standard; an undetermined fit has no numbers."""

    model: str
    joint: bool
    """Whether the fit spans a quantity's settings, rather than the one at the angles below."""
    quantity: Quantity
    incidence_deg: float | None
    acceptance_mrad: float | None
    """The acceptance angle at which `sigma_nm` holds."""
    measurement_keys: tuple[str, ...]
    """The near-specular measurements that were fitted."""
    hemispherical_keys: tuple[str, ...]
    verdict: Literal["good", "poor", "undetermined"]
    warnings: tuple[str, ...]
    """Doubts about the fit. Unless the verdict is good, the first says why and what would help."""
    sigma_nm: float | None = None
    sigma_uncertainty_nm: float | None = None
    sigma_upper_limit_nm: float | None = None
    """The upper limit of a sigma that cannot be told from zero. Show it instead of `sigma_nm`."""
    exponent: float | None = None
    """The exponent q of sigma ∝ acceptance^-q."""
    exponent_uncertainty: float | None = None
    epsilon: float | None = None
    epsilon_uncertainty: float | None = None
    rms: float | None = None
    curves: tuple[FitCurve, ...] = ()

    @property
    def subject(self) -> tuple[object, ...]:
        """The fit's model and measurements. Under one method, equal subjects mean equal fits."""
        return self.model, self.joint, self.measurement_keys, self.hemispherical_keys


@dataclass(frozen=True, eq=False)
class ReducedValue:
    """An entry's reflectance at one target."""

    target_key: str
    value: float
    standard_uncertainty: float | None
    """The stated, the replicates' and the model's parts combined. None if the lab stated none."""
    origin: Literal["measured", "modelled", "reported"]
    model: str | None
    """The entry's scatter model, or "stack" if hemispherical. None unless modelled."""
    model_uncertainty: float | None
    """The model's part, which `standard_uncertainty` already holds. None unless modelled."""
    partial: bool
    coverage: float
    replicate_values: tuple[float, ...]
    """Each replicate's own value. Empty where modelled."""
    incidence_deg: float
    acceptance_mrad: float | None
    wavelength_nm: FloatArray | None
    spectrum: FloatArray | None
    """None for a reported value, and for one at a wavelength or in a band."""
    measurement_keys: tuple[str, ...]
    warnings: tuple[str, ...]
    poor_fit: bool = False
    """Whether the value is modelled by a fit that does not describe its data."""
    extrapolated: bool = False
    """Whether the value is modelled beyond the measured angles, or from the infrared alone."""
    fit: FitRecord | None = None
    """The scatter fit that the value rests on."""
    specimens: dict[str, tuple[float, ...]] = field(default_factory=dict)
    """The replicate values of each specimen that was named."""


@dataclass(frozen=True)
class ReducedCone:
    """An entry's solar-weighted sun-conic reflectance at the true angles of one of its settings."""

    incidence_deg: float
    acceptance_mrad: float
    value: float
    standard_uncertainty: float | None
    """The stated and the replicates' parts, without the model's. None if the lab stated none."""
    model_uncertainty: float = 0.0
    """What the model adds to a few wavelengths or a partial spectrum."""


@dataclass(frozen=True, eq=False)
class Reduction:
    values: tuple[ReducedValue, ...]
    """The values, in the order of the targets."""
    fits: tuple[FitRecord, ...]
    """TIS_E at each setting, then the other fits that values rest on."""
    missing: dict[str, str]
    """A sentence on what is lacking, for each target without a value, by the target's key."""
    cones: tuple[ReducedCone, ...] = ()
    """The values wherever one incidence angle was measured at several acceptance angles."""


def error_sentence(error: InputError) -> str:
    cause = str(error)
    return f"{cause[0].upper()}{cause[1:]}."
