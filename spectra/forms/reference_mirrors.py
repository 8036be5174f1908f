"""The form that registers a reference mirror."""

from django import forms

from sitekit.pagekit.forms import NumberField, PercentField
from spectra.forms.single import AS_IN_FILE
from spectra.models import Polarisation
from spectra.models.reference_mirrors import MirrorKind
from spectra.readings import AXIS_UNITS, VALUE_UNITS


class MirrorForm(forms.Form):
    file = forms.FileField(label="Certified spectrum")
    name = forms.CharField(max_length=100, help_text="As your lab calls the mirror.")
    kind = forms.ChoiceField(
        label="Type",
        required=False,
        choices=[("", "Not known"), *MirrorKind.choices],
        help_text="For scans at other angles.",
    )
    certified_on = forms.DateField(widget=forms.DateInput({"type": "date"}))
    valid_until = forms.DateField(required=False, widget=forms.DateInput({"type": "date"}))
    incidence_deg = NumberField(label="Incidence angle, °", help_text="Of the certificate.")
    polarisation = forms.ChoiceField(choices=Polarisation.choices)
    uncertainty = PercentField(
        label="Uncertainty, %-p", required=False, help_text="As the certificate states it."
    )
    coverage_factor = NumberField(
        label="Its coverage factor k", required=False, help_text="2 for about 95 %."
    )
    uncertainty_is_included = forms.TypedChoiceField(
        label="In the lab’s own uncertainty",
        required=False,
        choices=[("", "Not included: add it"), ("yes", "Included already")],
        coerce=bool,
        help_text="Whether the figure that the lab states for its scans holds the certificate’s.",
    )
    series = forms.CharField(required=False, help_text="Name or number, if there are several.")
    value_unit = forms.ChoiceField(label="Values", required=False, choices=AS_IN_FILE + VALUE_UNITS)
    axis_unit = forms.ChoiceField(label="Axis", required=False, choices=AS_IN_FILE + AXIS_UNITS)
