"""Simulated round robins, from the spectra to field values, beside the mirrors' true ones."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
from scipy.interpolate import PchipInterpolator

from sunconic import fields
from sunconic.fields.assigned import AssignedPoint, assigned_surface
from sunconic.fields.lobes import Cone
from sunconic.interlab import compare
from sunconic.reduction import reduce_sample
from sunconic.simulation import LABS, SAMPLES, simulate_round_robin
from sunconic.simulation import PLAN as DEMO_PLAN
from sunconic.simulation.mirrors import true_value
from sunconic.simulation.reduced import Entered, observations_of
from tests.independent.campaigns import ANGLES_DEG, PLAN, Lab, shared_stack
from tests.independent.designs import Design, reduce
from tests.independent.mirrors import KINDS, NEAR_NORMAL_DEG, draw_mirror

_TRUE_DEG = (0.0, NEAR_NORMAL_DEG, 30.0, 45.0, 60.0, 72.0, 84.0)
_TRUE_MRAD = (4.7, 5.5, 7.0, 9.0, 12.0, 15.0, 21.0, 32.0, 55.0, 110.0, 300.0, 1000.0)
_FOUR_NM = (450.0, 550.0, 650.0, 850.0)
WIDEST_INTERVAL = {"glass": 0.01, "antisoiling": 0.025, "polymer": 0.025, "aluminium": 0.025}
"""For each of the demo's mirrors, the widest 2u that is still of use."""
APERTURES = {
    "15 mrad alone": {},
    "one lab has 7.5, 15 and 25 mrad": {0: (None, (7.5, 15.0, 25.0))},
    "two labs span 5 to 107 mrad": {
        0: (None, (9.8, 12.3, 14.8, 20.2, 35.9, 107.4)),
        3: (_FOUR_NM, (5.0, 7.5, 10.0, 15.0, 20.0, 30.0)),
    },
}
"""For the labs that do more than the plan: their few wavelengths or None, and their apertures."""


@cache
def plants():
    """Return the angles of a trough, a north field and a large surround field near Seville."""
    sky = fields.clear_sky(fields.Site(37.44, -6.25), step_minutes=60)
    collectors = {
        "trough": fields.EUROTROUGH,
        "north": fields.Tower(fields.generate_layout("north", 100.5), 100.5, 12),
        "surround": fields.Tower(fields.generate_layout("surround", 195), 195, 16),
    }
    return {name: fields.angle_distribution(each, sky) for name, each in collectors.items()}


@dataclass(frozen=True)
class Outcome:
    """One field value against its truth."""

    mirror: str
    plant: str
    quantity: str
    error: float
    standard_uncertainty: float
    is_open: bool

    @property
    def holds(self):
        return abs(self.error) <= 2 * self.standard_uncertainty


def true_field_values(sun_conic):
    """Return each plant's true angle-weighted and effective value, for `sun_conic(θ, φ)`.

    The simulators end at the sun's edge, and the share of a perfect mirror's is held below it.
    """
    grid = np.array([[sun_conic(theta, phi) for phi in _TRUE_MRAD] for theta in _TRUE_DEG])

    def mean(angles, nodes_mrad, weight):
        rows = PchipInterpolator(_TRUE_DEG, grid)(
            angles.incidence_nodes_deg.clip(max=_TRUE_DEG[-1])
        )
        at = np.log(nodes_mrad.clip(_TRUE_MRAD[0], _TRUE_MRAD[-1]))
        return float(np.vdot(PchipInterpolator(np.log(_TRUE_MRAD), rows, axis=1)(at), weight))

    return {
        name: (
            mean(angles, angles.acceptance_nodes_mrad, angles.weight),
            mean(angles, angles.effective_nodes_mrad, angles.effective_weight),
        )
        for name, angles in plants().items()
    }


@cache
def demo_truth(sample):
    return true_field_values(partial(true_value, sample))


def published_table(entered, plan):
    """Return the table that a publication under `robust` makes of one sample's reductions."""
    cells = defaultdict(list)
    for each in observations_of(entered, plan):
        if each.counts:
            cells[each.incidence_deg, each.acceptance_mrad].append(each.lab_value)
    points = []
    for angles, labs in cells.items():
        found = compare(labs, consensus="robust")
        points.append(
            AssignedPoint(*angles, found.assigned_value, found.standard_uncertainty, tuple(labs))
        )
    cones = [Cone(each.code, **vars(cone)) for each in entered for cone in each.reduction.cones]
    conic = [each for each in points if each.acceptance_mrad]
    names = ("incidence_deg", "value", "acceptance_mrad", "standard_uncertainty")
    table = fields.ReflectanceTable(*([getattr(each, name) for each in conic] for name in names))
    return table.with_surface(assigned_surface(points, cones))


def outcomes_of(mirror, table, truths):
    for plant, (mean, effective) in truths.items():
        got = fields.field_reflectance(table, plants()[plant])
        yield Outcome(
            mirror,
            plant,
            "angle-weighted",
            got.reflectance - mean,
            got.standard_uncertainty,
            got.open_downward,
        )
        yield Outcome(
            mirror,
            plant,
            "effective",
            got.effective_reflectance - effective,
            got.effective_uncertainty,
            got.effective_open_downward,
        )


def demo_entered(seed):
    """Return the counting entries' reductions of the demo's round robin, by sample."""
    spectra, entered = simulate_round_robin(seed), defaultdict(list)
    for sample in SAMPLES:
        for lab in LABS:
            own = [
                s.as_measurement() for s in spectra if (s.lab, s.sample) == (lab.code, sample.code)
            ]
            reduction = reduce_sample(
                own, DEMO_PLAN, model=lab.models[0], mirror=sample.mirror, fits=False
            )
            entered[sample.code].append(Entered(lab.code, lab.code, sample.code, reduction))
    return entered


def demo_outcomes(seed):
    """Simulate the demo's round robin with its planted faults, and weight its four mirrors."""
    return [
        outcome
        for code, entered in demo_entered(seed).items()
        for outcome in outcomes_of(code, published_table(entered, DEMO_PLAN), demo_truth(code))
    ]


def independent_round(seed, apertures, stacks=10):
    """Return a drawn mirror, and four labs' reductions of it."""
    rng = np.random.default_rng(seed)
    mirror = draw_mirror(rng, stack=shared_stack(KINDS[seed % len(KINDS)], rng.integers(stacks)))
    entered = []
    for number in range(4):
        lab = Lab(rng)
        few_nm, cones_mrad = APERTURES[apertures].get(number, (None, lab.design.acceptance_mrad))
        lab.design = Design(
            few_nm or lab.design.wavelength_nm, ANGLES_DEG[:1] if few_nm else ANGLES_DEG, cones_mrad
        )
        model = "coupled" if few_nm else None
        reduction = reduce(mirror, lab.measure(mirror), PLAN, model, cones=True)
        entered.append(Entered(f"L{number}", f"L{number}", mirror.kind, reduction))
    return mirror, entered


def independent_outcomes(seed, apertures, stacks=10):
    """Simulate a round robin on a drawn mirror, and weight it."""
    mirror, entered = independent_round(seed, apertures, stacks)
    truths = true_field_values(mirror.solar_weighted)
    return list(outcomes_of(mirror.cause, published_table(entered, PLAN), truths))
