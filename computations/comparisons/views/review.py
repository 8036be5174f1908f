"""The review pages: the results that need attention, and one result with its thread."""

from datetime import timedelta

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_POST

from computations.comparisons import review
from computations.comparisons.blinded_records import ShownCell, ShownScore
from computations.comparisons.forms import ExclusionForm, LeaveForm, MessageForm, RepeatForm
from computations.comparisons.models import Cell, Message
from computations.comparisons.tables import unscored_codes
from computations.comparisons.views.common import cell_with_key, cells_of_sample, shown_and_context
from computations.comparisons.visibility import shown_to, visible_messages
from labs.campaigns import allow_resubmission
from labs.visibility import SignedInRequest, coordinator_viewpoint
from sitekit.pagekit.forms import errors_shown_on, outcome_shown


@require_http_methods(["GET", "HEAD", "POST"])
def review_page(request: SignedInRequest, slug: str) -> HttpResponse:
    shown, context = shown_and_context(request, slug)
    viewpoint = context["viewpoint"]
    everyone = viewpoint.campaign.participations.select_related("lab", "campaign")
    labs = {each.code: each for each in everyone if viewpoint.sees_records_of(each)}
    choices = [(code, f"{each.lab} ({code})") for code, each in labs.items()]
    posted, on_repeat = request.POST if request.method == "POST" else None, "repeat" in request.POST
    if posted is not None and not viewpoint.coordinates:
        raise Http404
    repeats = viewpoint.entries().exclude(repeats=None).select_related("participation__lab")
    repeat_form = RepeatForm(posted if on_repeat else None, repeats=repeats)
    if repeat_form.is_valid():
        with errors_shown_on(repeat_form):
            set_aside = "set_aside" in request.POST
            given = repeat_form.cleaned_data
            review.decide_on_repeat(
                given["repeat"], request.user, given["reason"], set_aside=set_aside
            )
            return redirect("review", slug)
    form = LeaveForm(None if on_repeat else posted, labs=choices)
    if form.is_valid():
        with errors_shown_on(form):
            participation = labs[form.cleaned_data["lab"]]
            until = timezone.now() + timedelta(days=form.cleaned_data["days"])
            allow_resubmission(participation, request.user, until)
            messages.success(request, f"{participation.lab} may resubmit.")
            return redirect("review", slug)
    cells = shown.cells()
    context |= {
        "form": form,
        "repeats": repeats,
        "repeat_form": repeat_form,
        "leaves": [
            (each, viewpoint.campaign.format_time(each.resubmit_until))
            for each in labs.values()
            if each.resubmit_until and each.may_resubmit
        ],
        "threads": review.last_messages(viewpoint),
        "unscored": unscored_codes(cells),
        "rows": [
            (each.cell, score)
            for each in cells
            for score in each.scores
            if score.entry.shows_records and _needs_a_look(score)
        ],
    }
    return render(request, "comparisons/review.html", context)


@require_POST
def end_leave(request: SignedInRequest, slug: str, code: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    participation = get_object_or_404(viewpoint.campaign.participations, code=code)
    with outcome_shown(request, "The leave to resubmit has ended."):
        review.end_resubmission(participation, request.user)
    return redirect("review", slug)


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
            others = _within(given["reach"], shown.cells(), cell, code)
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
        "exclusion": review.exclusion_of(cell, entry) if cell else None,
        "exclusions": review.exclusions_of(entry).count(),
        "thread": thread,
        "exclusion_form": exclusion_form,
        "message_form": message_form,
    }
    return render(request, "comparisons/result.html", context)


@require_POST
def lift_exclusion(
    request: SignedInRequest, slug: str, sample_code: str, key: str, code: str
) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    here = cell_with_key(cells_of_sample(shown_to(viewpoint), sample_code), key)
    entry = get_object_or_404(viewpoint.entries(), code=code)
    with outcome_shown(request, "The exclusion is lifted."):
        cell = None if "all" in request.POST else here.cell
        review.lift_exclusion(cell, entry, request.user)
    return redirect("result", slug, sample_code, key, code)


def _within(reach: str, cells: list[ShownCell], chosen: Cell, code: str) -> list[Cell]:
    """Return the other cells of the plan that an exclusion with this `reach` covers.

    Derived results are left out, since they are excluded with their sources.
    """
    return [
        cell
        for each in cells
        if (cell := each.cell) != chosen and cell.is_planned and each.score_of(code)
        if reach == "all" or (reach == "sample" and cell.sample == chosen.sample)
    ]


def _needs_a_look(score: ShownScore) -> bool:
    reviewed = score.exclusion is not None or score.revised
    return score.signal != "none" or score.partial or score.poor_fit or reviewed
