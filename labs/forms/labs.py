"""Forms for a campaign's labs and its deletion, and for a lab's name, instruments and entries."""

from typing import Any

from django import forms

from labs.forms.fields import RecordField, RecordsField, offer
from labs.instruments import check_figures
from labs.lab_lists import ListedLab, read_lab_list
from labs.models import OPTIONAL_MODEL_CHOICES, Entry, Lab, Participation
from labs.visibility import Viewpoint, known_labs
from sitekit.pagekit.forms import NumberField, PercentField
from sunconic.checks import uncertainty_warning


def with_members(lab: Lab) -> str:
    """Return the lab's name with its members' addresses.

    Labs may share a name, and all who are listed will see the lab's data.
    """
    return f"{lab} ({', '.join(member.email for member in lab.members.all()) or 'no account'})"


def with_label(entry: Entry) -> str:
    return f"{entry.code}: {entry.label}"


class AddressForm(forms.Form):
    email = forms.EmailField(label="E-mail address", max_length=254)


class LabInvitationForm(AddressForm):
    lab_name = forms.CharField(label="Name of the lab", max_length=150)

    field_order = ["lab_name"]


class KnownLabForm(forms.Form):
    lab = RecordsField(label="Labs", describe=with_members)

    def __init__(self, *args: Any, viewpoint: Viewpoint, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        absent = known_labs(viewpoint.user).exclude(participations__campaign=viewpoint.campaign)
        offer(self, "lab", absent.prefetch_related("members"))


class LabListForm(forms.Form):
    labs = forms.CharField(
        label="Labs, one a line",
        max_length=50_000,
        strip=False,
        widget=forms.Textarea(
            attrs={"rows": 8, "placeholder": "Solar Institute, anna@example.org\nMirror Works"}
        ),
        help_text="Its name and, if you wish, an e-mail address. "
        "You can paste these two columns from a spreadsheet.",
    )

    def clean_labs(self) -> list[ListedLab]:
        return read_lab_list(self.cleaned_data["labs"])


class TakingOutForm(forms.Form):
    reason = forms.CharField(
        max_length=1000,
        widget=forms.Textarea(attrs={"rows": 2}),
        help_text="This lab and the coordinators see it.",
    )

    def __init__(self, *args: Any, stays_on_record: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not stays_on_record:
            del self.fields["reason"]


class DeletionForm(forms.Form):
    """Asks for the short name of a campaign that holds data, before it is deleted."""

    short_name = forms.CharField(widget=forms.TextInput(attrs={"autocomplete": "off"}))

    def __init__(self, *args: Any, slug: str, holds_data: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.slug = slug
        self.fields["short_name"].label = f"To confirm, type the campaign's short name, “{slug}”"
        if not holds_data:
            del self.fields["short_name"]

    def clean_short_name(self) -> None:
        if self.cleaned_data["short_name"].lower() != self.slug.lower():
            raise forms.ValidationError("This is not its short name. Nothing was deleted.")


class LabNameForm(forms.Form):
    name = forms.CharField(max_length=150)


class InstrumentForm(forms.Form):
    name = forms.CharField(max_length=150, help_text="Other labs never see it under a code.")
    description = forms.CharField(
        max_length=2000,
        required=False,
        widget=forms.Textarea(attrs={"rows": 3}),
        help_text="Such as its sphere, its detectors and its reference mirror.",
    )
    uncertainty = PercentField(
        label="Uncertainty, %-p",
        required=False,
        help_text="Of a solar-weighted value, for uploads that state none.",
    )
    coverage_factor = NumberField(
        label="Its coverage factor k",
        required=False,
        min_value=1,
        max_value=15,
        help_text="1 for a standard uncertainty, 2 for about 95 %.",
    )
    beam_divergence_mrad = NumberField(
        label="Beam divergence, mrad",
        required=False,
        min_value=0,
        max_value=200,
        help_text="The half-angle. The sun's is 4.7 mrad.",
    )

    def clean(self) -> None:
        if "coverage_factor" not in self.errors:
            figures = map(self.cleaned_data.get, ("uncertainty", "coverage_factor"))
            check_figures(*figures)

    @property
    def warning(self) -> str | None:
        """The doubt about a valid form's uncertainty, if it is far outside the usual."""
        if (uncertainty := self.cleaned_data["uncertainty"]) is None:
            return None
        return uncertainty_warning(uncertainty / self.cleaned_data["coverage_factor"])


class EntryForm(forms.Form):
    label = forms.CharField(max_length=100, help_text="Such as “Measured” or “Coupled model”.")
    instrument = RecordField(required=False, empty_label="Not given")
    model = forms.ChoiceField(
        label="Values",
        required=False,
        choices=OPTIONAL_MODEL_CHOICES,
        help_text="A model fills in the conditions that you have not measured in full. "
        "Such values are marked as modelled.",
    )

    def __init__(self, *args: Any, participation: Participation, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        offer(self, "instrument", participation.lab.instruments.all())

    def keep_to(self, entry: Entry) -> None:
        """Remove the fields that the entry inherits from another, or that its purpose fixes."""
        if entry.spectra_from or entry.repeats:
            self.fields.pop("instrument", None)
        if entry.repeats or entry.only_tests_homogeneity:
            del self.fields["model"]


class NewEntryForm(EntryForm):
    spectra_from = RecordField(
        label="Spectra",
        required=False,
        describe=lambda entry: f"Those of {with_label(entry)}",
        empty_label="Its own uploads",
        help_text="Borrow another entry's to put them through a second model.",
    )
    repeats = RecordField(
        label="Repeat after the round",
        required=False,
        describe=lambda entry: f"Repeats {with_label(entry)}",
        empty_label="No",
        help_text="For the pilot lab alone, when the samples are back. It takes that entry's "
        "instrument and model, shows whether a sample has changed, and never counts.",
    )

    def __init__(self, *args: Any, participation: Participation, **kwargs: Any) -> None:
        super().__init__(*args, participation=participation, **kwargs)
        originals = participation.entries.filter(repeats=None)
        offer(
            self,
            "spectra_from",
            originals.filter(spectra_from=None).exclude(tests_homogeneity=True, counts=False),
        )
        offer(self, "repeats", originals)
