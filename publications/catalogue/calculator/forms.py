"""The calculator's form: a field, and the mirrors to weight in it."""

import re
from dataclasses import dataclass
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import Http404, QueryDict

from computations.plants.forms.field import SoiledFieldForm
from computations.plants.forms.pages import FieldPageForm
from computations.results.models import SOLAR_WEIGHTED, Result
from computations.results.visibility import visible_reductions
from labs.models import Quantity, State
from labs.visibility import Visitor, own_participations
from publications.catalogue.materials import (
    PublishedMaterial,
    listings,
    published_material,
    published_materials,
)
from publications.catalogue.mirrors import (
    EntryResults,
    MaterialVersion,
    Source,
    find_entry_results,
    mirror_of,
)
from sunconic.errors import InputError

MOST_MIRRORS = 8
PUBLISHED = re.compile(r"([\w-]{1,100})(?:@([1-9]\d{0,3}))?", re.ASCII)
OF_ENTRY = re.compile(r"([\w-]{1,50})/([\w-]{1,10})/([\w-]{1,40})", re.ASCII)


@dataclass(frozen=True)
class Choice:
    source: Source
    name: str
    group: str

    @property
    def is_published(self) -> bool:
        return isinstance(self.source, MaterialVersion)


class CalculatorForm(FieldPageForm, SoiledFieldForm):
    """A field, and the mirrors to weight in it, each named by a token.

    A token is `slug@version`, or `campaign/entry/sample` for an entry's own results.
    """

    material = forms.MultipleChoiceField(
        label="Materials",
        widget=forms.CheckboxSelectMultiple,
        error_messages={
            "required": "Choose at least one material.",
            "invalid_choice": "A material in this link does not exist, or is a lab's unpublished "
            "data. Sign in if it is yours, or choose another.",
        },
    )

    def __init__(self, user: Visitor, query: QueryDict, *, bound: bool, **kwargs: Any) -> None:
        self.choices = {choice.source.token: choice for choice in _offered(user)}
        query = query.copy()
        asked = query.getlist("material")[: MOST_MIRRORS + 1]
        self.tokens = list(dict.fromkeys(self._pinned(user, token) for token in asked))
        if not asked and "files" not in kwargs:
            self.tokens = self._of_latest_campaign()
        query.setlist("material", self.tokens)
        collector = "layout" if "layout" in query else "eurotrough"
        initial = {**query.dict(), "collector": collector, "material": self.tokens}
        super().__init__(user, query if bound else None, initial=initial, **kwargs)
        groups: dict[str, list[tuple[str, str]]] = {}
        for token, choice in self.choices.items():
            groups.setdefault(choice.group, []).append((token, choice.name))
        field: Any = self.fields["material"]
        field.choices = list(groups.items())

    def clean_material(self) -> list[Choice]:
        if len(self.tokens) > MOST_MIRRORS:
            raise ValidationError(f"Choose up to {MOST_MIRRORS} materials.")
        chosen = [self.choices[token] for token in self.tokens]
        for choice in chosen:
            try:
                mirror_of(choice.source)
            except InputError as error:
                raise ValidationError(f"{choice.name}: {error}") from None
        return chosen

    def _of_latest_campaign(self) -> list[str]:
        published = [choice for choice in self.choices.values() if choice.is_published]
        latest = [choice.source.token for choice in published if choice.group == published[0].group]
        return latest[:MOST_MIRRORS]

    def _pinned(self, user: Visitor, token: str) -> str:
        """Return the token with its version pinned, or unchanged if it names nothing visible.

        A link may name a mirror that is not on offer, such as an earlier version. It is then added
        to the choices.
        """
        if token in self.choices:
            return token
        try:
            if match := PUBLISHED.fullmatch(token):
                version = int(match[2]) if match[2] else None
                choice = _published(published_material(match[1], version))
            elif match := OF_ENTRY.fullmatch(token):
                choice = _of_entry(find_entry_results(user, *match.groups()))
            else:
                return token
        except Http404:
            return token
        self.choices[choice.source.token] = choice
        return choice.source.token


def _offered(user: Visitor) -> list[Choice]:
    published = [each for each in published_materials(listings()) if each.sun_conic_cells]
    own = (
        visible_reductions(user)
        .filter(entry__participation__in=own_participations(user))
        .filter(results__in=Result.objects.filter(SOLAR_WEIGHTED, quantity=Quantity.SUN_CONIC))
        .exclude(sample__campaign__state=State.PUBLISHED)
        .order_by("sample__campaign__slug", "entry__code", "sample__code")
        .values_list(
            "sample__campaign__slug", "entry__code", "sample__code", "id", "sample__campaign__title"
        )
        .distinct()
    )
    return [*map(_published, published), *(_of_entry(EntryResults(*row)) for row in own)]


def _published(material: PublishedMaterial) -> Choice:
    publication, title = material.publication, material.listing.sample.campaign.title
    version = MaterialVersion(material.listing.slug, publication.id, publication.version, title)
    return Choice(version, material.label, f"{title}, version {publication.version}")


def _of_entry(results: EntryResults) -> Choice:
    name = f"{results.sample}, entry {results.entry}"
    return Choice(results, name, f"{results.campaign_title}, own results")
