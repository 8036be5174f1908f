"""The uploader's description of a spectrum, validated here for both the page and the API."""

from dataclasses import dataclass
from uuid import UUID

from django.core.exceptions import ValidationError

from labs.models import Quantity
from spectra.models import Polarisation

MOST_REPLICATES = 999
LARGEST_UNCERTAINTY = 0.1


def require_plausible_own_value(value: float | None) -> None:
    if value is not None and not 0 <= value <= 1:
        text = "It must lie from 0 to 100 %. The API takes a fraction: 94.1 % is 0.941."
        raise ValidationError({"own_solar_weighted": text})


def uncertainty_faults(uncertainty: float | None, coverage_factor: float | None) -> dict[str, str]:
    """Return what is wrong with an expanded uncertainty and its coverage factor, by field."""
    faults = {}
    if uncertainty is not None:
        if not 0 < uncertainty <= LARGEST_UNCERTAINTY:
            faults["uncertainty"] = (
                "It must be above 0 and at most 10 %-p. The API takes a fraction: 0.7 %-p is 0.007."
            )
        if coverage_factor is None:
            faults["coverage_factor"] = (
                "Say at which coverage factor the uncertainty is stated: "
                "1 for a standard uncertainty, 2 for about 95 %."
            )
    if coverage_factor is not None and not 1 <= coverage_factor <= 15:
        faults["coverage_factor"] = "A coverage factor lies from 1 to 15; it is usually 1 or 2."
    return faults


@dataclass(frozen=True)
class Description:
    sample: str
    """The sample's code."""
    quantity: str
    incidence_deg: float
    acceptance_mrad: float | None = None
    polarisation: str = Polarisation.UNPOLARISED
    uncertainty: float | None = None
    """The expanded uncertainty, as a fraction. The default is the instrument's, with its k."""
    coverage_factor: float | None = None
    beam_divergence_mrad: float | None = None
    replicate: int | None = None
    """The replicate number. The default is the replaced spectrum's, or the next free one."""
    specimen: str = ""
    replaces: UUID | None = None
    own_solar_weighted: float | None = None
    """The lab's own value, as a fraction. It is shown beside the service's, and never counts."""

    def __post_init__(self) -> None:
        if self.quantity == Quantity.HEMISPHERICAL:
            # A sphere has no acceptance angle, but a script may send one for every file.
            object.__setattr__(self, "acceptance_mrad", None)
        faults = self._angle_faults() | uncertainty_faults(self.uncertainty, self.coverage_factor)
        if faults:
            raise ValidationError(faults)
        require_plausible_own_value(self.own_solar_weighted)

    def _angle_faults(self) -> dict[str, str]:
        faults = {}
        if not 0 <= self.incidence_deg < 90:
            faults["incidence_deg"] = "Give the angle from the normal: at least 0 and below 90°."
        if self.quantity != Quantity.HEMISPHERICAL:
            if self.acceptance_mrad is None:
                faults["acceptance_mrad"] = (
                    "Sun-conic and specular spectra need an acceptance angle."
                )
            elif not 0.5 <= self.acceptance_mrad <= 1571:
                faults["acceptance_mrad"] = "Give the half-angle in mrad, from 0.5 to 1571."
        if self.beam_divergence_mrad is not None and not 0 <= self.beam_divergence_mrad <= 200:
            faults["beam_divergence_mrad"] = "Give the half-angle in mrad, from 0 to 200."
        if self.replicate is not None and not 1 <= self.replicate <= MOST_REPLICATES:
            faults["replicate"] = f"Replicates are numbered from 1 to {MOST_REPLICATES}."
        return faults
