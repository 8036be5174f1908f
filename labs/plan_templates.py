"""Ready-made plans from which a new campaign can start."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from labs.models import Quantity

_CLEANING = (
    "Cleaning: wear gloves and hold a sample by its edges. Blow off dust with clean, dry air. "
    "Do not wipe it."
)
_SPOTS = "Spots: measure three spots at least 1 cm from the edge, and upload each as a replicate."
_ORIENTATION = (
    "Orientation: keep the mark on the back in the plane of incidence. Rolled aluminium scatters "
    "differently along and across its rolling direction."
)
# The SolarPACES Reflectance Guideline 3.1, sections 6.1, 6.3, and 4.2 to 4.4.
_GUIDELINE_SPOTS = (
    "Specimens and spots: measure at least three specimens of each sample, and at least three "
    "spots on each. Turn the specimen by 90° from one spot to the next. Send each spot as a "
    "replicate, with its specimen's label if it has one. They are averaged for you."
)
_REFERENCE_MIRROR = (
    "Reference mirror: use a traceable one that was calibrated for your angles within the last "
    "year."
)
_GUIDELINE_INSTRUMENTS = (
    "Instruments: measure the hemispherical spectrum from 320 to 2500 nm, in steps of 10 nm or "
    "less. For specular readings the beam must be no wider than the sun (4.7 mrad half-angle). "
    "State the angles that your instrument really has."
)
_PORTABLE_INSTRUMENTS = (
    "Instruments: send a portable reflectometer's readings as a table, with a row for each sample "
    "and a column for each spot. A spectrophotometer's spectra are read at 660 nm. "
    "State the angles that your instrument really has."
)

# Spheres work at 8°, goniometers near 10° and portable reflectometers at 12 to 15°. This angle and
# tolerance are the narrowest in whole degrees that hold them all.
_NEAR_NORMAL_DEG = 12
_NEAR_NORMAL_METHOD = {"incidence_tolerance_deg": 4.0}
_GUIDELINE_NM = (450, 550, 660)  # blue, green, and the red of the common portable reflectometer


@dataclass(frozen=True)
class Grid:
    """The conditions at every combination of these angles and wavelengths."""

    quantity: Quantity
    incidence_deg: tuple[float, ...]
    acceptance_mrad: tuple[float, ...] = ()
    wavelength_nm: tuple[float, ...] = ()
    """Empty for solar-weighted conditions."""


@dataclass(frozen=True)
class Template:
    """A plan's conditions and instructions, and where its method differs from the default."""

    label: str
    grids: tuple[Grid, ...]
    paragraphs: tuple[str, ...] = (_CLEANING, _SPOTS, _ORIENTATION)
    method: Mapping[str, Any] = field(default_factory=dict)

    @property
    def instructions(self) -> str:
        return "\n\n".join(self.paragraphs)


TEMPLATES = {
    "2019": Template(
        "The 2019 SolarPACES plan: hemispherical at 8°; sun-conic at 10, 30 and 60°, at 15 mrad",
        (Grid(Quantity.HEMISPHERICAL, (8,)), Grid(Quantity.SUN_CONIC, (10, 30, 60), (15,))),
    ),
    "towers": Template(
        "For tower fields: the same angles, each at 7.5, 15, 25 and 45 mrad",
        (
            Grid(Quantity.HEMISPHERICAL, (8,)),
            Grid(Quantity.SUN_CONIC, (10, 30, 60), (7.5, 15, 25, 45)),
        ),
    ),
    "guideline": Template(
        "The Reflectance Guideline's minimum, near normal incidence: solar-weighted hemispherical; "
        "at 450, 550 and 660 nm, hemispherical and specular at 7.5, 12.5 and 20 mrad",
        (
            Grid(Quantity.HEMISPHERICAL, (8,)),
            Grid(Quantity.HEMISPHERICAL, (8,), wavelength_nm=_GUIDELINE_NM),
            Grid(Quantity.SPECULAR, (_NEAR_NORMAL_DEG,), (7.5, 12.5, 20), _GUIDELINE_NM),
        ),
        (_CLEANING, _GUIDELINE_SPOTS, _REFERENCE_MIRROR, _GUIDELINE_INSTRUMENTS),
        _NEAR_NORMAL_METHOD,
    ),
    "portable": Template(
        "For portable reflectometers: specular at 660 nm and 8 to 16°, at 7.5, 12.5 and 23 mrad",
        (Grid(Quantity.SPECULAR, (_NEAR_NORMAL_DEG,), (7.5, 12.5, 23), (660,)),),
        (_CLEANING, _GUIDELINE_SPOTS, _REFERENCE_MIRROR, _PORTABLE_INSTRUMENTS),
        _NEAR_NORMAL_METHOD,
    ),
    "covers": Template(
        "For collector covers: hemispherical at 8, 30, 45, 60 and 70°, in global sunlight",
        (Grid(Quantity.HEMISPHERICAL, (8, 30, 45, 60, 70)),),
        method={"irradiance": "global"},
    ),
}
