"""The page of one result in review, with its thread and the decisions on it."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from computations.comparisons import admissions, review
from computations.comparisons.blinded_records import ShownCell, ShownScore
from computations.comparisons.forms import AdmissionForm, ExclusionForm, MessageForm
from computations.comparisons.models import Cell, Message
from computations.comparisons.standing import LeftOut
from computations.comparisons.views.common import cell_with_key, cells_of_sample, shown_and_context
from computations.comparisons.visibility import ShownEvaluation, shown_to, visible_messages
from computations.results.derived.fields import note_on
from labs.models import Entry
from labs.visibility import SignedInRequest, coordinator_viewpoint
from sitekit.pagekit.forms import errors_shown_on, outcome_shown


@require_http_methods(["GET", "HEAD", "POST"])
def result(
    request: SignedInRequest, slug: str, sample_code: str, key: str, code: str
) -> HttpResponse:
    """Show one result with its thread, and take a message or an exclusion.

    The page stays readable after the result is withdrawn, if there is a thread.
    """
    shown, context = shown_and_context(request, slug)
    viewpoint = context["viewpoint"]
    entry = get_object_or_404(viewpoint.entries().select_related("participation__lab"), code=code)
    sample = get_object_or_404(viewpoint.campaign.samples, code=sample_code)
    on_sample = visible_messages(viewpoint).filter(entry=entry, sample=sample)
    thread = [each for each in on_sample.select_related("author") if each.key == key]
    here = next((each for each in shown.cells(sample_code) if each.cell.key == key), None)
    score = here.score_of(code) if here else None
    if here is None or score is None:
        if not thread:
            raise Http404
        cell, label = None, thread[0].label
    else:
        cell, label = here.cell, here.cell.label

    excludes = "exclude" in request.POST
    if excludes and not (viewpoint.coordinates and cell):
        raise Http404
    exclusion_form = ExclusionForm(request.POST if excludes else None)
    message_form = MessageForm(request.POST if request.method == "POST" and not excludes else None)
    if cell and exclusion_form.is_valid():
        with errors_shown_on(exclusion_form):
            given = exclusion_form.cleaned_data
            # Derived results are excluded with their sources.
            within = _within(given["reach"], shown.cells(), cell, code)
            others = [each for each, _ in within if each.is_planned and each != cell]
            review.exclude(cell, entry, request.user, given["reason"], along_with=others)
            done = "The results are excluded." if others else "The result is excluded."
            messages.success(request, done)
            return redirect(request.path)
    if message_form.is_valid():
        with errors_shown_on(message_form):
            text = message_form.cleaned_data["text"]
            message = Message(entry=entry, sample=sample, key=key, label=label, text=text)
            review.write_message(viewpoint, message)
            return redirect(f"{request.path}#thread")
    context |= {
        "entry": entry,
        "sample": sample,
        "label": label,
        "cell": cell,
        "score": score,
        "effective_note": note_on([cell] if cell else []),
        "exclusion": review.exclusion_of(cell, entry) if cell else None,
        "exclusions": review.exclusions_of(entry).count(),
        "admission": admissions.admissions_in(cell, entry).first() if cell else None,
        "admission_form": AdmissionForm(auto_id="admission-%s"),
        "thread": thread,
        "exclusion_form": exclusion_form,
        "message_form": message_form,
    }
    return render(request, "comparisons/result.html", context)


@require_POST
def lift_exclusion(
    request: SignedInRequest, slug: str, sample_code: str, key: str, code: str
) -> HttpResponse:
    _, cell, entry = _to_decide_on(request, slug, sample_code, key, code)
    with outcome_shown(request, "The exclusion is lifted."):
        review.lift_exclusion(None if "all" in request.POST else cell, entry, request.user)
    return redirect("result", slug, sample_code, key, code)


@require_POST
def admit(
    request: SignedInRequest, slug: str, sample_code: str, key: str, code: str
) -> HttpResponse:
    shown, chosen, entry = _to_decide_on(request, slug, sample_code, key, code)
    form = AdmissionForm(request.POST)
    with outcome_shown(request, "Admitted. The assigned value is being computed again."):
        if not form.is_valid():
            raise ValidationError([str(error) for each in form.errors.values() for error in each])
        within = _within(form.cleaned_data["reach"], shown.cells(), chosen, code)
        cells = [cell for cell, score in within if score.left_out == LeftOut.OUTRANKED]
        admissions.admit(cells, entry, request.user, form.cleaned_data["reason"])
    return redirect("result", slug, sample_code, key, code)


@require_POST
def lift_admission(
    request: SignedInRequest, slug: str, sample_code: str, key: str, code: str
) -> HttpResponse:
    _, cell, entry = _to_decide_on(request, slug, sample_code, key, code)
    with outcome_shown(request, "The admission is lifted."):
        admissions.lift_admission(cell, entry, request.user)
    return redirect("result", slug, sample_code, key, code)


def _to_decide_on(
    request: SignedInRequest, slug: str, sample_code: str, key: str, code: str
) -> tuple[ShownEvaluation, Cell, Entry]:
    """Return the evaluation, cell and entry for a coordinator's decision, or raise Http404."""
    viewpoint = coordinator_viewpoint(request.user, slug)
    shown = shown_to(viewpoint)
    here = cell_with_key(cells_of_sample(shown, sample_code), key)
    return shown, here.cell, get_object_or_404(viewpoint.entries(), code=code)


def _within(
    reach: str, cells: list[ShownCell], chosen: Cell, code: str
) -> list[tuple[Cell, ShownScore]]:
    """Return the entry's results that a decision on the chosen cell covers with this `reach`."""
    return [
        (cell, score)
        for each in cells
        if (score := each.score_of(code))
        if (cell := each.cell) == chosen
        or reach == "all"
        or (reach == "sample" and cell.sample == chosen.sample)
    ]
