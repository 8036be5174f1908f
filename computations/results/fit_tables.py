"""An entry's fits and spectra as tables, with the API's names and units."""

from itertools import zip_longest

from computations.results.sample_results import SampleResults
from sitekit.pagekit.downloads import Rows

_FIT_COLUMNS = (
    "model",
    "joint",
    "quantity",
    "incidence_deg",
    "acceptance_mrad",
    "verdict",
    "sigma_nm",
    "sigma_uncertainty_nm",
    "sigma_upper_limit_nm",
    "exponent",
    "exponent_uncertainty",
    "epsilon",
    "epsilon_uncertainty",
    "rms",
)
_RESULT_COLUMNS = (
    "quantity",
    "incidence_deg",
    "acceptance_mrad",
    "origin",
    "partial",
    "poor_fit",
    "extrapolated",
)


def parameter_table(sample_results: SampleResults) -> Rows:
    """Return a header and a row for each distinct fit, including those of the overview."""
    compared = sample_results.overview.fits.all() if sample_results.overview else []
    rows = [
        (*(getattr(fit, name) for name in _FIT_COLUMNS), " ".join(fit.warnings))
        for fit in [*sample_results.fits, *compared]
    ]
    # Drop duplicates: the entry's own model is also among those compared.
    return [(*_FIT_COLUMNS, "warnings"), *dict.fromkeys(rows)]


def spectra_table(sample_results: SampleResults) -> Rows:
    """Yield a header, then a row for each condition and wavelength.

    A condition's warnings are on its first row.
    """
    yield [*_RESULT_COLUMNS, "wavelength_nm", "reflectance", "warnings"]
    for result in sample_results.results_with_spectra:
        condition = [getattr(result, name) for name in _RESULT_COLUMNS]
        columns = result.wavelength_nm.tolist(), result.reflectance.tolist()
        for point in zip_longest(*columns, [" ".join(result.warnings)]):
            yield [*condition, *point]
