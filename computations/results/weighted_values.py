"""Each spectrum's own solar-weighted reflectance, by both integration rules."""

from dataclasses import replace
from typing import get_args

from computations.results.models import WeightedValue
from sitekit.jobs.digests import digest
from spectra.models import Spectrum
from sunconic.errors import InputError
from sunconic.optics import Weighting, solar_weighted
from sunconic.optics.weighting import Rule


def weigh(spectra: list[Spectrum], weighting: Weighting) -> list[WeightedValue]:
    """Return unsaved solar-weighted values for the spectra that have none by this method yet."""
    method_digest = digest(weighting.spectrum, weighting.range_nm, weighting.rule)
    weighed = WeightedValue.objects.filter(spectrum__in=spectra, method_digest=method_digest)
    done = set(weighed.values_list("spectrum_id", flat=True))
    by_rule = {rule: replace(weighting, rule=rule) for rule in get_args(Rule)}
    return [
        _weigh_one(
            WeightedValue(spectrum=spectrum, method_digest=method_digest), by_rule, weighting
        )
        for spectrum in spectra
        if spectrum.id not in done
    ]


def save_weighted(values: list[WeightedValue]) -> None:
    """Store the values, replacing any earlier ones of the same spectra."""
    WeightedValue.objects.filter(spectrum__in=[value.spectrum_id for value in values]).delete()
    WeightedValue.objects.bulk_create(values)


def _weigh_one(
    row: WeightedValue, by_rule: dict[str, Weighting], weighting: Weighting
) -> WeightedValue:
    curve = row.spectrum.wavelength_nm, row.spectrum.value
    try:
        found = {rule: solar_weighted(*curve, each) for rule, each in by_rule.items()}
    except InputError as error:
        # This does not fail the job: a scatter model can still use a few wavelengths.
        row.warnings = [f"No value of its own: {error}."]
        return row
    chosen = found[weighting.rule]
    row.value, row.coverage, row.partial = chosen.value, chosen.coverage, chosen.partial
    row.by_rule = {rule: each.value for rule, each in found.items()}
    row.warnings = list(chosen.warnings)
    return row
