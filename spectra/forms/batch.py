"""Forms for editing a draft's rows and for pasting values."""

from typing import Any
from uuid import UUID

from django import forms

from labs.models import Quantity
from sitekit.pagekit.forms import NumberField, PercentField
from spectra.batches.rows import UploadBatch
from spectra.description import MOST_REPLICATES
from spectra.models import InputRole, Polarisation, Use
from spectra.readings import AXIS_UNITS, VALUE_UNITS
from spectra.reference_mirrors import offered_mirrors

UNCHANGED = [("", "Unchanged")]
NONE = "none"


def row_ids(texts: list[str]) -> set[UUID]:
    field = forms.UUIDField()
    return {field.clean(word) for text in texts for word in text.split()}


class RowsForm(forms.Form):
    """The values to set on some rows of a draft. An empty field leaves the rows as they are."""

    sample = forms.ChoiceField()
    quantity = forms.ChoiceField(choices=UNCHANGED + Quantity.choices)
    incidence_deg = NumberField(label="Incidence, °")
    acceptance_mrad = NumberField(label="Acceptance, mrad")
    polarisation = forms.ChoiceField(choices=UNCHANGED + Polarisation.choices)
    replicate = forms.IntegerField(min_value=1, max_value=MOST_REPLICATES)
    use = forms.ChoiceField(label="Action", choices=UNCHANGED + Use.choices)

    reference = forms.ChoiceField()
    zero = forms.ChoiceField()
    full = forms.ChoiceField()
    uncertainty = PercentField(label="Uncertainty, %-p")
    coverage_factor = NumberField(label="Its coverage factor k")
    beam_divergence_mrad = NumberField(label="Beam divergence, mrad")
    specimen = forms.CharField(max_length=100)
    value_unit = forms.ChoiceField(label="Values are in", choices=UNCHANGED + VALUE_UNITS)
    axis_unit = forms.ChoiceField(label="The axis is in", choices=UNCHANGED + AXIS_UNITS)

    _ESSENTIALS = 7

    def __init__(self, *args: Any, batch: UploadBatch, **kwargs: Any) -> None:
        super().__init__(*args, **{"label_suffix": "", **kwargs})
        self.samples = [(code, code) for code in batch.samples]
        self.fields["sample"] = forms.ChoiceField(choices=UNCHANGED + self.samples)
        offered: dict[InputRole, Any] = {
            InputRole.REFERENCE: offered_mirrors(batch.entry.participation, batch.by).only(
                "name", "lab"
            ),
            InputRole.ZERO: [row for row in batch.rows if row.use == Use.ZERO],
            InputRole.FULL: [row for row in batch.rows if row.use == Use.FULL],
        }
        self._records = {str(each.id): each for group in offered.values() for each in group}
        for role, group in offered.items():
            choices = [*UNCHANGED, (NONE, "None"), *((str(each.id), str(each)) for each in group)]
            self.fields[role.value] = forms.ChoiceField(label=role.label, choices=choices)
        for field in self.fields.values():
            field.required = False

    def essentials(self) -> list[forms.BoundField]:
        return list(self)[: self._ESSENTIALS]

    def details(self) -> list[forms.BoundField]:
        return list(self)[self._ESSENTIALS :]

    def changes(self) -> dict[str, Any]:
        """Return the values to set, keyed by field name, or raise `ValidationError`.

        A blank field is left out, except a number or a specimen that the request names in `clear`.
        """
        if not self.is_valid():
            raise forms.ValidationError(
                [f"{self[name].label}: {errors[0]}" for name, errors in self.errors.items()]
            )
        return {
            name: self._records.get(str(value)) if name in InputRole.values else value
            for name, value in self.cleaned_data.items()
            if value not in (None, "")
            or (name == self.data.get("clear") and (value is None or name == "specimen"))
        }


class PasteForm(forms.Form):
    values = forms.CharField(
        label="Wavelength in nm and reflectance in %, one pair a line",
        max_length=500_000,
        strip=False,
        widget=forms.Textarea({"rows": 5, "placeholder": "550  93.2\n660  94.1\n850  92.7"}),
        help_text="Further columns are further measurements. A heading such as “glass 30 deg "
        "15 mrad” describes its column.",
    )
