"""Forms for adding specimens and recording their hand-overs."""

import re
from datetime import date, timedelta
from typing import Any

from django import forms
from django.utils import timezone

from labs.forms.fields import RecordField, RecordsField, offer
from labs.models import Lab, Step
from labs.visibility import Viewpoint

MOST_AT_ONCE = 120


class SpecimensForm(forms.Form):
    samples = RecordsField()
    labels = forms.CharField(
        max_length=2000,
        help_text="As written on the pieces, parted by commas, such as 1, 2, 3. "
        "Each of the samples gets each label.",
    )

    def __init__(self, *args: Any, viewpoint: Viewpoint, **kwargs: Any) -> None:
        samples = viewpoint.campaign.samples.all()
        super().__init__(*args, **kwargs)
        self.initial["samples"] = samples
        offer(self, "samples", samples)

    def clean_labels(self) -> list[str]:
        labels = [label.strip() for label in re.split("[,;]", self.cleaned_data["labels"])]
        labels = [label for label in labels if label]
        if not 0 < len(labels) <= MOST_AT_ONCE or max(map(len, labels)) > 40:
            raise forms.ValidationError(f"Give 1 to {MOST_AT_ONCE} labels of up to 40 characters.")
        return labels


class HandoverForm(forms.Form):
    specimens = RecordsField(describe=lambda specimen: f"{specimen.sample} {specimen}")
    step = forms.ChoiceField(label="What happened", choices=Step.choices)
    lab = RecordField(label="Who", required=False, empty_label="The coordinator")
    day = forms.DateField(
        initial=timezone.localdate, widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    )
    note = forms.CharField(
        max_length=300,
        required=False,
        help_text="Such as a tracking number or a scratch. That lab and the coordinators see it, "
        "so name no other lab.",
    )

    def __init__(self, *args: Any, viewpoint: Viewpoint, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        specimens = viewpoint.specimens().select_related("sample")
        offer(self, "specimens", specimens.order_by("sample", "label"))
        labs = Lab.objects.filter(participations__campaign=viewpoint.campaign)
        if not viewpoint.coordinates:
            labs = labs.filter(participations__in=viewpoint.own)
            step: Any = self.fields["step"]
            step.choices = [choice for choice in Step.choices if choice[0] != Step.SENT_TO]
            self.fields["lab"] = RecordField(label="Who", empty_label=None)
        offer(self, "lab", labs)

    def clean_day(self) -> date:
        day = self.cleaned_data["day"]
        # Allow one day more, for labs in time zones ahead of the server's.
        if not date(2000, 1, 1) <= day <= timezone.localdate() + timedelta(days=1):
            raise forms.ValidationError("Give the day on which it happened.")
        return day
