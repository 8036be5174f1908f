"""Each score as the quotient that gives it, so that a reader can check it by hand."""

import math

from computations.comparisons.blinded_records import ShownScore
from computations.comparisons.models import Cell
from sitekit.pagekit.templatetags.pagekit import fixed


def terms(cell: Cell, score: ShownScore) -> dict[str, tuple[float, float]]:
    """Return the centre and the divisor of each score that there is, keyed by its field's name.

    Each score is (value - centre) / divisor, in the unit in which values are stored.
    """
    sigma_pt, u_pt = cell.sigma_pt or 0.0, cell.standard_uncertainty or 0.0
    found = {
        "en": (score.en_centre, 2 * (score.en_uncertainty or 0.0)),
        "z": (cell.z_centre, math.hypot(sigma_pt, cell.extra_uncertainty)),
        "z_prime": (cell.z_centre, math.hypot(sigma_pt, u_pt)),
        "zeta": (cell.assigned_value, math.hypot(score.standard_uncertainty or 0.0, u_pt)),
    }
    return {
        name: (centre, divisor)
        for name, (centre, divisor) in found.items()
        if centre is not None and getattr(score, name) is not None
    }


def workings(cell: Cell, score: ShownScore) -> dict[str, str]:
    """Return each score's quotient in the cell's unit, keyed like `terms`."""

    def shown(number: float) -> str:
        text = fixed(cell.unit.scaled(number), cell.unit.decimals)
        return f"({text})" if number < 0 else text

    return {
        name: f"({shown(score.value)}\xa0−\xa0{shown(centre)}) /\xa0{shown(divisor)}"
        for name, (centre, divisor) in terms(cell, score).items()
    }
