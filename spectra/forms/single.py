"""Forms for uploading, replacing and withdrawing one spectrum, and for the lab's own value."""

from typing import Any

from django import forms

from labs.models import Entry, Quantity
from labs.visibility import Viewpoint
from sitekit.pagekit.forms import NumberField, PercentField
from spectra.models import InputRole, Polarisation, Spectrum
from spectra.readings import AXIS_UNITS, VALUE_UNITS
from spectra.reference_mirrors import offered_mirrors

AS_IN_FILE = [("", "As the file says")]


class UploadForm(forms.Form):
    file = forms.FileField(help_text="As the instrument wrote it, or any table of wavelengths.")
    entry = forms.ChoiceField()
    sample = forms.ChoiceField()
    quantity = forms.ChoiceField(choices=[("", "Choose…"), *Quantity.choices])
    incidence_deg = NumberField(label="Incidence angle, °", help_text="The true angle.")
    acceptance_mrad = NumberField(
        label="Acceptance, mrad", required=False, help_text="The half-angle. Not for hemispherical."
    )
    polarisation = forms.ChoiceField(choices=Polarisation.choices)
    uncertainty = PercentField(
        label="Uncertainty, %-p", required=False, help_text="By default your instrument's."
    )
    coverage_factor = NumberField(
        label="Its coverage factor k", required=False, help_text="2 for about 95 %."
    )
    series = forms.CharField(
        required=False, help_text="Name or number, if the file holds several spectra."
    )
    replicate = forms.IntegerField(required=False, help_text="By default the next number.")
    specimen = forms.CharField(required=False, help_text="The label on the piece.")
    beam_divergence_mrad = NumberField(label="Beam divergence, mrad", required=False)
    value_unit = forms.ChoiceField(label="Values", required=False, choices=AS_IN_FILE + VALUE_UNITS)
    axis_unit = forms.ChoiceField(label="Axis", required=False, choices=AS_IN_FILE + AXIS_UNITS)
    own_solar_weighted = PercentField(
        label="Your solar-weighted value, %",
        required=False,
        help_text="Shown beside ours.",
    )
    reference = forms.ChoiceField()
    zero = forms.FileField(label="0 % baseline", required=False)
    full = forms.FileField(label="100 % baseline", required=False)
    replaces = forms.UUIDField(required=False, widget=forms.HiddenInput)

    DETAILS = (
        "series",
        "replicate",
        "specimen",
        "beam_divergence_mrad",
        "value_unit",
        "axis_unit",
        "own_solar_weighted",
    )
    RELATIVE = ("reference", "zero", "full")

    def __init__(
        self, *args: Any, viewpoint: Viewpoint, entries: list[Entry], **kwargs: Any
    ) -> None:
        """`entries` are those to choose from, all of one lab."""
        super().__init__(*args, **kwargs)
        codes = viewpoint.campaign.samples.values_list("code", "code")
        self.fields["entry"] = forms.ChoiceField(choices=[(e.code, e.label) for e in entries])
        if len(entries) == 1:
            self.fields["entry"].widget, self.initial["entry"] = (
                forms.HiddenInput(),
                entries[0].code,
            )
        self.fields["sample"] = forms.ChoiceField(choices=[("", "Choose…"), *codes])
        mirrors = offered_mirrors(entries[0].participation, viewpoint.user)
        self.fields["reference"] = forms.ChoiceField(
            label="Reference mirror",
            required=False,
            choices=[("", "None"), *mirrors.values_list("id", "name")],
        )

    def relative(self) -> list[forms.BoundField]:
        return [self[name] for name in self.RELATIVE]

    def relative_is_in_use(self) -> bool:
        return any(field.errors or field.value() for field in self.relative())

    def details(self) -> list[forms.BoundField]:
        return [self[name] for name in self.DETAILS]

    def essentials(self) -> list[forms.BoundField]:
        return [
            field
            for field in self.visible_fields()
            if field.name not in self.DETAILS + self.RELATIVE
        ]

    def details_have_errors(self) -> bool:
        return any(name in self.errors for name in self.DETAILS)


class ReplacementForm(UploadForm):
    file = forms.FileField(
        label="Another file", required=False, help_text="Without one, the earlier file is kept."
    )

    NO_MIRROR = "none"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["reference"]
        _, *mirrors = field.choices
        # Left to itself a browser would choose no mirror, and the relative scan pass for absolute.
        if self.initial.get("reference") not in (None, *dict(mirrors)):
            field.choices = [("", "Choose…"), *mirrors, (self.NO_MIRROR, "None")]
            field.required, field.help_text = True, "The earlier one has been retired."

    def clean_reference(self) -> str:
        chosen: str = self.cleaned_data["reference"]
        return "" if chosen == self.NO_MIRROR else chosen


def as_replacement_of(spectrum: Spectrum) -> dict[str, Any]:
    """Return the upload form's initial values for correcting a spectrum."""
    kept = (
        "quantity",
        "incidence_deg",
        "acceptance_mrad",
        "polarisation",
        "uncertainty",
        "coverage_factor",
        "beam_divergence_mrad",
    )
    return {name: getattr(spectrum, name) for name in kept} | {
        "replaces": spectrum.id,
        "reference": spectrum.inputs.filter(role=InputRole.REFERENCE)
        .values_list("mirror", flat=True)
        .first(),
        "entry": spectrum.entry.code,
        "sample": spectrum.sample.code,
        "specimen": spectrum.specimen.label if spectrum.specimen else "",
    }


class OwnValueForm(forms.Form):
    own_solar_weighted = PercentField(label="Your lab’s solar-weighted value, %", required=False)


class WithdrawalForm(forms.Form):
    reason = forms.CharField(label="Reason for withdrawing", max_length=500)
