"""The forms of an import: the table, how it is read, and what it leaves open."""

import base64
import math
import textwrap
import uuid
from collections import Counter
from collections.abc import Iterator
from itertools import count
from pathlib import PurePath
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.safestring import mark_safe
from django.utils.text import slugify

from labs.forms.campaigns import MethodForm, NewCampaignForm
from labs.models import Campaign, MaterialKind, Quantity
from labs.plans import WAVELENGTH_RANGE_NM
from sitekit.pagekit.forms import NumberField, PercentField
from spectra.files import File
from spectra.imports.conditions import Setting
from spectra.imports.rounds import PastRound, PlannedSample
from spectra.imports.samples import LONGEST_CODE, guess_kind, propose_codes
from sunconic.results_table import ResultsTable, read_results_table

# The table travels in the page until it is confirmed, and Django takes 2.5 MB of a form's text.
LARGEST_TABLE_BYTES = 1_500_000
COLUMNS = {"labs": "Labs", "samples": "Samples", "spots": "Repeated readings"}
_LONGEST_PROPOSED_SLUG = 40
UNITS = {"percent": "Percent", "fraction": "Fractions"}


class TableForm(forms.Form):
    file = forms.FileField(label="Drop a spreadsheet of results here")

    def clean_file(self) -> File:
        if self.cleaned_data["file"].size > LARGEST_TABLE_BYTES:
            raise ValidationError(
                f"The file is larger than {LARGEST_TABLE_BYTES / 1e6:g} MB. Copy the table of "
                "results into a workbook of its own, or save it as CSV."
            )
        return File.from_upload(self.cleaned_data["file"])


class ReadingForm(forms.Form):
    """The table that is being confirmed, with the choices by which the page has read it.

    Nothing is stored before the confirmation, so the page carries all of it.
    """

    name = forms.CharField(max_length=255, widget=forms.HiddenInput)
    content = forms.CharField(widget=forms.HiddenInput)
    token = forms.UUIDField(widget=forms.HiddenInput)
    columns_are = forms.ChoiceField(choices=COLUMNS, required=False, widget=forms.HiddenInput)
    value_unit = forms.ChoiceField(choices=UNITS, required=False, widget=forms.HiddenInput)

    @classmethod
    def of(cls, file: File) -> ReadingForm:
        content = base64.b64encode(file.content).decode()
        return cls({"name": file.name, "content": content, "token": uuid.uuid4()})

    def clean_content(self) -> bytes:
        try:
            return base64.b64decode(self.cleaned_data["content"], validate=True)
        except ValueError:
            raise ValidationError("The table was damaged on its way.") from None

    @property
    def file(self) -> File:
        return File(self.cleaned_data["name"], self.cleaned_data["content"])

    def read(self) -> ResultsTable:
        choices = {name: self.cleaned_data[name] for name in ("columns_are", "value_unit")}
        return read_results_table(self.file.content, self.file.name, **choices)

    def changed(self, choices: dict[str, str]) -> ReadingForm:
        return ReadingForm({name: self.data.get(name) for name in self.fields} | choices)


class ChoicesForm(forms.Form):
    """The ways in which a table can be read otherwise."""

    prefix = "as"
    columns_are = forms.ChoiceField(label="The columns are", choices=COLUMNS)
    value_unit = forms.ChoiceField(label="The values are", choices=UNITS)

    def __init__(self, *args: Any, table: ResultsTable, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = {"columns_are": table.layout, "value_unit": table.value_unit}
        if table.layout not in COLUMNS or (table.layout == "spots" and _names_both(table)):
            del self.fields["columns_are"]

    @property
    def changes(self) -> dict[str, str]:
        return {n: self.cleaned_data[n] for n in self.changed_data} if self.is_valid() else {}


class AnswersForm(forms.Form):
    """Asks only what the table leaves open."""

    title = forms.CharField(label="Title of the campaign", max_length=200)
    slug = NewCampaignForm.base_fields["slug"]
    quantity = forms.ChoiceField(choices=[("", "Choose…"), *Quantity.choices])
    incidence_deg = NumberField(label="Incidence angle, °", min_value=0, max_value=89.9)
    acceptance_mrad = NumberField(
        label="Acceptance half-angle, mrad",
        required=False,
        min_value=0.5,
        max_value=1571,
        help_text="Sun-conic and specular values need it.",
    )
    wavelength_nm = NumberField(
        label="Wavelength, nm",
        required=False,
        min_value=WAVELENGTH_RANGE_NM[0],
        max_value=2600,
        help_text="Leave it empty if the values are solar-weighted.",
    )
    coverage_factor = NumberField(
        label="Coverage factor k",
        min_value=1,
        max_value=15,
        help_text="Of the table's uncertainties: 1 if they are standard, 2 for about 95 %.",
    )
    uncertainty = PercentField(
        label="Uncertainty (k = 2), %-p",
        required=False,
        help_text="For each value that has none. It gives En scores. 0.7 is usual.",
    )
    sigma_pt = PercentField(
        label=mark_safe("Allowed spread σ<sub>pt</sub>, %-p"),
        required=False,
        help_text="The standard deviation for proficiency assessment, which gives z-scores. Take "
        "it from what the values are for, not from this round.",
    )
    irradiance = MethodForm.base_fields["irradiance"]
    range_start_nm = MethodForm.base_fields["range_start_nm"]
    range_end_nm = MethodForm.base_fields["range_end_nm"]
    rule = MethodForm.base_fields["rule"]

    def __init__(self, *args: Any, past: PastRound, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.past = past
        self._drop_what_the_table_answers()
        self.initial = past.weighting | dict(self.initial)
        if self.is_bound:
            self.data = past.weighting | dict(self.data.items())
        self.question_names = [name for name in self.fields if name not in past.weighting]
        codes = propose_codes([name or "sample" for name in past.samples])
        for place, (name, code) in enumerate(zip(past.samples, codes, strict=True)):
            self._add_sample(place, name or "the sample", code)

    def _drop_what_the_table_answers(self) -> None:
        results = self.past.results
        settings = set(map(Setting.of, results))
        unknown = [setting for setting in settings if setting.quantity is None]
        is_open = {
            "quantity": bool(unknown),
            "incidence_deg": any(setting.incidence_deg is None for setting in settings),
            "acceptance_mrad": any(
                s.quantity != "hemispherical" and s.acceptance_mrad is None for s in settings
            ),
            "wavelength_nm": bool(unknown)
            and not any(r.wavelength_nm or r.band or r.is_stated_solar for r in results),
            "coverage_factor": any(r.uncertainty and not r.coverage_factor for r in results),
            "uncertainty": bool(self.past.without_uncertainty),
            "sigma_pt": bool(self.past.without_uncertainty),
            **dict.fromkeys(self.past.weighting, not all(s.wavelength_nm for s in settings)),
        }
        if any(setting.acceptance_mrad for setting in unknown):
            quantity: Any = self.fields["quantity"]
            quantity.choices = [c for c in quantity.choices if c[0] != Quantity.HEMISPHERICAL]
        self.fields["acceptance_mrad"].required = any(
            s.quantity not in (None, "hemispherical") and not s.acceptance_mrad for s in settings
        )
        for name in Setting._fields[:3]:
            lines = [result.line for result in results if getattr(result, name) is None]
            if is_open[name] and len(lines) < len(results) and name != "acceptance_mrad":
                self.fields[name].help_text = f"For the rows without one, such as line {lines[0]}."
        for name in [name for name, asked in is_open.items() if not asked]:
            del self.fields[name]

    def _add_sample(self, place: int, name: str, code: str) -> None:
        self.fields[f"code_{place}"] = forms.SlugField(
            max_length=LONGEST_CODE,
            initial=code,
            widget=forms.TextInput(attrs={"aria-label": f"Code of {name}"}),
            error_messages={"invalid": "Use letters from a to z, digits and hyphens."},
        )
        self.fields[f"kind_{place}"] = forms.ChoiceField(
            choices=MaterialKind.choices,
            initial=guess_kind(name),
            widget=forms.Select(attrs={"aria-label": f"Kind of {name}"}),
        )

    @property
    def questions(self) -> list[forms.BoundField]:
        return [self[name] for name in self.question_names]

    @property
    def weighting_questions(self) -> list[forms.BoundField]:
        return [self[name] for name in self.past.weighting if name in self.fields]

    @property
    def sample_rows(self) -> Iterator[tuple[str, forms.BoundField, forms.BoundField]]:
        for place, name in enumerate(self.past.samples):
            yield name, self[f"code_{place}"], self[f"kind_{place}"]

    def clean(self) -> None:
        answers = self.cleaned_data
        for name in ("uncertainty", "sigma_pt"):
            if answers.get(name) is not None and not 0.0001 <= answers[name] <= 0.1:
                self.add_error(name, "Give it in percentage points, from 0.01 to 10.")
        if answers.get("range_start_nm", 0) >= answers.get("range_end_nm", math.inf):
            self.add_error("range_end_nm", "The wavelength range must end above its start.")
        is_cone = answers.get("quantity") not in (None, Quantity.HEMISPHERICAL)
        if is_cone and answers.get("acceptance_mrad", 0) is None:
            self.add_error("acceptance_mrad", "Sun-conic and specular values need this angle.")
        codes = {n: code.lower() for n, code in answers.items() if n.startswith("code_")}
        uses = Counter(codes.values())
        for name in [name for name, code in codes.items() if uses[code] > 1]:
            self.add_error(name, "Another sample has this code.")

    @property
    def samples(self) -> dict[str, PlannedSample]:
        """The samples to plan, by their names in the table."""
        answers = self.cleaned_data
        return {
            name: PlannedSample(
                name or answers[f"code_{n}"], answers[f"code_{n}"], answers[f"kind_{n}"]
            )
            for n, name in enumerate(self.past.samples)
        }

    @property
    def method(self) -> dict[str, Any]:
        answers = self.cleaned_data
        return {name: answers[name] for name in Campaign.METHOD_FIELDS if name in answers}


def proposed_names(table: ResultsTable, file: File) -> dict[str, str]:
    """Return a title, and a short name of its first whole words that is still free."""
    title = (table.title or PurePath(file.name).stem.replace("_", " "))[:200]
    words = textwrap.wrap(slugify(title).replace("-", " "), _LONGEST_PROPOSED_SLUG)
    stem = words[0].replace(" ", "-") if words else "campaign"
    taken = set(Campaign.objects.filter(slug__startswith=stem).values_list("slug", flat=True))
    slugs = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return {"title": title, "slug": next(slug for slug in slugs if slug not in taken)}


def _names_both(table: ResultsTable) -> bool:
    return bool(table.results[0].lab and table.results[0].sample)
