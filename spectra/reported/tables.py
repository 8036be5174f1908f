"""A table of results on its way into a campaign, for one lab or for several."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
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
from spectra.reported.weightings import require_comparable_range, weighting_warnings
from spectra.senders import entry_for_upload, find_lab
from sunconic.errors import InputError
from sunconic.results_table import ResultsTable, TableResult, read_results_table

COLUMN_KINDS = [("spots", "Spots"), ("samples", "Samples"), ("labs", "Labs")]

_EXPANDED = (
    "The uncertainty is headed as an expanded one, but has no coverage factor. Send "
    "coverage_factor, or state it in the heading, as in “U (k=2)”."
)
_ONE_LAB = "The names of its sheets or tables are no labs here, so all values count for one lab."


@dataclass
class SentTable:
    """A file with the sender's word on it. Its properties raise `ValidationError` for a fault."""

    viewpoint: Viewpoint
    file: File
    given: Mapping[str, Any]
    """What the table may lack, under the names of the API's fields.

    A page may add `table_coverage_factor`, which is that of the table's own uncertainties.
    """
    chosen: Mapping[str, str] = field(default_factory=dict)
    """A condition's id for the key of a `Question`."""
    page_entry: Entry | None = None
    """The entry that takes its lab's rows, and those that name no lab."""
    _entries: dict[str, Entry] = field(default_factory=dict, init=False)

    @cached_property
    def table(self) -> ResultsTable:
        table = self._read()
        if table.labs_are_guessed and not any(map(self._is_a_lab, {r.lab for r in table.results})):
            table = self._read(of_one_lab=True)
            return replace(table, warnings=(_ONE_LAB, *table.warnings))
        return table

    @cached_property
    def plan(self) -> Plan:
        return Plan(self.viewpoint.campaign)

    @cached_property
    def settings(self) -> Settings:
        return complete_settings(self.table, self.plan, self.given, self.chosen)

    @property
    def lacks_coverage_factor(self) -> bool:
        return any(r.uncertainty and r.coverage_factor is None for r in self.table.results)

    @property
    def lacks_uncertainty(self) -> bool:
        return any(result.uncertainty is None for result in self.table.results)

    def require_mendable(self) -> None:
        """Refuse a table that no answer to its questions could mend."""
        index, weighting = SampleIndex(self.viewpoint.campaign), self.viewpoint.campaign.weighting
        for result in self.table.results:
            if result.lab:
                self._entry_of(result)
            with at_line(result.line):
                require_plausible_value(result.value)
                require_plausible_uncertainty(result.uncertainty)
                require_comparable_range(result, weighting)
                index.specimen(index.sample(result.sample), result.specimen)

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
            if question.leaders or (question.implied and question.answer == question.implied)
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
        warnings += weighting_warnings(self.table, self.viewpoint.campaign.weighting)
        warnings += self._coverage_warnings()
        warnings += [
            f"The table states its own {name} throughout, so the field of that name was not used."
            for name in self._unused_fields()
        ]
        return [printable(warning) for warning in warnings]

    def _read(self, *, of_one_lab: bool = False) -> ResultsTable:
        told = {name: self.given.get(name, "") for name in ("value_unit", "columns_are")}
        try:
            return read_results_table(
                self.file.content, self.file.name, **told, of_one_lab=of_one_lab
            )
        except InputError as error:
            raise ValidationError({"file": printable(str(error))}) from error

    def _is_a_lab(self, name: str) -> bool:
        try:
            find_lab(self.viewpoint, name)
        except ValidationError, PermissionDenied:
            return False
        return True

    def _told_factor(self, result: TableResult) -> float | None:
        """Return the coverage factor that the sender means for one of the table's uncertainties.

        Beside the field `uncertainty`, `coverage_factor` is that field's, unless the table itself
        calls its uncertainties expanded.
        """
        is_meant = result.is_expanded or "uncertainty" not in self.given
        usual = self.given.get("coverage_factor") if is_meant else None
        return self.given.get("table_coverage_factor", usual)

    def _with_uncertainty(self, result: TableResult) -> TableResult:
        if result.uncertainty is None:
            uncertainty, factor = self._told_uncertainty
            return replace(result, uncertainty=uncertainty, coverage_factor=factor)
        factor = result.coverage_factor or self._told_factor(result)
        if factor is None and result.is_expanded:
            with at_line(result.line):
                raise ValidationError(_EXPANDED)
        return replace(result, coverage_factor=factor or 1.0)

    @property
    def _told_uncertainty(self) -> tuple[float | None, float | None]:
        uncertainty = self.given.get("uncertainty")
        return uncertainty, self.given.get("coverage_factor", None if uncertainty is None else 1.0)

    def _coverage_warnings(self) -> Iterator[str]:
        bare = (r for r in self.table.results if r.uncertainty and not r.coverage_factor)
        factor = self.given.get("coverage_factor")
        if factor != 1 and not all(map(self._told_factor, bare)):
            advice = (
                f"The field coverage_factor applies to the field uncertainty alone. If the table's "
                f"are expanded too, say so in their heading, as in “U (k={factor:g})”."
                if factor
                else "Send coverage_factor if they are expanded."
            )
            yield (
                "The table's uncertainties have no coverage factor, so they are taken as standard "
                f"uncertainties (k = 1). {advice}"
            )
        if factor is None and "uncertainty" in self.given and self.lacks_uncertainty:
            yield (
                "The field uncertainty has no coverage factor, so it is taken as a standard "
                "uncertainty (k = 1). Send coverage_factor if it is expanded."
            )

    def _require_no_other_light(self) -> None:
        """Refuse a wavelength or band that is sent for a table that says "solar-weighted"."""
        light = self.given.get("wavelength_nm") or self.given.get("band", SOLAR)
        if light != SOLAR and all(result.is_stated_solar for result in self.table.results):
            name = "band" if "band" in self.given else "wavelength_nm"
            cause = "The table says that its values are solar-weighted, or gives their range."
            raise ValidationError({name: f"{cause} Leave this out, or correct the table."})

    def _unused_fields(self) -> list[str]:
        stated = {
            name: {getattr(result, name) for result in self.table.results}
            for name in self.given.keys() & TableResult.__annotations__.keys() - {"lab"}
        }
        return sorted(name for name, own in stated.items() if not own & {None, self.given[name]})

    @cached_property
    def _by_entry(self) -> dict[Entry, list[TableResult]]:
        if faults := uncertainty_faults(*self._told_uncertainty):
            raise ValidationError(faults)
        self.require_mendable()
        self._require_no_other_light()
        for question in sorted(self.settings.questions, key=lambda each: bool(each.leaders)):
            if question.filling is None:
                raise _refusal(question)
        by_entry = defaultdict(list)
        for result in self.settings.results:
            by_entry[self._entry_of(result)].append(self._with_uncertainty(result))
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
        with at_line(result.line), self._explaining_guessed_labs():
            named = find_lab(self.viewpoint, result.lab)
            if only not in (None, named):
                raise ValidationError(f"It names “{result.lab}”, but the field lab names “{lab}”.")
        if self.page_entry and self.page_entry.participation == named:
            return self.page_entry
        return entry_for_upload(self.viewpoint, wanted, result.lab)

    @contextmanager
    def _explaining_guessed_labs(self) -> Iterator[None]:
        try:
            yield
        except ValidationError as error:
            if not self.table.labs_are_guessed:
                raise
            why = "Each sheet or table was taken for the lab that it is named after."
            raise ValidationError([why, *error.messages]) from error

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


def _assumption(question: Question) -> str:
    if question.leaders:
        taken = replace(question, first=replace(question.first, **question.filling or {})).stated
        return f"{question.gap} No condition fits, so it follows the table's other rows: {taken}."
    assert question.answer is not None
    taken = str(question.answer)
    if "wavelength_nm" not in question.lacks:
        return f"{question.gap} The plan leaves no choice, so this is taken from “{taken}”."
    why = f"The plan leaves no choice, so this is taken from “{taken}”."
    if len(question.choices) > 1:
        why = (
            "Its spots are taken for a portable reflectometer's, at the plan's only condition at "
            f"one wavelength: {taken}."
        )
    otherwise = "The values do not count as solar-weighted, unless you say so in the table."
    return f"{question.gap} {why} {otherwise}"


def _refusal(question: Question) -> ValidationError:
    choices = "; ".join(map(str, question.choices))
    plan = f"It could be any of: {choices}." if choices else "No condition of the plan fits."
    advice = f"State {', '.join(question.lacks)}."
    if "wavelength_nm" in question.lacks:
        advice += f" For solar-weighted values, send band={SOLAR} in place of a wavelength."
    place = f"Line {question.first.line}: " if question.first.line else ""
    return ValidationError({"file": f"{place}{question.gap} {plan} {advice}"})
