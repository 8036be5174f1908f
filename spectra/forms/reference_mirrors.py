"""The form that registers a reference mirror."""

from django import forms

from sitekit.pagekit.forms import NumberField
from spectra.forms.single import AS_IN_FILE
from spectra.models import Polarisation
from spectra.readings import AXIS_UNITS, VALUE_UNITS


class MirrorForm(forms.Form):
    file = forms.FileField(label="Certified spectrum")
    name = forms.CharField(max_length=100, help_text="As your lab calls the mirror.")
    certified_on = forms.DateField(widget=forms.DateInput({"type": "date"}))
    valid_until = forms.DateField(required=False, widget=forms.DateInput({"type": "date"}))
    incidence_deg = NumberField(label="Incidence angle, °", help_text="Of the certificate.")
    polarisation = forms.ChoiceField(choices=Polarisation.choices)
    series = forms.CharField(required=False, help_text="Name or number, if there are several.")
    value_unit = forms.ChoiceField(label="Values", required=False, choices=AS_IN_FILE + VALUE_UNITS)
    axis_unit = forms.ChoiceField(label="Axis", required=False, choices=AS_IN_FILE + AXIS_UNITS)
