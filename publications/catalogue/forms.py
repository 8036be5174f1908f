"""Forms for the query parameters that the catalogue's pages and API share."""

from django import forms

from labs.models import MaterialKind


class FilterForm(forms.Form):
    search = forms.CharField(
        label="Search",
        required=False,
        max_length=100,
        widget=forms.SearchInput(attrs={"placeholder": "Name, type or campaign"}),
    )
    kind = forms.ChoiceField(
        label="Type", required=False, choices=[("", "All types"), *MaterialKind.choices]
    )
    campaign = forms.SlugField(
        label="A campaign's slug", required=False, max_length=50, widget=forms.HiddenInput
    )


class VersionForm(forms.Form):
    version = forms.IntegerField(
        label="Version of the publication",
        help_text="By default the latest.",
        required=False,
        min_value=1,
        max_value=9999,
    )
