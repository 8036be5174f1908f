"""The labs' scatter fits of one sample, side by side.

A fit follows from a lab's curves, so it needs the same consent. True angles can betray a lab, so
another lab's fits are shown only at the plan's conditions, and under the plan's angles.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from computations.comparisons.blinded_records import ShownCell, ShownEntry
from computations.comparisons.visibility import ShownEvaluation, shows_fit
from computations.results.models import Fit, Verdict
from labs.models import MODEL_CHOICES, describe_setting
from sitekit.pagekit.charts import Chart, Trace
from sunconic.reduction import Target, Tolerance, match_target

SAME_DEG = 5
"""The largest difference between incidence angles that are drawn as one series."""


@dataclass(frozen=True)
class ShownFit:
    entry: ShownEntry
    model: str
    quantity: str
    incidence_deg: float | None
    """The incidence angle, or None for a joint fit across all angles."""
    acceptance_mrad: float | None
    """The acceptance half-angle at which `sigma_nm` holds."""
    on_plan: bool
    verdict: str
    sigma_nm: float | None
    sigma_uncertainty_nm: float | None
    sigma_upper_limit_nm: float | None
    exponent: float | None
    exponent_uncertainty: float | None
    epsilon: float | None
    epsilon_uncertainty: float | None
    rms: float | None

    @property
    def setting(self) -> str:
        if self.incidence_deg is not None:
            return describe_setting(self.quantity, self.incidence_deg, self.acceptance_mrad)
        cone = "" if self.acceptance_mrad is None else f", σ at {self.acceptance_mrad:g} mrad"
        return f"All angles together{cone}"


def shown_fits(shown: ShownEvaluation, cells: Sequence[ShownCell]) -> list[ShownFit]:
    """Return the determined fits that the reader may see, given the cells of one sample."""
    entries: dict[UUID | None, ShownEntry] = {
        s.reduction_id: s.entry for c in cells for s in c.scores if s.entry.shows_curves
    }
    if shown.evaluation is None:
        return []
    method = shown.evaluation.method
    tolerance = Tolerance(method["incidence_tolerance_deg"], method["acceptance_tolerance_mrad"])
    plan = [_target(each) for each in cells if each.cell.is_planned]
    fits = Fit.objects.filter(reduction__in=entries).exclude(verdict=Verdict.UNDETERMINED)
    found = (_shown_fit(fit, entries[fit.reduction_id], plan, tolerance) for fit in fits)
    return sorted(
        (each for each in found if shows_fit(each.entry, on_plan=each.on_plan)), key=_order
    )


def roughness_chart(fits: Sequence[ShownFit]) -> Chart | None:
    """Return a chart of the TIS_E sigma against acceptance angle, or None if it adds nothing.

    Each entry is drawn at the smallest incidence angle that it measured.
    """
    by_entry = defaultdict(list)
    for fit in fits:
        single = fit.incidence_deg is not None and fit.model == MODEL_CHOICES["tis_e"]
        if single and fit.sigma_nm is not None and fit.sigma_upper_limit_nm is None:
            by_entry[fit.entry].append(fit)
    entries = sorted(by_entry, key=lambda entry: entry.code)
    cones = {fit.acceptance_mrad for fits in by_entry.values() for fit in fits}
    if len(cones) < 2 and all(fit.on_plan for fits in by_entry.values() for fit in fits):
        return None  # all points would share one acceptance angle, and the table has them
    return Chart(
        "roughness",
        "Equivalent roughness against acceptance angle",
        "Acceptance half-angle, mrad",
        "Roughness σ, nm",
        tuple(_trace(by_entry[entry]) for entry in entries),
        note="By the TIS_E model, at each lab's least incidence angle. Bars are at k = 2.",
        decimals=1,
    )


def _trace(fits: list[ShownFit]) -> Trace:
    """Return one entry's trace, from the first fit at each acceptance angle.

    The fits must be sorted by incidence angle.
    """
    first = fits[0]
    near = [f for f in fits if abs((f.incidence_deg or 0) - (first.incidence_deg or 0)) <= SAME_DEG]
    points = {fit.acceptance_mrad or 0: fit for fit in reversed(near)}
    poor = ", with poor fits" if any(fit.verdict == Verdict.POOR for fit in near) else ""
    return Trace(
        f"{first.entry.short}{poor}",
        x=list(points),
        y=[fit.sigma_nm or 0 for fit in points.values()],
        error=[2 * (fit.sigma_uncertainty_nm or math.nan) for fit in points.values()],
        colour=first.entry.colour,
        style="line+points",
    )


def _target(shown: ShownCell) -> Target:
    cell = shown.cell
    quantity: Any = cell.quantity
    return Target(cell.key, quantity, cell.incidence_deg or 0, cell.acceptance_mrad)


def _shown_fit(fit: Fit, entry: ShownEntry, plan: list[Target], tolerance: Tolerance) -> ShownFit:
    incidence_deg, acceptance_mrad = None if fit.joint else fit.incidence_deg, fit.acceptance_mrad
    tried = [each.incidence_deg for each in plan] if incidence_deg is None else [incidence_deg]
    matches = (match_target(fit.quantity, a, acceptance_mrad, plan, tolerance) for a in tried)
    if target := next(filter(None, matches), None):
        incidence_deg = None if fit.joint else target.incidence_deg
        acceptance_mrad = target.acceptance_mrad
    return ShownFit(
        entry=entry,
        model=fit.get_model_display(),
        quantity=fit.quantity,
        incidence_deg=incidence_deg,
        acceptance_mrad=acceptance_mrad,
        on_plan=target is not None,
        verdict=fit.verdict,
        sigma_nm=fit.sigma_nm,
        sigma_uncertainty_nm=fit.sigma_uncertainty_nm,
        sigma_upper_limit_nm=fit.sigma_upper_limit_nm,
        exponent=fit.exponent,
        exponent_uncertainty=fit.exponent_uncertainty,
        epsilon=fit.epsilon,
        epsilon_uncertainty=fit.epsilon_uncertainty,
        rms=fit.rms,
    )


def _order(fit: ShownFit) -> tuple[Any, ...]:
    angles = fit.incidence_deg is None, fit.incidence_deg or 0, fit.acceptance_mrad or 0
    return fit.quantity, *angles, fit.model, fit.entry.code
