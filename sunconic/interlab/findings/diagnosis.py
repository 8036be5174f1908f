"""The findings of a campaign."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType

from sunconic.errors import InputError
from sunconic.interlab.comparison import compare
from sunconic.interlab.findings.causes import model_verdict, things_to_check
from sunconic.interlab.findings.evidence import (
    FINDING_LEVELS,
    Evidence,
    cell_in_words,
    signed_points,
)
from sunconic.interlab.findings.search import value_evidence
from sunconic.interlab.findings.shapes import shape_evidence
from sunconic.interlab.findings.table import Table
from sunconic.interlab.observations import Observation
from sunconic.interlab.spectra import BANDS, compare_spectra
from sunconic.interlab.values import not_negative
from sunconic.optics.weighting import STANDARD_WEIGHTING, Weighting

FINDING_KINDS = tuple(FINDING_LEVELS)


@dataclass(frozen=True)
class Finding:
    lab: str
    kind: str
    """One of `FINDING_KINDS`."""
    text: str
    """Sentences that begin "Its" or "On", and name no lab."""
    sample: str
    """The sample of the cell that shows the finding best. The next three are its condition."""
    quantity: str
    incidence_deg: float
    acceptance_mrad: float | None
    size: float
    """A signed fraction; nm for `wavelength_shift`; a factor for `uncertainty_too_small`."""
    p_value: float
    """The p-value, adjusted for every test of this kind in the campaign."""


def diagnose(
    observations: Iterable[Observation],
    *,
    extra_uncertainty: Mapping[str, float] = MappingProxyType({}),
    consensus: str = "majority",
    weighting: Weighting = STANDARD_WEIGHTING,
) -> list[Finding]:
    """Return the patterns that set an entry apart from the other labs, sorted by lab and kind.

    Each quantity is tested apart, and only in cells where two other labs count. A faultless
    campaign shows a finding less than one time in ten. `extra_uncertainty` is by sample, and as in
    `compare`. `consensus` and `weighting` are the campaign's, for the split into spectral bands.
    """
    for sample, extra in extra_uncertainty.items():
        not_negative(extra, f"the extra uncertainty of {sample}")
    quantities = _cells_by_quantity(observations)
    tables = [Table([o for cell in cells for o in cell], extra_uncertainty) for cells in quantities]
    tested = _entries_tested(tables)
    findings = []
    for cells, table in zip(quantities, tables, strict=True):
        shapes = [e for e in shape_evidence(cells, weighting) if e.is_significant(tested)]
        found = [*value_evidence(table, tested), *_without_echoes(shapes)]
        for evidence in found:
            seen = evidence.best_seen
            cell = next(cell for cell in cells if cell[0].cell == seen.cell)
            sentences = [
                evidence.statement,
                _band_split(evidence, cell, consensus, weighting, extra_uncertainty),
                model_verdict(evidence),
                _doubt(evidence, found, cell),
                things_to_check(evidence),
            ]
            text = " ".join(filter(None, sentences))
            p_value = evidence.campaign_p_value(tested)
            findings.append(
                Finding(seen.lab, evidence.kind, text, *seen.cell, evidence.size, p_value)
            )
    return sorted(
        findings, key=lambda f: (f.lab, FINDING_KINDS.index(f.kind), f.quantity, f.sample)
    )


def _cells_by_quantity(observations: Iterable[Observation]) -> list[list[list[Observation]]]:
    """Group the observations by quantity and cell, sorted so that their order decides nothing."""
    cells: dict[tuple[str, str, float, float | None], dict[str, Observation]] = defaultdict(dict)
    for observation in observations:
        if observation.lab in (cell := cells[observation.cell]):
            raise InputError(
                f"{observation.lab} has two results for {cell_in_words(observation)}; "
                "give their mean, or give each entry a code of its own"
            )
        cell[observation.lab] = observation
    quantities = defaultdict(list)
    for key in sorted(cells, key=lambda key: (*key[:3], key[3] or 0.0)):
        quantities[key[1]].append([cells[key][lab] for lab in sorted(cells[key])])
    return list(quantities.values())


def _entries_tested(tables: Sequence[Table]) -> dict[str, int]:
    """Return the number of entries tested for each kind of finding. A trend needs two angles."""
    angles = [most for table in tables for most in table.testable.sum(axis=-1).max(axis=(1, 2))]
    tested = dict.fromkeys(FINDING_KINDS, sum(int(most > 0) for most in angles))
    return tested | {"angular_trend": sum(int(most > 1) for most in angles)}


def _without_echoes(shapes: Sequence[Evidence]) -> list[Evidence]:
    """Drop the ultraviolet band finding of a lab with a wavelength shift.

    A shifted edge also moves the ultraviolet, which is then no finding of its own.
    """
    shifted = {e.best_seen.lab for e in shapes if e.kind == "wavelength_shift"}
    echo = ("spectral_band", BANDS.index("ultraviolet"))
    return [e for e in shapes if (e.kind, e.place) != echo or e.best_seen.lab not in shifted]


def _band_split(
    evidence: Evidence,
    cell: Sequence[Observation],
    consensus: str,
    weighting: Weighting,
    extra_uncertainty: Mapping[str, float],
) -> str:
    if evidence.kind != "spectral_band":
        return ""
    seen = evidence.best_seen
    extra = extra_uncertainty.get(seen.sample, 0.0)
    comparison = compare((o.lab_value for o in cell), consensus=consensus, extra_uncertainty=extra)
    spectra = compare_spectra(cell, comparison, weighting=weighting)
    if spectra is None:
        return ""
    split = next(lab.bands for lab in spectra.labs if lab.lab == seen.lab)
    names = (*(f"the {band}" for band in BANDS), "outside the range that the spectra share")
    parts = dict(zip(names, vars(split).values(), strict=True))
    shown = [f"{signed_points(part)} from {name}" for name, part in parts.items()]
    *first, last = shown if round(split.remainder, 4) else shown[:-1]
    return (
        f"On {cell_in_words(seen)} its deviation of {signed_points(sum(parts.values()))} is "
        f"{', '.join(first)} and {last}."
    )


def _doubt(evidence: Evidence, found: Sequence[Evidence], cell: Sequence[Observation]) -> str:
    """Return a caveat if the cause may lie with the other labs, or else an empty string.

    Labs in two equal camps cannot say which camp is right, nor can models judge a measurement.
    """
    seen = evidence.best_seen
    if evidence.within_model:
        return ""
    if not seen.modelled and all(o.modelled for o in cell if o.counts and o is not seen):
        return (
            "The other labs' values there are all modelled, so the cause may lie in their models."
        )
    counting = {o.lab for o in cell if o.counts}
    alike = {
        e.best_seen.lab for e in found if (e.kind, e.sample) == (evidence.kind, evidence.sample)
    }
    if seen.lab not in counting or 2 * len(alike & counting) < len(counting):
        return ""
    return "Half the labs or more have such a finding, so the cause may as well lie with the rest."
