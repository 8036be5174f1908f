"""Forms for inviting and adding labs, and for a lab's name, instruments and entries."""

from typing import Any

from django import forms

from labs.forms.fields import RecordField, RecordsField, offer
from labs.models import OPTIONAL_MODEL_CHOICES, Entry, Lab, Participation
from labs.visibility import Viewpoint, known_labs
from sitekit.pagekit.forms import NumberField, PercentField
from sunconic.checks import uncertainty_warning


def with_members(lab: Lab) -> str:
    """Return the lab's name with its members' addresses.

    Labs may share a name, and all who are listed will see the lab's data.
    """
    return f"{lab} ({', '.join(member.email for member in lab.members.all())})"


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
        uncertainty = self.cleaned_data.get("uncertainty")
        if uncertainty is None:
            return
        if not 0 < uncertainty <= 0.1:
            self.add_error("uncertainty", "It must be above 0 and at most 10 %-p. 0.7 is usual.")
        if self.cleaned_data.get("coverage_factor", 1) is None:
            self.add_error("coverage_factor", "Say at which factor the uncertainty is stated.")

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
        """Remove the fields that the entry inherits from the one it repeats or borrows from."""
        if entry.spectra_from or entry.repeats:
            self.fields.pop("instrument", None)
        if entry.repeats:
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
        offer(self, "spectra_from", originals.filter(spectra_from=None))
        offer(self, "repeats", originals)
