"""The import's one page: it takes a table, shows how it was read, and makes the campaign."""

import uuid

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import redirect, render

from labs.models import Campaign
from labs.views.forms import posted, shows_and_takes_form
from labs.visibility import SignedInRequest
from sitekit.pagekit.forms import errors_shown_on
from spectra.imports.forms import AnswersForm, ChoicesForm, ReadingForm, TableForm, proposed_names
from spectra.imports.preview import grid_of
from spectra.imports.rounds import PastRound, import_round
from spectra.imports.statement import describe_supplied
from spectra.reported.weightings import weighting_warnings
from sunconic.errors import InputError
from sunconic.results_table import ResultsTable

LAYOUTS = {
    "long": "A row for each value",
    "labs": "A column for each lab",
    "samples": "A column for each sample",
    "spots": "A column for each repeated reading",
    "conditions": "A column for each condition",
}


@shows_and_takes_form
def import_table(request: SignedInRequest) -> HttpResponse:
    if not request.user.is_coordinator:
        raise PermissionDenied("Only a coordinator can import a round robin.")
    form = TableForm(posted(request), request.FILES or None)
    reading = ReadingForm(request.POST)
    if is_new := form.is_valid():
        reading = ReadingForm.of(form.cleaned_data["file"])
    if reading.is_valid():
        try:
            table = reading.read()
        except InputError as error:
            form.errors.clear()
            form.add_error("file", str(error))
        else:
            return _show(request, reading, table) if is_new else _answer(request, reading, table)
    return render(request, "spectra/imports/table.html", {"form": form})


def _answer(request: SignedInRequest, reading: ReadingForm, table: ResultsTable) -> HttpResponse:
    """Read the table anew if a choice has changed, since only what was shown can be confirmed."""
    changed = reading.changed(changes := ChoicesForm(request.POST, table=table).changes)
    if changes and changed.is_valid():
        try:
            reading, table = changed, changed.read()
        except InputError as error:
            messages.error(request, f"The table cannot be read in that way. {error}")
    past = PastRound(table.results, table.irradiance)
    if changes or "confirm" not in request.POST or past.why_not_importable():
        return _show(request, reading, table)
    answers = AnswersForm(request.POST, past=past)
    if answers.is_valid():
        with errors_shown_on(answers):
            campaign = _confirm(request, reading, answers)
            done = f"Imported {len(past.results)} values of {len(past.labs)} labs."
            messages.success(request, f"{done} The campaign is in review.")
            for warning in weighting_warnings(table, campaign.weighting):
                messages.warning(request, warning)
            return redirect("comparison", campaign.slug)
    return _show(request, reading, table, answers)


def _confirm(request: SignedInRequest, reading: ReadingForm, answers: AnswersForm) -> Campaign:
    # The same page, sent twice with the same answers, names the same campaign.
    sent = repr([request.user.id, reading.cleaned_data, answers.cleaned_data])
    return import_round(
        request.user,
        answers.past.completed(answers.cleaned_data),
        answers.samples,
        reading.file,
        campaign_id=uuid.uuid5(reading.cleaned_data["token"], sent),
        title=answers.cleaned_data["title"],
        slug=answers.cleaned_data["slug"],
        method=answers.method,
        supplied=describe_supplied(answers.past, answers.cleaned_data),
    )


def _show(
    request: SignedInRequest,
    reading: ReadingForm,
    table: ResultsTable,
    answers: AnswersForm | None = None,
) -> HttpResponse:
    past = PastRound(table.results, table.irradiance)
    context = {
        "reading": reading,
        "table": table,
        "layout": LAYOUTS[table.layout],
        "choices": ChoicesForm(table=table),
        "past": past,
        "refusal": past.why_not_importable(),
    }
    if not context["refusal"]:
        typed = {
            name: text for name, text in request.POST.items() if name in AnswersForm.base_fields
        }
        initial = proposed_names(table, reading.file) | typed
        context["answers"] = answers or AnswersForm(past=past, initial=initial)
        context["groups"], context["hidden_rows"] = grid_of(past)
        context["factors"] = sorted({r.coverage_factor or 0 for r in past.results if r.uncertainty})
    return render(request, "spectra/imports/confirm.html", context)
