"""What the pages of a comparison share."""

from typing import Any

from django.http import Http404

from computations.comparisons.presenting import Shown, shown_to
from computations.comparisons.publishing import result_jobs
from computations.comparisons.shown import ShownCell
from labs.models import State
from labs.visibility import SignedInRequest, viewpoint
from sitekit.jobs.models import Status


def shown_and_context(request: SignedInRequest, slug: str) -> tuple[Shown, dict[str, Any]]:
    view = viewpoint(request.user, slug)
    # Jobs first: once all read as done, the evaluation that is read after them is theirs.
    waiting = result_jobs(view.campaign).exclude(status=Status.DONE)
    statuses = set(waiting.values_list("status", flat=True))
    shown = shown_to(view, request.GET.get("version"))
    live = shown.publication is None
    return shown, {
        "view": view,
        "publication": shown.publication,
        "publications": list(view.campaign.publications.all()),
        "pending": live and bool(statuses - {Status.FAILED}),
        "failed": live and Status.FAILED in statuses,
        "decides": live and view.coordinates and view.campaign.state == State.REVIEW,
    }


def cells_of_sample(shown: Shown, sample_code: str) -> list[ShownCell]:
    if cells := shown.cells(sample_code):
        return cells
    raise Http404


def cell_with_key(cells: list[ShownCell], key: str) -> ShownCell:
    for each in cells:
        if each.cell.key == key:
            return each
    raise Http404
