"""What simulated labs measure of a simulated mirror, and the errors that they make."""

from dataclasses import dataclass

import numpy as np

from sunconic.reduction import Measurement, Target, reduce_sample
from tests.independent.mirrors import ACCEPTANCE_MRAD, NEAR_NORMAL_DEG, WAVELENGTH_NM

MODELS = ("tis_e", "tis_f", "coupled")
OBLIQUE_DEG = (30.0, 45.0, 60.0)
_NOISE_SHARE = 0.2
"""Of a lab's standard uncertainty. The rest, in quadrature, is its calibration."""


@dataclass(frozen=True)
class Design:
    """A hemispherical spectrum near normal incidence, and sun-conic readings at these settings."""

    wavelength_nm: tuple[float, ...] = ()
    incidence_deg: tuple[float, ...] = (NEAR_NORMAL_DEG,)
    acceptance_mrad: tuple[float, ...] = (ACCEPTANCE_MRAD,)

    @property
    def targets(self):
        angles_deg = sorted({*self.incidence_deg, *OBLIQUE_DEG})
        if not self.wavelength_nm:
            return [Target(f"{each:g}", "hemispherical", each) for each in angles_deg]
        return [Target(f"{each:g}", "sun_conic", each, ACCEPTANCE_MRAD) for each in angles_deg]

    def measure(self, mirror, rng=None, standard_uncertainty=None):
        """Return a lab's measurements, which err as stated, or without `rng` not at all.

        The sphere and the reflectometer each have one calibration error, for all their readings.
        """
        calibration = {"hemispherical": 0.0, "sun_conic": 0.0}
        errs = rng is not None and standard_uncertainty is not None
        if errs:
            sd = standard_uncertainty * np.sqrt(1 - _NOISE_SHARE**2)
            calibration = {quantity: rng.normal(0, sd) for quantity in calibration}

        def read(quantity, wavelength_nm, *angles):
            value = mirror.spectrum(wavelength_nm, *angles)
            if errs:
                # A gain, of such a size that the solar-weighted value errs by what is stated.
                value = value * (1 + calibration[quantity] / mirror.solar_weighted(*angles))
                value += rng.normal(0, _NOISE_SHARE * standard_uncertainty, value.size)
            return Measurement(
                f"{quantity} {angles}",
                quantity,
                *angles,
                np.array(wavelength_nm),
                value,
                standard_uncertainty=standard_uncertainty,
            )

        sphere = read("hemispherical", WAVELENGTH_NM, NEAR_NORMAL_DEG, None)
        return [sphere] + [
            read("sun_conic", self.wavelength_nm, incidence_deg, acceptance_mrad)
            for incidence_deg in self.incidence_deg
            for acceptance_mrad in self.acceptance_mrad
            if self.wavelength_nm
        ]


def reduce(mirror, measurements, targets, model, **options):
    """Reduce as a lab would that knows the mirror's type, and nothing else of it."""
    options = {"fits": False, "cones": False, **options}
    return reduce_sample(measurements, targets, model=model, mirror=mirror.mirror_type, **options)


_THREE_NM = (460.0, 650.0, 850.0)
_FOUR_NM = (405.0, 525.0, 660.0, 940.0)
_SPECTRUM_NM = tuple(WAVELENGTH_NM)
_CONES_MRAD = (7.5, 12.5, 23.0)
_ALL_DEG = (NEAR_NORMAL_DEG, *OBLIQUE_DEG)
DESIGNS = {
    "hemispherical only": Design(),
    "660 nm alone": Design((660.0,), (15.0,)),
    "3 wavelengths": Design(_THREE_NM),
    "4 wavelengths, 3 cones": Design(_FOUR_NM, acceptance_mrad=_CONES_MRAD),
    "3 wavelengths at each angle": Design(_THREE_NM, _ALL_DEG),
    "spectrum": Design(_SPECTRUM_NM),
    "spectrum, 3 cones": Design(_SPECTRUM_NM, acceptance_mrad=_CONES_MRAD),
}
"""The designs that need a model. All but one measure near normal incidence only."""
MEASURING = Design(_SPECTRUM_NM, (60.0,))
"""A full spectrum at 60 degrees, which needs no model there."""
