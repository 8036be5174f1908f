"""Sunconic's modelled values of simulated mirrors, each beside the truth."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from tests.independent.designs import DESIGNS, MODELS, reduce
from tests.independent.mirrors import CAUSES, KINDS, Mirror, clean_glass, draw_mirror

STATED = 0.0035
"""The standard uncertainty that the labs of the 2019 round robin stated."""


@dataclass(frozen=True)
class Case:
    """One value that was asked of a model. Where it was refused, the numbers are NaN."""

    mirror: Mirror
    design: str
    model: str
    incidence_deg: float
    error: float = np.nan
    uncertainty: float = np.nan
    """What the error is judged by: the total where the lab errs, and else the model's."""
    model_uncertainty: float = np.nan
    doubtful: bool = False
    """Marked as extrapolated or as poorly fitted."""
    refused: bool = False

    @property
    def holds(self):
        return abs(self.error) <= 2 * self.uncertainty

    @property
    def narrow(self):
        """Whether the model uncertainty is under 1 %-p plus 0.6 of the mirror's scatter loss."""
        return self.model_uncertainty < 0.01 + 0.6 * self.mirror.scatter_loss


def assorted_mirrors(seed, repeats):
    """Return `repeats` mirrors of each kind with each cause, every one on a stack of its own."""
    rng = np.random.default_rng(seed)
    pairs = list(product(KINDS, CAUSES)) * repeats
    return [draw_mirror(rng, kind, cause) for kind, cause in pairs]


def clean_mirrors(seed, count):
    rng = np.random.default_rng(seed)
    return [clean_glass(rng) for _ in range(count)]


def modelled_cases(
    mirrors, seed, *, stated=None, designs=tuple(DESIGNS), models=MODELS, at_deg=None, **options
):
    """Return what each design and model makes of each mirror, at every target or `at_deg` only.

    The labs err by what they have `stated`; without a seed, not at all. Measured values are left
    out. The `options` go to the reduction.
    """
    rng = None if seed is None else np.random.default_rng(seed)
    cases = []
    for mirror, name in product(mirrors, designs):
        design = DESIGNS[name]
        measurements = design.measure(mirror, rng, stated)
        targets = [each for each in design.targets if at_deg in (None, each.incidence_deg)]
        # The hemispherical value is the stack's under every model.
        for model in models if design.wavelength_nm else models[:1]:
            reduction = reduce(mirror, measurements, targets, model, **options)
            cases += _cases(mirror, name, model, targets, reduction)
    return cases


def share(flags):
    return float(np.mean(list(flags)))


def _cases(mirror, design, model, targets, reduction):
    values = {value.target_key: value for value in reduction.values}
    for target in targets:
        asked = (mirror, design, model, target.incidence_deg)
        value = values.get(target.key)
        if value is None:
            yield Case(*asked, refused=True)
        elif value.origin == "modelled":
            yield Case(
                *asked,
                value.value - mirror.solar_weighted(target.incidence_deg, target.acceptance_mrad),
                value.standard_uncertainty or value.model_uncertainty,
                value.model_uncertainty,
                value.poor_fit or value.extrapolated,
            )
