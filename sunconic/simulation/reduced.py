"""The demo's simulated round robin, reduced as the service reduces it."""

from collections.abc import Iterable
from itertools import product

from sunconic.interlab import Finding, Observation
from sunconic.reduction import reduce_sample
from sunconic.simulation.mirrors import SAMPLES
from sunconic.simulation.round_robin import LABS, PLAN, simulate_round_robin

PLANTED: dict[tuple[str, ...], float] = {
    ("D", "systematic_offset", "hemispherical"): 0.6,
    ("A", "sample_specific", "sun_conic", "aluminium"): 0.9,
    ("C-tis_e", "angular_trend", "sun_conic"): 0.9,
}
"""The planted findings, each with the share of campaigns in which it must be found."""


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
    targets = {target.key: target for target in PLAN}
    observations = []
    for lab, sample in product(LABS, SAMPLES):
        own = [s.as_measurement() for s in spectra if (s.lab, s.sample) == (lab.code, sample.code)]
        for model in lab.models if planted else lab.models[:1]:
            counts = model == lab.models[0]
            reduction = reduce_sample(own, PLAN, model=model, mirror=sample.mirror, fits=False)
            for result in reduction.values:
                target = targets[result.target_key]
                observations.append(
                    Observation(
                        lab.code if counts else f"{lab.code}-{model}",
                        sample.code,
                        target.quantity,
                        target.incidence_deg,
                        target.acceptance_mrad,
                        result.value,
                        result.standard_uncertainty,
                        counts=counts and not result.partial,
                        modelled=result.origin == "modelled",
                        wavelength_nm=result.wavelength_nm,
                        reflectance=result.spectrum,
                        group=lab.code,
                    )
                )
    return observations
