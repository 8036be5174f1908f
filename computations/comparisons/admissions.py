"""A coordinator's decision to let a result count although two labs have better ones."""

from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from computations.comparisons.models import Admission, Cell
from computations.comparisons.review import announce_lifting, locked_in_review, record_decisions
from computations.comparisons.tasks import request_evaluation
from labs.models import Entry, User
from labs.notices import tell


@transaction.atomic
def admit(cells: Sequence[Cell], entry: Entry, by: User, reason: str) -> None:
    """Let an entry's outranked results in these cells count, and notify the lab.

    A result that is admitted already keeps its own reason. Raise ValidationError if there is no
    reason, or nothing to admit.
    """
    campaign = locked_in_review(entry.participation.campaign)
    if not (reason := reason.strip()):
        raise ValidationError({"reason": "Say why the result should count."})
    cells = [cell for cell in cells if not admissions_in(cell, entry).exists()]
    if not cells:
        raise ValidationError("This result is not outranked, or is admitted already.")
    listed = record_decisions(Admission, "Admitted", cells, entry, by, reason)
    news = f"These modelled results of {entry} now count toward the assigned value:\n{listed}"
    tell(entry.participation, "a result is admitted", f"{news}\n\nReason: {reason}", "review")
    request_evaluation(campaign)


@transaction.atomic
def lift_admission(cell: Cell, entry: Entry, by: User) -> None:
    """Lift the admission of an entry's result, so that better ones outrank it again."""
    campaign = locked_in_review(entry.participation.campaign)
    if not admissions_in(cell, entry).update(lifted_at=timezone.now(), lifted_by=by):
        raise ValidationError("This result is not admitted.")
    announce_lifting(entry, by, f"the admission of {entry} for {cell}", "an admission is lifted")
    request_evaluation(campaign)


def admissions_in(cell: Cell, entry: Entry) -> QuerySet[Admission]:
    """Return the admission now in force, if any. The current evaluation may not have it yet."""
    return Admission.objects.filter(entry=entry, sample=cell.sample, key=cell.key, lifted_at=None)
