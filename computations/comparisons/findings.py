"""The findings of an evaluation, from the library's diagnosis of its cells."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

from computations.comparisons.models import Cell, Finding
from computations.results.rows import fields_from
from labs.models import Campaign, Entry
from sunconic import interlab
from sunconic.interlab import Observation, diagnose
from sunconic.interlab.findings.evidence import FINDING_LEVELS

Observed = Mapping[Cell, list[Observation]]


def findings_of(campaign: Campaign, observed: Observed) -> list[Finding]:
    """Return the unsaved findings, given the observations in each cell of the plan."""
    entries = {e.code: e for e in Entry.objects.filter(participation__campaign=campaign)}
    weighted = {cell: found for cell, found in observed.items() if cell.is_solar_weighted}
    findings = [*_diagnosed(campaign, weighted), *_at_wavelengths(campaign, observed)]
    return [
        Finding(cell=cell, entry=entries[each.lab], position=place, **fields_from(each, Finding))
        for place, (cell, each) in enumerate(findings)
    ]


def _at_wavelengths(campaign: Campaign, observed: Observed) -> list[tuple[Cell, interlab.Finding]]:
    """Return the findings of entries that have no solar-weighted value, such as a reflectometer's.

    For any other entry, these cells would only repeat what its whole spectra show. Each wavelength
    or band is tested apart, so the p-values allow for their number, and the clearest is kept.
    """
    weighted = {o.lab for cell, found in observed.items() if cell.is_solar_weighted for o in found}
    by_light: dict[str, dict[Cell, list[Observation]]] = defaultdict(dict)
    for cell, found in observed.items():
        if not cell.is_solar_weighted and any(each.lab not in weighted for each in found):
            by_light[cell.light][cell] = found
    kept = [
        (cell, replace(found, p_value=p_value, text=f"{found.text} These are its {light} values."))
        for light, cells in by_light.items()
        for cell, found in _diagnosed(campaign, cells)
        if found.lab not in weighted
        and (p_value := found.p_value * len(by_light)) <= FINDING_LEVELS[found.kind]
    ]
    kept.sort(key=lambda pair: pair[1].p_value, reverse=True)
    clearest = {(each.lab, each.kind, each.quantity): (cell, each) for cell, each in kept}
    return [clearest[key] for key in sorted(clearest)]


def _diagnosed(campaign: Campaign, observed: Observed) -> Iterator[tuple[Cell, interlab.Finding]]:
    """Yield each finding with its cell. The cells must not differ in wavelength or band."""
    cells = {found[0].cell: cell for cell, found in observed.items()}
    extra: dict[str, float] = defaultdict(float)
    for cell in observed:
        extra[cell.sample.code] = max(extra[cell.sample.code], cell.extra_uncertainty)
    for each in diagnose(
        (observation for found in observed.values() for observation in found),
        extra_uncertainty=dict(extra),
        consensus=campaign.consensus,
        weighting=campaign.weighting,
    ):
        yield cells[each.sample, each.quantity, each.incidence_deg, each.acceptance_mrad], each
