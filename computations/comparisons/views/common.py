"""Helpers that the comparison's views share."""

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
    """Return the evaluation as the user may see it, and the pages' common template context."""
    viewpoint = campaign_viewpoint(request.user, slug)
    # Read the jobs first: if all are done, the evaluation read afterwards includes their results.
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
    """Return the cells of one sample, or raise Http404 if it has none."""
    if cells := shown.cells(sample_code):
        return cells
    raise Http404


def cell_with_key(cells: list[ShownCell], key: str) -> ShownCell:
    """Return the cell with this key, or raise Http404."""
    for each in cells:
        if each.cell.key == key:
            return each
    raise Http404
