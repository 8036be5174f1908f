"""What the coordinator of an import supplied in place of the table, in words for the report."""

from collections.abc import Iterator, Mapping
from typing import Any

from labs.models import IRRADIANCE_CHOICES, Quantity
from spectra.imports.rounds import DEFAULT_COVERAGE_FACTOR, PastRound
from spectra.reported.weightings import describe_range, stated_ranges

_SETTING = {
    "incidence_deg": "the angle of incidence ({:g}°)",
    "acceptance_mrad": "the acceptance angle ({:g} mrad)",
    "wavelength_nm": "the wavelength ({:g} nm)",
    "coverage_factor": "the coverage factor of the labs' uncertainties (k = {:g})",
}


def describe_supplied(past: PastRound, answers: Mapping[str, Any]) -> str:
    """Return sentences that name no lab, or an empty string if the table said everything."""
    sentences = []
    if supplied := list(_supplied(past, answers)):
        *others, last = supplied
        listed = f"{', '.join(others)} and {last}" if others else last
        sentences.append(f"Where the imported table was silent, the coordinator supplied {listed}.")
    if uncertainty := answers.get("uncertainty"):
        count, total = len(past.without_uncertainty), len(past.measurements)
        which = "any result" if count == total else f"{count} of the {total} results"
        sentences.append(
            f"The imported table gave no uncertainty for {which}, so the coordinator assumed "
            f"{100 * uncertainty:g} %-p (k = {DEFAULT_COVERAGE_FACTOR:g}). The labs did not state "
            "this uncertainty, on which En scores rest."
        )
    return " ".join(sentences)


def _supplied(past: PastRound, answers: Mapping[str, Any]) -> Iterator[str]:
    if quantity := answers.get("quantity"):
        yield f"the quantity ({Quantity(quantity).label.lower()})"
    has_cones = any(result.acceptance_mrad for result in past.completed(answers).results)
    for name, words in _SETTING.items():
        if answers.get(name) is not None and (has_cones or name != "acceptance_mrad"):
            yield words.format(answers[name])
    if "irradiance" not in answers or answers.get("wavelength_nm"):
        return
    if answers["irradiance"] != past.irradiance:
        yield f"the solar spectrum ({IRRADIANCE_CHOICES[answers['irradiance']]})"
    range_nm = answers["range_start_nm"], answers["range_end_nm"]
    if range_nm not in stated_ranges(past.results):
        yield f"the range of the weighting ({describe_range(range_nm)})"
