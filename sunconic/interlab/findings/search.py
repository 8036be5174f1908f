"""The stepwise search for patterns that remain once each is allowed for in the others' tests."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.interlab.findings import contrasts
from sunconic.interlab.findings.evidence import Evidence
from sunconic.interlab.findings.table import Residuals, Table

Key = tuple[str, str, str | None]

LEAST_SHARE_FROM_MEDIAN = 1 / 3
"""The share of a pattern's size that must also show against the labs' median.

Two equal camps show a half, and a lab of the majority about nothing.
"""
MOST_ADMISSIONS = 2
"""How often one pattern may be accepted. This ends a search where two displace each other."""


def value_evidence(table: Table, entries_tested: Mapping[str, int]) -> list[Evidence]:
    """Return the significant patterns in the solar-weighted values, by a stepwise search.

    One lab that is off makes all the others look off the other way. So the strongest pattern is
    accepted, and its results leave the mean that the other labs are tested against. Then all is
    tested anew, and a pattern that has faded is dropped.
    """
    accepted: dict[Key, Evidence] = {}
    admissions: Counter[Key] = Counter()
    while True:
        significant = {
            (evidence.best_seen.lab, evidence.kind, evidence.sample): evidence
            for evidence in _test_all(table, list(accepted.values()))
            if evidence.is_significant(entries_tested) and not _is_mirror_image(evidence, table)
        }
        faded = accepted.keys() - significant.keys()
        accepted = {key: significant[key] for key in accepted if key not in faded}
        if faded:
            continue
        new = [k for k in significant if k not in accepted and admissions[k] < MOST_ADMISSIONS]
        if not new:
            return list(accepted.values())
        strongest = max(new, key=lambda key: _rank(significant[key]))
        admissions[strongest] += 1
        accepted[strongest] = significant[strongest]


def _is_mirror_image(evidence: Evidence, table: Table) -> bool:
    """Return whether the lab lies with the majority, and is off only from a mean another pulls."""
    if evidence.kind not in ("sample_specific", "systematic_offset"):
        return False
    return table.from_median(evidence.best_seen) / evidence.size < LEAST_SHARE_FROM_MEDIAN


def _rank(evidence: Evidence) -> tuple[bool, float]:
    """Return the key that ranks evidence by |z|, with excess scatter last.

    Any pattern also shows as scatter, so scatter is the explanation of last resort.
    """
    return evidence.kind != "uncertainty_too_small", abs(evidence.z)


def _test_all(table: Table, accepted: Sequence[Evidence]) -> Iterator[Evidence]:
    entries = table.residuals(_trust(table, accepted))
    unshared = contrasts.unshared_variance(entries)
    for lab, entry, stated in zip(table.labs, entries, table.stated, strict=True):
        own = [evidence for evidence in accepted if evidence.best_seen.lab == lab]
        yield from _test_entry(entry, stated, own, unshared)


def _test_entry(
    entry: Residuals, stated: np.ndarray, own: Sequence[Evidence], unshared: float
) -> Iterator[Evidence]:
    """Test one entry for each pattern, the most specific first, on the cells still unexplained."""
    yield from contrasts.angular_trend(entry)
    cells = entry.known
    if any(evidence.kind == "angular_trend" for evidence in own):
        cells = cells & ~entry.off_normal
    named = {evidence.sample for evidence in own if evidence.sample is not None}
    yield from contrasts.sample_specific(entry, cells, named)
    for sample in named:
        cells = cells & ~entry.only(entry.samples.index(sample))
    yield from contrasts.systematic_offset(entry, cells, unshared)
    yield from contrasts.uncertainty_too_small(entry, cells & stated)


def _trust(table: Table, accepted: Sequence[Evidence]) -> FloatArray:
    trust = np.ones(table.value.shape)
    for evidence in accepted:
        own = trust[table.labs.index(evidence.best_seen.lab)]
        if evidence.kind == "uncertainty_too_small":
            own /= evidence.size**2
        elif evidence.sample is not None:
            own[table.samples.index(evidence.sample)] = 0
        elif evidence.kind == "angular_trend" and evidence.best_seen.modelled:
            own[..., 1:] = 0  # at the least incidence the model has not yet carried the value away
        else:
            own[:] = 0
    return trust
