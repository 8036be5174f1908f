"""Forms for a plan's conditions, materials and samples."""

from typing import Any

from django import forms

from labs.forms.fields import NumbersField, RecordField, offer
from labs.models import Band, Material, MaterialKind, Quantity, User
from labs.plans import WAVELENGTH_RANGE_NM
from labs.visibility import known_materials
from sitekit.pagekit.forms import NumberField


class ConditionsForm(forms.Form):
    quantity = forms.ChoiceField(choices=Quantity.choices, initial=Quantity.SUN_CONIC)
    incidence_deg = NumbersField(
        label="Incidence angles, °",
        min_value=0,
        max_value=89,
        unit="°",
        help_text="From the normal. One or several, such as 10 30 60.",
    )
    acceptance_mrad = NumbersField(
        label="Acceptance half-angles, mrad",
        required=False,
        min_value=0.5,
        max_value=1571,
        unit="mrad",
        help_text="None for hemispherical. Each is paired with each incidence angle.",
    )
    wavelength_nm = NumbersField(
        label="Wavelengths, nm",
        required=False,
        min_value=WAVELENGTH_RANGE_NM[0],
        max_value=WAVELENGTH_RANGE_NM[1],
        unit="nm",
        help_text="One or several, such as 660 for a portable reflectometer. "
        "Labs that send spectra have them read there.",
    )
    bands = forms.MultipleChoiceField(
        label="Ultraviolet bands",
        required=False,
        choices=[(band.value, band.with_range) for band in Band],
        widget=forms.CheckboxSelectMultiple,
    )


class MaterialForm(forms.Form):
    name = forms.CharField(label="Product name", max_length=150)
    kind = forms.ChoiceField(label="Type", choices=[("", "Choose"), *MaterialKind.choices])
    supplier = forms.CharField(max_length=150, required=False)
    name_is_public = forms.BooleanField(
        required=False,
        label="The supplier consents to showing the name",
        help_text="Without consent, labs and the catalogue see only the type.",
    )
    cover_thickness_mm = NumberField(
        label="Cover thickness, mm",
        required=False,
        min_value=0.0001,
        max_value=50,
        help_text="Of the glass or polymer over the metal.",
    )
    cover_index = NumberField(
        label="Cover's refractive index",
        required=False,
        min_value=1.01,
        max_value=2.99,
        help_text="Left empty, the models take what is usual for the type.",
    )


class SampleForm(forms.Form):
    """The form for a sample. Its subform `new_material` is read only if no material is chosen."""

    code = forms.SlugField(
        max_length=40,
        help_text="What labs call the sample, such as “glass”.",
        error_messages={"invalid": "Use letters from a to z, digits and hyphens, with no space."},
    )
    exposure_days = NumberField(
        label="Exposure, days",
        required=False,
        min_value=0,
        max_value=36_500,
        help_text="For an aged or soiled sample. Give 0 for the fresh one of such a series.",
    )
    material = RecordField(
        required=False,
        empty_label="A new material",
        describe=lambda material: f"{material} ({material.get_kind_display()})",
        help_text="Choose the same one again to follow it across campaigns or exposure times.",
    )

    def __init__(self, data: Any, *, user: User, **kwargs: Any) -> None:
        super().__init__(data, **kwargs)
        self.user = user
        offer(self, "material", known_materials(user))
        self.new_material = MaterialForm(data, prefix="new", use_required_attribute=False)

    def clean(self) -> None:
        if self.cleaned_data.get("material") or self.has_error("material"):
            self.new_material = MaterialForm(prefix="new", use_required_attribute=False)
        elif self.new_material.is_valid():
            described = self.new_material.cleaned_data
            self.cleaned_data["material"] = Material(created_by=self.user, **described)
        else:
            raise forms.ValidationError("The new material is not fully described. See below.")
