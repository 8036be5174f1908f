"""The forms of this app's pages, and the base class for other pages' field forms."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import Http404, QueryDict

from computations.plants import limits
from computations.plants.forms.field import CoordinatesForm, FieldForm
from computations.plants.models import FieldFile, FileKind
from computations.plants.storage import store_file
from computations.plants.visibility import own_files, own_sites, permitted_spec, usable_files
from labs.visibility import Visitor
from sunconic.fields.collectors.named import COLLECTORS, SIZES
from sunconic.fields.weather.files import FORMATS

LAYOUT_HELP = "A table of x (east), y (north) and optionally z, in metres from the tower's foot."
WEATHER_HELP = f"{FORMATS}."
NOT_USABLE = (
    "This field uses a file or a saved site that is private, was deleted or has expired. "
    "Sign in if it is yours, or choose another."
)
# The optional sizes that stand beside the needed ones. The others are folded away.
IN_FIRST_VIEW = ("axis_azimuth", "field_radius")


@dataclass(frozen=True)
class SizeField:
    """A size's bound field, the collectors that have it, and whether they need it."""

    field: forms.BoundField
    kinds: list[str]
    needed: bool


class SiteForm(CoordinatesForm):
    name = forms.CharField(max_length=100)

    field_order = ["name"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["latitude"].required = self.fields["longitude"].required = True

    def clean_altitude(self) -> float:
        return self.cleaned_data["altitude"] or 0.0


class FileForm(forms.Form):
    kind = forms.ChoiceField(choices=FileKind)
    file = forms.FileField(help_text=f"Layout: {LAYOUT_HELP.lower()} Weather: {WEATHER_HELP}")
    shared_by_link = forms.BooleanField(
        label="Anyone with a result's link may use it",
        required=False,
        help_text="They can then see a layout's positions and a weather file's site.",
    )


class FieldPageForm(FieldForm):
    """A field form that offers the visitor's sites and files, and accepts new files.

    Its `spec` has already passed `permitted`.
    """

    layout_upload = forms.FileField(label="Upload a layout", required=False, help_text=LAYOUT_HELP)
    weather_upload = forms.FileField(
        label="Upload a weather file", required=False, help_text=WEATHER_HELP
    )

    anonymous_days = limits.ANONYMOUS_FILE_LIFETIME.days

    def __init__(self, user: Visitor, data: QueryDict | None, **kwargs: Any) -> None:
        super().__init__(None if data is None else data.copy(), **kwargs)
        self.user = user
        self.refused_uploads: dict[str, list[str]] = {}
        self._store_uploads()
        self._offer("site", "Coordinates", [(site.id, site.name) for site in own_sites(user)])
        own = list(own_files(user))
        for kind, nothing in (("layout", "A new file"), ("weather", "None: clear sky")):
            files = dict.fromkeys([*self._named_file(kind), *own])
            self._offer(
                kind, nothing, [(f.id, f"{f} ({f.summary})") for f in files if f.kind == kind]
            )

    def main_sizes(self) -> list[SizeField]:
        return [size for size in self._sizes() if size.needed or size.field.name in IN_FIRST_VIEW]

    def folded_sizes(self) -> list[SizeField]:
        """Return the sizes of receivers and mirrors, for which typical ones can stand in."""
        main = self.main_sizes()
        return [size for size in self._sizes() if size not in main]

    def kinds_with_folded_sizes(self) -> list[str]:
        return sorted({kind for size in self.folded_sizes() for kind in size.kinds})

    def has_folded_size(self) -> bool:
        return any(size.field.value() for size in self.folded_sizes())

    def refuse_surplus(self, name: str, reason: str) -> None:
        """Ignore a surplus parameter, and drop its errors.

        The page hides such a field, but the browser still sends what was typed into it.
        """
        self.errors.pop(name, None)

    def clean(self) -> None:
        for kind, reasons in self.refused_uploads.items():
            self.add_error(f"{kind}_upload", ValidationError(reasons))
        super().clean()
        if "layout" in self.refused_uploads:
            self.errors.pop("layout", None)
        if not self.errors:
            try:
                self.spec = permitted_spec(self.spec, self.user)
            except Http404:
                self.add_error(None, ValidationError(NOT_USABLE, code="hidden"))

    def _sizes(self) -> list[SizeField]:
        sizes = []
        for name in SIZES:
            kinds = [kind for kind, each in COLLECTORS.items() if name in each.sizes]
            sizes.append(SizeField(self[name], kinds, name in COLLECTORS[kinds[0]].needed))
        return sizes

    def _store_uploads(self) -> None:
        """Store the uploads before validation, so that an error in another field loses no file."""
        data: Any = self.data
        for kind in FileKind.values:
            upload = self.files.get(f"{kind}_upload")
            if upload is None or (kind == "layout" and data.get("collector") != "layout"):
                continue
            try:
                data[kind] = str(store_file(self.user, kind, upload).id)
            except ValidationError as error:
                self.refused_uploads[kind] = error.messages
            except limits.Busy as busy:
                self.refused_uploads[kind] = [str(busy)]
        self.files = type(self.files)()

    def _named_file(self, kind: str) -> list[FieldFile]:
        """Return the usable file that the form's data names, in a list of at most one.

        A file that came with a shared link is not among the visitor's own.
        """
        with suppress(ValidationError):
            if file_id := self.fields[kind].clean(self[kind].value()):
                return list(usable_files(self.user).filter(id=file_id))
        return []

    def _offer(self, name: str, nothing: str, choices: list[tuple[Any, str]]) -> None:
        self.fields[name].widget = forms.Select(
            choices=[("", nothing), *choices] if choices else []
        )
