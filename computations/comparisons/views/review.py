"""The review page: the results that need attention, repeats, and leave to resubmit."""

from datetime import timedelta

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods, require_POST

from computations.comparisons import review
from computations.comparisons.forms import LeaveForm, RepeatForm
from computations.comparisons.review_groups import review_groups
from computations.comparisons.stated_uncertainties import questioned_uncertainties
from computations.comparisons.tables import unscored_codes
from computations.comparisons.views.common import shown_and_context
from labs.campaigns import allow_resubmission
from labs.visibility import SignedInRequest, coordinator_viewpoint
from sitekit.pagekit.forms import errors_shown_on, outcome_shown

_MOST_ROWS_UNFOLDED = 12


@require_http_methods(["GET", "HEAD", "POST"])
def review_page(request: SignedInRequest, slug: str) -> HttpResponse:
    shown, context = shown_and_context(request, slug)
    viewpoint = context["viewpoint"]
    taking_part = viewpoint.campaign.participations.filter(taken_out_at=None)
    everyone = taking_part.select_related("lab", "campaign")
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
    cells, questioned = shown.cells(), questioned_uncertainties(viewpoint)
    understating = {each.entry.id for each in questioned if each.is_too_small}
    groups = review_groups(cells, shown.findings(), understating)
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
        "questioned": questioned,
        "unscored": unscored_codes(cells),
        "groups": groups,
        "folded": sum(len(group.rows) for group in groups) > _MOST_ROWS_UNFOLDED,
    }
    return render(request, "comparisons/review.html", context)


@require_POST
def end_leave(request: SignedInRequest, slug: str, code: str) -> HttpResponse:
    viewpoint = coordinator_viewpoint(request.user, slug)
    participation = get_object_or_404(viewpoint.campaign.participations, code=code)
    with outcome_shown(request, "The leave to resubmit has ended."):
        review.end_resubmission(participation, request.user)
    return redirect("review", slug)
