"""The demo's simulated round robin, reduced as the service reduces it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import product

from sunconic.interlab import Finding, Observation
from sunconic.interlab.ranking import is_doubtful, outranked
from sunconic.reduction import Reduction, Target, reduce_sample
from sunconic.simulation.mirrors import SAMPLES
from sunconic.simulation.round_robin import LABS, PLAN, simulate_round_robin

PLANTED: dict[tuple[str, ...], float] = {
    ("D", "systematic_offset", "hemispherical"): 0.6,
    ("A", "sample_specific", "sun_conic", "aluminium"): 0.9,
    ("C-tis_e", "angular_trend", "sun_conic"): 0.9,
}
"""The planted findings, each with the share of campaigns in which it must be found."""


@dataclass(frozen=True)
class Entered:
    """One entry's reduction of one sample."""

    code: str
    lab: str
    sample: str
    reduction: Reduction
    counts: bool = True


def named(findings: Iterable[Finding]) -> set[tuple[str, ...]]:
    return {
        (f.lab, f.kind, f.quantity, *([f.sample] if f.kind == "sample_specific" else []))
        for f in findings
    }


def demo_observations(seed: int, *, planted: bool = True) -> list[Observation]:
    """Simulate the demo's round robin, and reduce it to one observation per entry and cell.

    Lab C's TIS_E model is what makes its trend, so without `planted` that entry is absent.
    """
    spectra = simulate_round_robin(seed, planted=planted)
    entered = []
    for lab, sample in product(LABS, SAMPLES):
        own = [s.as_measurement() for s in spectra if (s.lab, s.sample) == (lab.code, sample.code)]
        for model in lab.models if planted else lab.models[:1]:
            counts = model == lab.models[0]
            reduction = reduce_sample(
                own, PLAN, model=model, mirror=sample.mirror, fits=False, cones=False
            )
            code = lab.code if counts else f"{lab.code}-{model}"
            entered.append(Entered(code, lab.code, sample.code, reduction, counts))
    return observations_of(entered, PLAN)


def observations_of(entered: Iterable[Entered], plan: Iterable[Target]) -> list[Observation]:
    """Return the observations of a campaign under `robust`, where outranked values do not count."""
    targets = {target.key: target for target in plan}
    cells = defaultdict(list)
    for entry in entered:
        for result in entry.reduction.values:
            target = targets[result.target_key]
            observation = Observation(
                entry.code,
                entry.sample,
                target.quantity,
                target.incidence_deg,
                target.acceptance_mrad,
                result.value,
                result.standard_uncertainty,
                counts=entry.counts and not result.partial,
                modelled=result.origin == "modelled",
                wavelength_nm=result.wavelength_nm,
                reflectance=result.spectrum,
                group=entry.lab,
                model_uncertainty=result.model_uncertainty or 0.0,
            )
            doubtful = is_doubtful(observation.modelled, result.extrapolated, result.poor_fit)
            cells[observation.cell].append((observation, doubtful))
    observations = []
    for cell in cells.values():
        out = outranked([replace(o.lab_value, doubtful=doubtful) for o, doubtful in cell])
        observations += [replace(o, counts=False) if o.lab in out else o for o, _ in cell]
    return observations
