"""A table of results on its way into a campaign, for one lab or for several."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from labs.campaigns import why_closed_to
from labs.models import Entry
from labs.visibility import Viewpoint
from spectra.description import uncertainty_faults
from spectra.files import File, printable
from spectra.reported.checks import at_line, require_plausible_uncertainty, require_plausible_value
from spectra.reported.conditions import Plan
from spectra.reported.doubts import doubts_about
from spectra.reported.samples import SampleIndex
from spectra.reported.settings import SOLAR, Question, Settings, complete_settings
from spectra.reported.storage import Submission, prepare_results, store_results
from spectra.senders import entry_for_upload, find_lab
from sunconic.errors import InputError
from sunconic.results_table import ResultsTable, TableResult, read_results_table

COLUMN_KINDS = [("spots", "Spots"), ("samples", "Samples"), ("labs", "Labs")]

STANDARD_UNCERTAINTY = (
    "The table's uncertainties have no coverage factor, so they are taken as standard "
    "uncertainties (k = 1). Send coverage_factor if they are expanded."
)


@dataclass
class SentTable:
    """A file with the sender's word on it. Its properties raise `ValidationError` for a fault."""

    viewpoint: Viewpoint
    file: File
    given: Mapping[str, Any]
    """What the table may lack, under the names of the API's fields."""
    chosen: Mapping[str, str] = field(default_factory=dict)
    """A condition's id for the key of a `Question`."""
    page_entry: Entry | None = None
    """The entry that takes its lab's rows, and those that name no lab."""
    _entries: dict[str, Entry] = field(default_factory=dict, init=False)

    @cached_property
    def table(self) -> ResultsTable:
        told = {name: self.given.get(name, "") for name in ("value_unit", "columns_are")}
        try:
            return read_results_table(self.file.content, self.file.name, **told)
        except InputError as error:
            raise ValidationError({"file": printable(str(error))}) from error

    @cached_property
    def plan(self) -> Plan:
        return Plan(self.viewpoint.campaign)

    @cached_property
    def settings(self) -> Settings:
        return complete_settings(self.table, self.file, self.plan, self.given, self.chosen)

    @property
    def lacks_coverage_factor(self) -> bool:
        return any(r.uncertainty and r.coverage_factor is None for r in self.table.results)

    @property
    def lacks_uncertainty(self) -> bool:
        return any(result.uncertainty is None for result in self.table.results)

    def require_mendable(self) -> None:
        """Refuse a table that no answer to its questions could mend."""
        index = SampleIndex(self.viewpoint.campaign)
        for result in self.table.results:
            if result.lab:
                self._entry_of(result)
            with at_line(result.line):
                require_plausible_value(result.value)
                require_plausible_uncertainty(result.uncertainty)
                index.specimen(index.sample(result.sample), result.specimen)
        for question in self.settings.questions:
            if not question.choices:
                raise _refusal(question)

    def preview(self) -> list[Submission]:
        """Return what storing the table would change, or raise what would refuse it."""
        submissions = [prepare_results(*each) for each in self._by_entry.items()]
        for submission in submissions:
            with self._naming_the_lab(submission.entry):
                if submission.added and (closed := why_closed_to(submission.entry.participation)):
                    raise ValidationError({"campaign": closed})
        return submissions

    def store(self) -> list[Submission]:
        """Store every lab's values, or none."""
        by_entry, submissions = self._by_entry, []
        with transaction.atomic():
            for entry, results in by_entry.items():
                with self._naming_the_lab(entry):
                    submissions.append(
                        store_results(entry, self.viewpoint.user, results, self.file)
                    )
        return submissions

    def notes(self, submissions: Sequence[Submission]) -> list[str]:
        """Return sentences on how the table was read and what filled its gaps."""
        notes = list(self.table.notes)
        index = SampleIndex(self.viewpoint.campaign)
        for name in dict.fromkeys(result.sample for result in self.table.results):
            if (code := index.sample(name).code).casefold() != name.strip().casefold():
                notes.append(f"“{name}” is taken for the sample {code}.")
        notes += [
            _assumption(question)
            for question in self.settings.questions
            if question.implied and question.answer == question.implied
        ]
        if self.lacks_uncertainty and "uncertainty" not in self.given:
            instruments = (each.entry.instrument for each in submissions)
            if any(each and each.uncertainty for each in instruments):
                notes.append("Values without an uncertainty get that of the entry's instrument.")
        return [printable(note) for note in notes]

    def warnings(self, submissions: Sequence[Submission]) -> list[str]:
        warnings = list(self.table.warnings)
        for each in submissions:
            lab = f"{each.entry.participation.lab}: " if len(submissions) > 1 else ""
            warnings += [lab + text for text in doubts_about(each.values, self.plan, each.others)]
        if self.lacks_coverage_factor and "coverage_factor" not in self.given:
            warnings.append(STANDARD_UNCERTAINTY)
        warnings += [
            f"The table states its own {name} throughout, so the field of that name was not used."
            for name in self._unused_fields()
        ]
        return [printable(warning) for warning in warnings]

    def _unused_fields(self) -> list[str]:
        stated = {
            name: {getattr(result, name) for result in self.table.results}
            for name in self.given.keys() & TableResult.__annotations__.keys() - {"lab"}
        }
        return sorted(name for name, own in stated.items() if not own & {None, self.given[name]})

    @cached_property
    def _by_entry(self) -> dict[Entry, list[TableResult]]:
        figures = self.given.get("uncertainty"), self.given.get("coverage_factor")
        if faults := uncertainty_faults(*figures):
            raise ValidationError(faults)
        self.require_mendable()
        for question in self.settings.questions:
            if question.answer is None:
                raise _refusal(question)
        by_entry = defaultdict(list)
        for result in self.settings.results:
            by_entry[self._entry_of(result)].append(_with_uncertainty(result, *figures))
        return dict(by_entry)

    def _entry_of(self, result: TableResult) -> Entry:
        if result.lab not in self._entries:
            self._entries[result.lab] = self._find_entry(result)
        return self._entries[result.lab]

    def _find_entry(self, result: TableResult) -> Entry:
        wanted, lab = self.given.get("entry", ""), self.given.get("lab", "")
        if not result.lab:
            return self.page_entry or entry_for_upload(self.viewpoint, wanted, lab)
        only = find_lab(self.viewpoint, lab) if lab else None
        with at_line(result.line):
            named = find_lab(self.viewpoint, result.lab)
            if only not in (None, named):
                raise ValidationError(f"It names “{result.lab}”, but the field lab names “{lab}”.")
        if self.page_entry and self.page_entry.participation == named:
            return self.page_entry
        return entry_for_upload(self.viewpoint, wanted, result.lab)

    @contextmanager
    def _naming_the_lab(self, entry: Entry) -> Iterator[None]:
        """Say which lab is closed to data, if the table has several."""
        try:
            yield
        except ValidationError as error:
            if len(self._by_entry) == 1 or "campaign" not in getattr(error, "error_dict", ()):
                raise
            text = f"{entry.participation.lab}: {' '.join(error.messages)}"
            raise ValidationError({"campaign": text}) from error


def _with_uncertainty(
    result: TableResult, uncertainty: float | None, coverage_factor: float | None
) -> TableResult:
    if result.uncertainty is None:
        return replace(result, uncertainty=uncertainty, coverage_factor=coverage_factor)
    if result.coverage_factor is None:
        return replace(result, coverage_factor=coverage_factor or 1.0)
    return result


def _assumption(question: Question) -> str:
    assert question.answer is not None
    taken = str(question.answer)
    if "wavelength_nm" in question.lacks and len(question.choices) > 1:
        if question.answer.is_solar_weighted:
            return f"{question.gap} It speaks of solar weighting, so this is taken from “{taken}”."
        return (
            f"{question.gap} Its spots are taken for a portable reflectometer's, at the plan's "
            f"only condition at one wavelength: {taken}. They do not count as solar-weighted."
        )
    return f"{question.gap} The plan leaves no choice, so this is taken from “{taken}”."


def _refusal(question: Question) -> ValidationError:
    choices = "; ".join(map(str, question.choices))
    plan = f"It could be any of: {choices}." if choices else "No condition of the plan fits."
    advice = f"State {', '.join(question.lacks)}."
    if "wavelength_nm" in question.lacks:
        advice += f" For solar-weighted values, send band={SOLAR} in place of a wavelength."
    place = f"Line {question.first.line}: " if question.first.line else ""
    return ValidationError({"file": f"{place}{question.gap} {plan} {advice}"})
