"""The conditions of a plan that a spectrum or a reported value counts for."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from uuid import UUID

from django.db.models import QuerySet

from labs.models import Campaign, Condition
from spectra.models import ReportedValue, Spectrum
from spectra.plan_fit import PlanFit
from sunconic.reduction import Reported
from sunconic.reduction.reported import reported_value


class PlanMatches:
    """A campaign's plan, matched by the rules that the reduction follows."""

    def __init__(self, campaign: Campaign) -> None:
        self.conditions = list(campaign.conditions.all())
        self._plan = {condition.target: condition for condition in self.conditions}
        self._tolerance, self._weighting = campaign.tolerance, campaign.weighting
        self.fit = PlanFit(list(self._plan), self._tolerance, self._weighting)

    def of_spectra(self, spectra: QuerySet[Spectrum]) -> dict[UUID, list[Condition]]:
        """Return each spectrum's conditions, a solar-weighted one first, keyed by its id.

        A few separate wavelengths count at a named wavelength only if it is among them.
        """
        at_angles = cache(self.fit.targets_at)
        settings = spectra.order_by().values_list("id", *Condition.SETTING_FIELDS[:3])
        found = {row[0]: at_angles(row[1:]) for row in settings}
        if not all(target.is_solar_weighted for target in self._plan):
            discrete = spectra.filter(is_discrete=True).order_by()
            for key, wavelength_nm in discrete.values_list("id", "wavelength_nm"):
                found[key] = [
                    target
                    for target in found.get(key, [])
                    if target.is_solar_weighted
                    or target.light(self._weighting).is_covered_by(wavelength_nm)
                ]
        return {key: [self._plan[each] for each in targets] for key, targets in found.items()}

    def of_reported(self, values: Iterable[ReportedValue]) -> dict[UUID, list[Condition]]:
        """Return each reported value's conditions, keyed by its id."""
        taking = cache(self._taking)
        return {
            each.id: taking(replace(each.reading, key="", value=0.0, replicate=1))
            for each in values  # readings that differ only in these fields share one answer
        }

    def _taking(self, reading: Reported) -> list[Condition]:
        return [
            condition
            for target, condition in self._plan.items()
            if reported_value(target, [reading], list(self._plan), self._tolerance)
        ]
