"""An archive's files and records. Each field is a table's column or a key of `publication.json`.

Columns and keys may be added within one `FORMAT_VERSION`; any other change raises it. An added
column has a default here, and an earlier archive lacks it.
"""

from dataclasses import dataclass

FORMAT = "sunconic-publication"
FORMAT_VERSION = 1
FIRST_WITH_SURFACES = 3
"""The first version of the method whose publications have surfaces."""
FIRST_WITH_COMPLETION = 4
"""The first that completes partial spectra."""

METADATA = "publication.json"
CHECKSUMS = "SHA256SUMS"
ASSIGNED_VALUES = "assigned-values.csv"
RESULTS = "results.csv"
SPECTRA = "spectra.csv"
SURFACE = "surface.csv"

OUTRANKED = "outranked"
"""The value of `left_out` for a result that would count if no two labs had better."""


@dataclass(frozen=True)
class AssignedValue:
    """One sample under one condition. `sunconic.interlab.Comparison` explains the fields."""

    cell: int
    sample: str
    condition: str
    quantity: str
    incidence_deg: float | None
    acceptance_mrad: float | None
    assigned_value: float | None
    standard_uncertainty: float | None
    interval_low: float | None
    interval_high: float | None
    counting_labs: int
    consensus: str
    outcome: str
    indicative: bool
    spread: float | None
    all_lab_value: float | None
    standard_deviation: float | None
    repeatability: float | None
    reproducibility: float | None
    sigma_pt: float | None
    reference_value: float | None
    reference_uncertainty: float | None
    extra_uncertainty: float
    simulated: bool
    z_centre: float | None = None
    labs_in_consensus: int = 0
    modelled: bool = False
    """Whether a result in the assigned value is modelled. The next two are alike."""
    extrapolated: bool = False
    poor_fit: bool = False
    warning: str = ""
    wavelength_nm: float | None = None
    """The one wavelength that the values are at. They are solar-weighted without it or a band."""
    band: str = ""
    specimen_uncertainty: float = 0.0
    """The part of `extra_uncertainty` that is the standard deviation between specimens."""


@dataclass(frozen=True)
class LabResult:
    """One entry in one cell. `sunconic.interlab.LabScore` explains the fields."""

    cell: int
    sample: str
    condition: str
    lab: str
    value: float
    standard_uncertainty: float | None
    replicates: tuple[float, ...]
    modelled: bool
    extrapolated: bool
    poor_fit: bool
    partial: bool
    revised: bool
    excluded: bool
    counts: bool
    in_consensus: bool
    deviation: float | None
    deviation_uncertainty: float | None
    en: float | None
    z: float | None
    z_prime: float | None
    zeta: float | None
    signal: str
    simulated: bool
    en_centre: float | None = None
    en_uncertainty: float | None = None
    model_uncertainty: float | None = None
    admitted: bool = False
    left_out: str = ""
    """Why the result is not in the assigned value. Empty if it is."""
    reported: bool = False
    """Whether the lab gave the value itself, and no spectrum."""
    completion_shift: float | None = None
    """What completing a partial spectrum added to the value. The next is alike."""
    completion_uncertainty: float | None = None
    stack_uncertainty: float | None = None
    """What a carried certificate adds at this wavelength or band, beyond its spectra's figure."""


@dataclass(frozen=True)
class SurfacePoint:
    """One sample at one pair of angles. `sunconic.fields.whole.WholeSurface` explains the rest."""

    sample: str
    incidence_deg: float
    acceptance_mrad: float
    reflectance: float
    standard_uncertainty: float | None
    level_uncertainty: float | None
    ratio: float
    change_uncertainty: float
    measured_from_mrad: float
    measured_to_mrad: float
    simulated: bool


@dataclass(frozen=True)
class ListedSpectrum:
    """A table of `Point`s, and how it was measured."""

    file: str
    lab: str
    sample: str
    quantity: str
    incidence_deg: float
    acceptance_mrad: float | None
    beam_divergence_mrad: float | None
    polarisation: str
    replicate: int
    standard_uncertainty: float | None
    specimen: str = ""
    """A number that tells one lab's specimens of a sample apart. Their labels are private."""


@dataclass(frozen=True)
class Point:
    wavelength_nm: float
    reflectance: float
