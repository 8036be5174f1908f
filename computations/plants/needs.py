"""The acceptance angles that a campaign's reference fields need, beside those of its plan."""

from dataclasses import dataclass

from labs.models import Campaign, Quantity
from sunconic.fields.planning import AcceptanceWeight, angles_to_add


@dataclass(frozen=True)
class Coverage:
    """Where one field's weight lies. The shares are None if the plan has no sun-conic angle."""

    name: str
    span_mrad: tuple[float, float]
    share_below: float | None = None
    share_above: float | None = None
    is_open_downward: bool = False


@dataclass(frozen=True)
class Needs:
    fields: list[Coverage]
    planned_mrad: list[float]
    """The plan's sun-conic acceptance angles, ascending."""
    incidence_deg: float | None
    """The plan's smallest sun-conic incidence angle."""
    to_add_mrad: tuple[float, ...]
    lacks_hemispherical: bool


def needs_of(campaign: Campaign) -> Needs | None:
    """Return what the campaign's plan lacks for its reference fields, or None if none is ready."""
    rows = campaign.reference_fields.values_list("name", "acceptance_weight")
    weights = {name: AcceptanceWeight(**stored) for name, stored in rows if stored}
    if not weights:
        return None
    conditions = [each for each in campaign.conditions.all() if each.is_solar_weighted]
    cones = [each for each in conditions if each.quantity == Quantity.SUN_CONIC]
    planned_mrad = sorted({each.acceptance_mrad for each in cones if each.acceptance_mrad})
    return Needs(
        fields=[_coverage(name, weight, planned_mrad) for name, weight in weights.items()],
        planned_mrad=planned_mrad,
        incidence_deg=min((each.incidence_deg for each in cones), default=None),
        to_add_mrad=angles_to_add(list(weights.values()), planned_mrad),
        lacks_hemispherical=all(each.quantity != Quantity.HEMISPHERICAL for each in conditions),
    )


def _coverage(name: str, weight: AcceptanceWeight, planned_mrad: list[float]) -> Coverage:
    if not planned_mrad:
        return Coverage(name, weight.span_mrad)
    below, above = weight.outside(planned_mrad)
    return Coverage(name, weight.span_mrad, below, above, weight.is_open_below(planned_mrad[0]))
