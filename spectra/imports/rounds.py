"""A past round robin as one table gives it, and the campaign that is made of it."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import mode
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction

from labs.campaigns import close_campaign, open_campaign, record_event
from labs.drafts import create_campaign
from labs.enrolment import CODES, add_lab
from labs.models import Campaign, EventKind, Material, User
from labs.names import LONGEST_NAME, folded
from labs.plans import (
    MOST_CONDITIONS,
    WAVELENGTH_RANGE_NM,
    add_conditions,
    add_sample,
    change_method,
)
from labs.specimens import add_specimens
from spectra.description import MOST_REPLICATES
from spectra.files import File
from spectra.imports.conditions import Setting, conditions_of
from spectra.reported.storage import store_results
from spectra.reported.weightings import describe_range, is_comparable
from sunconic.results_table import TableResult

MOST_SAMPLES = 200
DEFAULT_COVERAGE_FACTOR = 2.0
_LONGEST = {"lab": LONGEST_NAME, "sample": 150, "specimen": 40}
_SMALLEST_ACCEPTANCE_MRAD = 0.5


@dataclass(frozen=True)
class PlannedSample:
    name: str
    code: str
    kind: str


@dataclass(frozen=True)
class PastRound:
    results: Sequence[TableResult]
    irradiance: str = ""
    """The solar spectrum that the table mentions."""

    @cached_property
    def labs(self) -> list[str]:
        return list(dict.fromkeys(result.lab for result in self.results))

    @cached_property
    def samples(self) -> list[str]:
        """The samples' names. A table of one sample may leave it unnamed."""
        return list(dict.fromkeys(result.sample for result in self.results))

    @cached_property
    def conditions(self) -> dict[Setting, Setting]:
        """For each setting in the table, the condition that it counts for."""
        return conditions_of(self.results, Campaign().tolerance)

    @cached_property
    def measurements(self) -> set[tuple[str, str, Setting]]:
        return set(map(_measurement, self.results))

    @cached_property
    def weighting(self) -> dict[str, Any]:
        """The method's fields for the weighting that the table states most, else the defaults."""
        usual = Campaign()
        ranges = [result.range_nm for result in self.results if result.range_nm]
        start_nm, end_nm = mode(ranges) if ranges else usual.weighting.range_nm
        return {
            "irradiance": self.irradiance or usual.irradiance,
            "range_start_nm": float(max(start_nm, WAVELENGTH_RANGE_NM[0])),
            "range_end_nm": float(min(end_nm, WAVELENGTH_RANGE_NM[1])),
            "rule": usual.rule,
        }

    @cached_property
    def without_uncertainty(self) -> set[tuple[str, str, Setting]]:
        """The measurements of which no replicate has an uncertainty."""
        stated = {_measurement(result) for result in self.results if result.uncertainty}
        return self.measurements - stated

    def why_not_importable(self) -> str | None:
        """Return what keeps the table from becoming a campaign, whatever is answered, or None."""
        if self.labs == [""]:
            return (
                "The table names no labs. Give it a column headed “lab”, or a column for each lab."
            )
        if len(self.labs) < 2:
            return f"A round robin needs two labs or more, and the table has only {self.labs[0]}."
        sizes = {
            "labs": (len(self.labs), len(CODES)),
            "samples": (len(self.samples), MOST_SAMPLES),
            "settings": (len(set(map(Setting.of, self.results))), MOST_CONDITIONS),
            "replicates of one measurement": (
                max(Counter(map(_measurement, self.results)).values()),
                MOST_REPLICATES,
            ),
        }
        for what, (size, most) in sizes.items():
            if size > most:
                return f"The table has {size} {what}, and a campaign holds at most {most}."
        if len(set(map(folded, self.labs))) < len(self.labs):
            return "Two labs' names differ only in how their letters are encoded. Spell them alike."
        faults = (f"Line {r.line}: {fault}" for r in self.results if (fault := _fault(r)))
        return next(faults, None) or self._why_ranges_clash()

    def _why_ranges_clash(self) -> str | None:
        range_nm = self.weighting["range_start_nm"], self.weighting["range_end_nm"]
        if range_nm[0] >= range_nm[1]:
            return "The table's wavelength range holds no sunlight."
        weighting = Campaign(**self.weighting).weighting
        for result in self.results:
            if result.range_nm and not is_comparable(result.range_nm, weighting):
                return (
                    f"Line {result.line}: The value is weighted {describe_range(result.range_nm)}, "
                    f"and others {describe_range(range_nm)}, so they cannot be compared."
                )
        return None

    def completed(self, answers: Mapping[str, Any]) -> PastRound:
        """Return the round with the answers in place of what the table leaves open."""
        return replace(self, results=[self._completed(result, answers) for result in self.results])

    def _completed(self, result: TableResult, answers: Mapping[str, Any]) -> TableResult:
        stated: dict[str, Any] = {name: answers.get(name) for name in Setting._fields} | {
            name: value for name, value in Setting.of(result)._asdict().items() if value is not None
        }
        if result.is_stated_solar:
            stated["wavelength_nm"] = None
        if stated["quantity"] == "hemispherical":
            stated["acceptance_mrad"] = None
        if result.uncertainty and not result.coverage_factor:
            stated["coverage_factor"] = answers.get("coverage_factor")
        elif answers.get("uncertainty") and _measurement(result) in self.without_uncertainty:
            stated["uncertainty"] = answers["uncertainty"]
            stated["coverage_factor"] = DEFAULT_COVERAGE_FACTOR
        return replace(result, **stated)


@transaction.atomic
def import_round(
    by: User,
    past: PastRound,
    samples: Mapping[str, PlannedSample],
    file: File,
    *,
    campaign_id: UUID,
    title: str,
    slug: str,
    method: Mapping[str, Any],
    supplied: str,
) -> Campaign:
    """Make a campaign in review of a completed round. `samples` are by their names in the table.

    If `campaign_id` exists already, as after a double click, return that campaign. `supplied`
    says what the coordinator stated in place of the table. The report prints it, so it names
    no lab.
    """
    User.objects.select_for_update(no_key=True).get(id=by.id)
    if made := by.coordinated_campaigns.filter(id=campaign_id).first():
        return made
    if refusal := past.why_not_importable():
        raise ValidationError(refusal)
    campaign = create_campaign(by, None, title=title, slug=slug, id=campaign_id)
    change_method(campaign, by, **method)
    campaign.refresh_from_db()
    _make_plan(campaign, by, past, samples)
    by_lab = defaultdict(list)
    for result in past.results:
        by_lab[result.lab].append(replace(result, sample=samples[result.sample].code))
    participations = {lab: add_lab(campaign, by, lab) for lab in by_lab}
    open_campaign(campaign, by)
    for lab, participation in participations.items():
        store_results(participation.entries.get(), by, by_lab[lab], file)
    # The file's name may name labs or products.
    source = f"The table of results is {file.name}, with the SHA-256 {file.sha256}."
    record_event(campaign, by, source, kind=EventKind.CONFIDENTIAL)
    record_event(campaign, by, "Imported the results from one table.")
    if supplied:
        record_event(campaign, by, supplied, kind=EventKind.AMENDMENT)
    close_campaign(campaign, by)
    return campaign


def _make_plan(
    campaign: Campaign, by: User, past: PastRound, samples: Mapping[str, PlannedSample]
) -> None:
    for name, planned in samples.items():
        material = Material(name=planned.name, kind=planned.kind, created_by=by)
        sample = add_sample(campaign, by, code=planned.code, material=material)
        labels = dict.fromkeys(r.specimen for r in past.results if r.sample == name and r.specimen)
        add_specimens([sample], list(labels))
    for setting in dict.fromkeys(past.conditions.values()):
        add_conditions(
            campaign,
            by,
            setting.quantity,
            [setting.incidence_deg],
            _listed(setting.acceptance_mrad),
            wavelength_nm=_listed(setting.wavelength_nm),
            bands=_listed(setting.band),
        )


def _listed(value: Any) -> list[Any]:
    return [] if value is None else [value]


def _measurement(result: TableResult) -> tuple[str, str, Setting]:
    return result.lab, result.sample, Setting.of(result)


def _fault(result: TableResult) -> str | None:
    for what, longest in _LONGEST.items():
        if len(getattr(result, what)) > longest:
            return f"A {what}'s name has at most {longest} characters."
    if result.wavelength_nm is not None and result.wavelength_nm < WAVELENGTH_RANGE_NM[0]:
        return f"A condition's wavelength is at least {WAVELENGTH_RANGE_NM[0]} nm."
    if result.acceptance_mrad is not None and result.acceptance_mrad < _SMALLEST_ACCEPTANCE_MRAD:
        return f"Give the acceptance angle in mrad, from {_SMALLEST_ACCEPTANCE_MRAD} up."
    return None
