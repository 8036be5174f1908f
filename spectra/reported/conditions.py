"""The conditions of a plan that reported values count for, or could be meant for."""

import math
from typing import Any

from labs.models import Campaign, Condition
from spectra.models import ReportedValue
from sunconic.reduction.matching import distance
from sunconic.reduction.reported import reported_value
from sunconic.results_table import TableResult


class Plan:
    """A campaign's conditions, read once."""

    def __init__(self, campaign: Campaign) -> None:
        self.conditions = list(campaign.conditions.all())
        self._tolerance = campaign.tolerance
        self._targets = [condition.target for condition in self.conditions]
        self._matches: dict[Any, Condition | None] = {}

    def condition_of(self, value: ReportedValue) -> Condition | None:
        """Return the condition that the reduction counts the value for, if any."""
        if value.setting not in self._matches:
            matches = (
                condition
                for condition in self.at_angles_of(value)
                if reported_value(condition.target, [value.reading], self._targets, self._tolerance)
            )
            self._matches[value.setting] = next(matches, None)
        return self._matches[value.setting]

    def at_angles_of(self, stated: TableResult | ReportedValue) -> list[Condition]:
        """Return the conditions that agree with the quantity and angles, as far as stated."""
        return [
            condition
            for condition in self.conditions
            if stated.quantity in (None, condition.quantity) and self._is_near(stated, condition)
        ]

    def _is_near(self, stated: TableResult | ReportedValue, condition: Condition) -> bool:
        incidence_deg, acceptance_mrad = stated.incidence_deg, stated.acceptance_mrad
        if stated.quantity is None and acceptance_mrad and condition.acceptance_mrad is None:
            return False
        gap = distance(
            condition.incidence_deg if incidence_deg is None else incidence_deg,
            condition.acceptance_mrad if acceptance_mrad is None else acceptance_mrad,
            condition.target,
            self._tolerance,
        )
        return math.isfinite(gap)
