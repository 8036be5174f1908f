"""The button that marks warnings as seen, on the progress page and on a spectrum's."""

from uuid import UUID

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from labs.visibility import SignedInRequest, campaign_viewpoint
from sitekit.pagekit.forms import outcome_shown
from spectra.seen_marks import set_seen
from sunconic.checks import Cause

_MOST_RECORDS = 10_000


class SeenForm(forms.Form):
    cause = forms.TypedChoiceField(choices=[(each, each) for each in Cause], coerce=Cause)
    records = forms.CharField(help_text="Ids of spectra or reported values, separated by spaces.")
    undo = forms.BooleanField(required=False)
    back_to_spectrum = forms.UUIDField(required=False)

    def clean_records(self) -> set[UUID]:
        ids = self.cleaned_data["records"].split(maxsplit=_MOST_RECORDS)
        return set(map(forms.UUIDField().clean, ids))


@require_POST
def mark_seen(request: SignedInRequest, slug: str, entry_id: UUID) -> HttpResponse:
    viewpoint = campaign_viewpoint(request.user, slug)
    entry = get_object_or_404(viewpoint.represented_entries(), id=entry_id)
    form = SeenForm(request.POST)
    is_valid, given = form.is_valid(), form.cleaned_data
    outcome = "The warning is shown again." if given["undo"] else "The warning is marked as seen."
    with outcome_shown(request, outcome):
        if not is_valid:
            raise ValidationError("Name a warning's cause, and the spectra or values it concerns.")
        set_seen(entry, request.user, given["cause"], given["records"], seen=not given["undo"])
    if given.get("back_to_spectrum"):
        return redirect("spectrum", given["back_to_spectrum"])
    return redirect(f"{reverse('progress', args=[slug])}?entry={entry.code}#warnings-{entry.code}")
