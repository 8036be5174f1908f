"""The forms of review and publishing."""

from typing import Any

from django import forms
from django.db.models import QuerySet

from computations.comparisons.units import Unit
from labs.forms.fields import RecordField, offer
from labs.models import Entry
from sitekit.pagekit.forms import NumberField

LONGEST_TEXT = 2000


def text_field(label: str, help_text: str = "") -> forms.CharField:
    widget = forms.Textarea(attrs={"rows": 3})
    return forms.CharField(label=label, help_text=help_text, max_length=LONGEST_TEXT, widget=widget)


PUBLISHED_REASON = (
    "Every lab and every reader of the report sees this. Do not name the lab, its instrument or "
    "its files."
)


class ExclusionForm(forms.Form):
    reach = forms.ChoiceField(
        label="What to exclude",
        choices=[
            ("result", "This result"),
            ("sample", "All of this entry's results on this sample"),
            ("all", "All of this entry's results"),
        ],
        initial="result",
        required=False,
        widget=forms.RadioSelect,
    )
    reason = text_field("Reason", PUBLISHED_REASON)


class AdmissionForm(forms.Form):
    reach = forms.ChoiceField(
        label="What to admit",
        choices=[
            ("result", "This result"),
            ("sample", "All of this entry's outranked results on this sample"),
            ("all", "All of this entry's outranked results"),
        ],
        initial="result",
        required=False,
        widget=forms.RadioSelect,
    )
    reason = text_field("Reason for admitting", PUBLISHED_REASON)
    reason.error_messages["required"] = "Say why the result should count."


class MessageForm(forms.Form):
    text = text_field("Message", "Only the coordinators and this lab see it.")


class LeaveForm(forms.Form):
    lab = forms.ChoiceField()
    days = forms.IntegerField(label="For how many days", min_value=1, max_value=365, initial=7)

    def __init__(self, *args: Any, labs: list[tuple[str, str]], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["lab"] = forms.ChoiceField(label="Lab", choices=[("", "Choose"), *labs])


class RepeatForm(forms.Form):
    repeat = RecordField()
    reason = forms.CharField(
        max_length=LONGEST_TEXT, help_text="Every lab and the report show it. Name no lab."
    )

    def __init__(self, *args: Any, repeats: QuerySet[Entry], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offer(self, "repeat", repeats)


class ReferenceForm(forms.Form):
    """A cell's reference value, typed in the cell's unit with an expanded uncertainty (k = 2).

    The cleaned data are what is stored: an unscaled value and a standard uncertainty.
    """

    value = NumberField()
    uncertainty = NumberField()
    source = text_field("Source", "Such as a certificate. It is published with the value.")

    def __init__(self, *args: Any, unit: Unit, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.unit = unit
        expanded = unit.difference_heading("Expanded uncertainty (k = 2)")
        labels = {"value": unit.value_heading("Reference value"), "uncertainty": expanded}
        for name, label in labels.items():
            self.fields[name] = NumberField(label=label, min_value=0, max_value=unit.factor)

    def clean_value(self) -> float:
        value = self.cleaned_data["value"]
        if self.unit.of_value and value <= 1:
            raise forms.ValidationError("Give it in percent, such as 94.1.")
        return value / self.unit.factor

    def clean_uncertainty(self) -> float:
        return self.cleaned_data["uncertainty"] / self.unit.factor / 2


class CorrectionForm(forms.Form):
    reason = text_field("What needs correcting", "Every lab sees this. Do not name one.")


class PublicationForm(forms.Form):
    reason = text_field("What this version corrects", "It is published. Do not name a lab.")

    def __init__(self, *args: Any, is_correction: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not is_correction:
            del self.fields["reason"]
