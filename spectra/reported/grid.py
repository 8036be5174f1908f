"""The form in which an entry's values are typed: the plan's samples by its conditions."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction

from labs.models import Condition, Entry, Instrument, Sample, Specimen, User
from sitekit.pagekit.forms import NumberField, PercentField
from spectra.description import uncertainty_faults
from spectra.models import ReportedValue
from spectra.reported.checks import require_plausible_uncertainty
from spectra.reported.conditions import Plan
from spectra.reported.readings_field import Readings, ReadingsField
from spectra.reported.storage import Submission, store_results, withdraw_values
from sunconic.results_table import TableResult

Row = tuple[Sample, Specimen | None]

MOST_COLUMNS = 5
"""So many cells of three spots each fit side by side on a laptop's screen."""


@dataclass
class Cell:
    sample: Sample
    specimen: Specimen | None
    condition: Condition
    stored: list[ReportedValue] = field(default_factory=list)

    @property
    def name(self) -> str:
        return f"{(self.specimen or self.sample).id.hex}-{self.condition.id.hex}"

    @property
    def is_editable(self) -> bool:
        """Whether one line of text can stand for what is stored."""
        return len({(each.setting, each.standard_uncertainty) for each in self.stored}) <= 1

    @property
    def true_setting(self) -> str:
        """The stored values' setting, if it is not exactly the condition's."""
        stored = str(self.stored[0]) if self.stored else ""
        return "" if stored == str(self.condition) else stored

    def results(
        self, values: Sequence[float], uncertainty: float | None, coverage_factor: float | None
    ) -> list[TableResult]:
        at = self.stored[0].reading if self.stored else self.condition.target
        return [
            TableResult(
                value,
                sample=self.sample.code,
                specimen=self.specimen.label if self.specimen else "",
                uncertainty=uncertainty,
                coverage_factor=coverage_factor,
                **{name: getattr(at, name) for name in Condition.SETTING_FIELDS},
            )
            for value in values
        ]


Line = list[tuple[Cell, forms.BoundField | None]]
"""A line of cells on the page, each with its field if it can be edited."""


class GridForm(forms.Form):
    """Only the cells that differ from the state `as_of` are saved.

    So a page that lay open does not undo what a colleague has saved meanwhile.
    """

    uncertainty = PercentField(label="Uncertainty, %-p", required=False)
    coverage_factor = NumberField(
        label="Its coverage factor k",
        required=False,
        help_text="2 for about 95 %, 1 for a standard uncertainty.",
    )
    reason = forms.CharField(
        label="Reason for withdrawing the emptied cells", required=False, max_length=500
    )

    def __init__(
        self,
        data: Any,
        *,
        entry: Entry,
        plan: Plan,
        rows: Sequence[Row],
        conditions: Sequence[Condition],
        as_of: datetime,
    ) -> None:
        super().__init__(data)
        self.entry, self.as_of, self._instrument = entry, as_of, entry.instrument or Instrument()
        self._rows = _lay_out(entry, plan, rows, conditions, as_of)
        self._cells = [cell for row in self._rows for cell in row if cell.is_editable]
        self._emptied: list[ReportedValue] = []
        self._results: list[TableResult] = []
        self._prefill()

    @property
    def conditions_run_down(self) -> bool:
        """Whether there are too many conditions to head the columns."""
        return len(self._rows[0]) > MOST_COLUMNS

    def tables(self) -> list[list[Line]]:
        """Return the cells in as few tables as it takes for none to scroll sideways."""
        lines: Sequence[Sequence[Cell]] = self._rows
        if self.conditions_run_down:
            lines = list(zip(*lines, strict=True))
        count = len(lines[0])
        width = math.ceil(count / math.ceil(count / MOST_COLUMNS))
        return [
            [
                [(c, self[c.name] if c.is_editable else None) for c in line[start : start + width]]
                for line in lines
            ]
            for start in range(0, count, width)
        ]

    def clean(self) -> None:
        if self.errors:
            return
        shared, k = self.cleaned_data["uncertainty"], self.cleaned_data["coverage_factor"]
        # The plan may have gained cells since the page was shown. They have not been emptied.
        shown = [cell for cell in self._cells if cell.name in self.data]
        typed: list[tuple[Cell, Readings]] = [(c, self.cleaned_data[c.name]) for c in shown]
        try:
            require_plausible_uncertainty(shared)
        except ValidationError as error:
            raise ValidationError({"uncertainty": error.messages}) from error
        stated = shared or next((each.uncertainty for _, each in typed if each.uncertainty), None)
        if faults := uncertainty_faults(stated, k):
            raise ValidationError(faults)
        for cell, readings in typed:
            uncertainty = readings.uncertainty or shared
            standard = uncertainty / k if uncertainty else _standard(self._instrument)
            if not readings.values:
                self._emptied += cell.stored
            elif not _is_stored(cell, readings.values, standard):
                self._results += cell.results(readings.values, uncertainty, k)
        if self._emptied and not self.cleaned_data["reason"]:
            self.add_error("reason", "Emptying a cell withdraws its values. Say why.")

    @transaction.atomic
    def save(self, by: User) -> tuple[Submission, list[ReportedValue]]:
        """Store the changed cells and withdraw the emptied ones. Return both."""
        if self._emptied:
            withdraw_values(self.entry, self._emptied, by, self.cleaned_data["reason"])
        return store_results(self.entry, by, self._results), self._emptied

    def _prefill(self) -> None:
        """Show the commonest uncertainty once, and any other in its cell."""
        firsts = [cell.stored[0] for cell in self._cells if cell.stored]
        figures = Counter((each.uncertainty, each.coverage_factor) for each in firsts)
        stated = [pair for pair, _ in figures.most_common() if pair[0] is not None]
        usual = self._instrument.uncertainty, self._instrument.coverage_factor
        shared, k = stated[0] if stated else (None, None) if firsts else usual
        if any(each.uncertainty is None for each in firsts):
            shared = None
        self.initial.update(uncertainty=shared, coverage_factor=k)
        self.fields["uncertainty"].help_text = "Of every cell that has no ± of its own." + (
            " By default the instrument's." if usual[0] else ""
        )
        for cell in self._cells:
            own = (cell.stored[0].standard_uncertainty or 0) * (k or 0) if cell.stored else 0
            differs = own and not math.isclose(own, shared or 0)
            values = tuple(each.value for each in cell.stored)
            self.fields[cell.name] = ReadingsField(
                label=", ".join(
                    map(str, filter(None, (cell.sample, cell.specimen, cell.condition)))
                ),
                initial=str(Readings(values, own if differs else None)),
            )


def _lay_out(
    entry: Entry, plan: Plan, rows: Sequence[Row], conditions: Sequence[Condition], as_of: datetime
) -> list[list[Cell]]:
    stored = defaultdict(list)
    current = entry.reported_values.current_at(as_of).select_related("sample")
    for value in current.order_by("replicate"):
        stored[value.sample_id, value.specimen_id, plan.condition_of(value)].append(value)
    return [
        [
            Cell(sample, specimen, each, stored[sample.id, specimen.id if specimen else None, each])
            for each in conditions
        ]
        for sample, specimen in rows
    ]


def _standard(instrument: Instrument) -> float | None:
    uncertainty, k = instrument.uncertainty, instrument.coverage_factor
    return uncertainty / k if uncertainty and k else None


def _is_stored(cell: Cell, values: Sequence[float], standard_uncertainty: float | None) -> bool:
    if len(values) != len(cell.stored):
        return False
    typed = [*values, standard_uncertainty or 0]
    stored = [*(each.value for each in cell.stored), cell.stored[0].standard_uncertainty or 0]
    return all(math.isclose(*pair, abs_tol=1e-10) for pair in zip(typed, stored, strict=True))
