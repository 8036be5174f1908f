"""What the pages of a comparison share."""

from typing import Any

from django.http import Http404

from computations.comparisons.blinded_records import ShownCell
from computations.comparisons.publication import result_jobs
from computations.comparisons.visibility import ShownEvaluation, shown_to
from labs.models import State
from labs.visibility import SignedInRequest, campaign_viewpoint
from sitekit.jobs.models import Status


def shown_and_context(
    request: SignedInRequest, slug: str
) -> tuple[ShownEvaluation, dict[str, Any]]:
    viewpoint = campaign_viewpoint(request.user, slug)
    # Jobs first: once all read as done, the evaluation that is read after them is theirs.
    waiting = result_jobs(viewpoint.campaign).exclude(status=Status.DONE)
    statuses = set(waiting.values_list("status", flat=True))
    shown = shown_to(viewpoint, request.GET.get("version"))
    live = shown.publication is None
    return shown, {
        "viewpoint": viewpoint,
        "publication": shown.publication,
        "publications": list(viewpoint.campaign.publications.all()),
        "pending": live and bool(statuses - {Status.FAILED}),
        "failed": live and Status.FAILED in statuses,
        "decides": live and viewpoint.coordinates and viewpoint.campaign.state == State.REVIEW,
    }


def cells_of_sample(shown: ShownEvaluation, sample_code: str) -> list[ShownCell]:
    if cells := shown.cells(sample_code):
        return cells
    raise Http404


def cell_with_key(cells: list[ShownCell], key: str) -> ShownCell:
    for each in cells:
        if each.cell.key == key:
            return each
    raise Http404
