"""Forms that take a table of results, ask what it leaves open, and withdraw values."""

import base64
import binascii
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from labs.models import Quantity
from sitekit.pagekit.forms import NumberField, PercentField
from spectra.description import uncertainty_faults
from spectra.files import File, printable
from spectra.readings import VALUE_UNITS
from spectra.reported.checks import require_plausible_uncertainty
from spectra.reported.settings import Question, names_light
from spectra.reported.tables import COLUMN_KINDS, SentTable

LARGEST_TABLE_BYTES = 1_500_000
"""The table travels in the page until it is confirmed, and must fit into a form's fields."""

_CONDITION = "condition-"
_FACTORS = "2 for about 95 %, 1 for a standard uncertainty."
_AS_IN_TABLE = [("", "As the table says")]


class TableForm(forms.Form):
    file = forms.FileField(
        label="Table of results", help_text="A workbook, a CSV file or other text."
    )
    value_unit = forms.ChoiceField(
        label="Its values are", required=False, choices=_AS_IN_TABLE + VALUE_UNITS
    )
    columns_are = forms.ChoiceField(
        label="Its columns of values are", required=False, choices=_AS_IN_TABLE + COLUMN_KINDS
    )

    def clean_file(self) -> File:
        if self.cleaned_data["file"].size > LARGEST_TABLE_BYTES:
            raise ValidationError(
                f"The file is larger than {LARGEST_TABLE_BYTES / 1e6:g} MB. "
                "Save the sheet of results on its own."
            )
        return File.from_upload(self.cleaned_data["file"])


class AnswersForm(forms.Form):
    """The table itself, in hidden fields, and a field for each thing that it leaves open.

    Nothing is kept on the server until it is confirmed, so no lab can come upon another's draft.
    """

    name = forms.CharField(max_length=255, widget=forms.HiddenInput)
    content = forms.CharField(widget=forms.HiddenInput)
    value_unit = forms.ChoiceField(choices=VALUE_UNITS, required=False, widget=forms.HiddenInput)
    columns_are = forms.ChoiceField(choices=COLUMN_KINDS, required=False, widget=forms.HiddenInput)

    @staticmethod
    def data_for(file: File, **told: str) -> dict[str, str]:
        content = base64.urlsafe_b64encode(file.content).decode()
        return {"name": file.name, "content": content, **told}

    def file(self) -> File:
        if self.is_valid():
            try:
                content = base64.urlsafe_b64decode(self.cleaned_data["content"].encode())
                return File(printable(self.cleaned_data["name"]), content)
            except binascii.Error:
                pass
        raise ValidationError("The table did not arrive whole. Choose the file again.")

    def ask(self, sent: SentTable, *, is_first_time: bool) -> None:
        """Add the fields for what the table leaves open, and validate the answers anew."""
        if sent.page_entry is None and any(not result.lab for result in sent.table.results):
            labs = [(each.code, each.lab.name) for each in sent.viewpoint.represented]
            self.fields["lab"] = forms.ChoiceField(
                label="Lab", choices=[("", "Choose…"), *labs], help_text="The table does not say."
            )
        for question in sent.settings.questions:
            if question.is_beyond_the_plan:
                self._ask_for_setting(question)
            elif question.choices and (question.answer is None or len(question.choices) > 1):
                name = _CONDITION + question.key
                self.fields[name] = forms.ChoiceField(
                    label="Condition",
                    choices=[("", "Choose…"), *((str(c.id), str(c)) for c in question.choices)],
                    help_text=question.gap,
                )
                if is_first_time and question.answer:
                    self.data = {**self.data, name: str(question.answer.id)}
        self._ask_for_uncertainty(sent)
        self.full_clean()

    def _ask_for_setting(self, question: Question) -> None:
        """Ask for each part of a setting that no condition of the plan can give."""
        fields: dict[str, forms.Field] = {
            "quantity": forms.ChoiceField(choices=[("", "Choose…"), *Quantity.choices]),
            "incidence_deg": NumberField(label="Incidence angle, °"),
            "acceptance_mrad": NumberField(
                label="Acceptance half-angle, mrad", required=question.first.quantity is not None
            ),
        }
        for name in question.lacks:
            self.fields.setdefault(name, fields[name])
        self.fields[question.lacks[0]].help_text = f"{question.gap} No condition of the plan fits."
        if not names_light(question.first):
            self.fields["wavelength_nm"] = NumberField(
                label="Wavelength, nm",
                required=False,
                help_text="Leave it empty if the values are solar-weighted.",
            )

    def _ask_for_uncertainty(self, sent: SentTable) -> None:
        if sent.lacks_uncertainty:
            self.fields["uncertainty"] = PercentField(
                label="Uncertainty, %-p",
                required=False,
                validators=[require_plausible_uncertainty],
                help_text="Where the table gives none. By default the instrument's.",
            )
            self.fields["coverage_factor"] = NumberField(
                label="Its coverage factor k", required=False, help_text=_FACTORS
            )
        if sent.lacks_coverage_factor:
            self.fields["table_coverage_factor"] = NumberField(
                label="Coverage factor k of the table's uncertainties",
                min_value=1,
                max_value=15,
                help_text=f"The table states none. {_FACTORS}",
            )

    def clean(self) -> None:
        uncertainty, factor = map(self.cleaned_data.get, ("uncertainty", "coverage_factor"))
        if "coverage_factor" not in self.errors and (
            faults := uncertainty_faults(uncertainty, factor)
        ):
            raise ValidationError(faults)

    @property
    def given(self) -> dict[str, Any]:
        names = (
            *("value_unit", "columns_are"),
            *("uncertainty", "coverage_factor", "table_coverage_factor"),
            *("quantity", "incidence_deg", "acceptance_mrad", "wavelength_nm"),
        )
        answers = {name: self.cleaned_data.get(name) for name in names}
        return {name: answer for name, answer in answers.items() if answer not in (None, "")}

    @property
    def chosen(self) -> dict[str, str]:
        return {
            name.removeprefix(_CONDITION): answer
            for name, answer in self.cleaned_data.items()
            if name.startswith(_CONDITION)
        }


class WithdrawalForm(forms.Form):
    reason = forms.CharField(label="Reason for withdrawing the ticked rows", max_length=500)
