"""The form of the incidence angle modifier's calculator."""

from django import forms
from django.core.exceptions import ValidationError

from computations.plants.limits import Busy
from publications.catalogue.modifier.calculation import Calculation, Table, calculate
from sitekit.pagekit.forms import NumberField
from sunconic.collectors.curve_files import MeasuredCurve
from sunconic.collectors.modifier import MAX_INCIDENCE_DEG

HEADER = "incidence_deg; reflectance (%)"


def _table_field(label: str, help_text: str) -> forms.CharField:
    attrs = {"rows": 7, "spellcheck": "false", "placeholder": f"{HEADER}\n10; 8.5\n60; 10.5"}
    return forms.CharField(
        label=label,
        help_text=help_text,
        required=False,
        strip=False,  # or messages would name the wrong line
        widget=forms.Textarea(attrs),
    )


class ModifierForm(forms.Form):
    table = _table_field(
        "Reflectance against incidence angle",
        "Paste two columns with their headings, incidence_deg and reflectance. Percent or "
        "fractions, with any separator.",
    )
    file = forms.FileField(label="Or the table as a file", required=False)
    before = _table_field(
        "The same collector when clean or new", "A second table adds the loss to dust or age."
    )
    before_file = forms.FileField(label="Or that table as a file", required=False)
    max_incidence_deg = NumberField(
        label="Steepest angle to fit, °",
        help_text="Beyond about 70° real covers leave the line.",
        initial=MAX_INCIDENCE_DEG,
        min_value=1,
        max_value=89,
    )

    def needed(self) -> list[forms.BoundField]:
        """Return the two fields of which one is required, so the page marks neither as optional."""
        return [self["table"], self["file"]]

    def calculate(self) -> Calculation:
        table = self._table("table", "file")
        if table is None:
            raise ValidationError({"table": "Paste a table, or choose a file."})
        before = self._table("before", "before_file")
        return calculate(table, before, self.cleaned_data["max_incidence_deg"])

    def _table(self, pasted: str, uploaded: str) -> Table | None:
        if file := self.cleaned_data[uploaded]:
            try:
                table = Table.read(uploaded, file)
            except Busy as busy:
                raise ValidationError({uploaded: str(busy)}) from None
            # A browser forgets the file, so its rows take the place of any pasted ones.
            self.data = {name: self.data[name] for name in self.data} | {
                pasted: _as_text(table.curve)
            }
            return table
        text = self.cleaned_data[pasted]
        return Table.read(pasted, text) if text.strip() else None


def _as_text(curve: MeasuredCurve) -> str:
    rows = zip(curve.angle_deg, 100 * curve.value, strict=True)
    return "\n".join([HEADER, *(f"{angle:.10g}; {percent:.10g}" for angle, percent in rows)])
