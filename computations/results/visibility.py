"""The rules on who may see an entry's results and fits, and how much of its progress."""

from django.db.models import Q, QuerySet

from computations.results.models import Fit, Reduction
from computations.results.progress import PlanCell, Progress, Stage
from labs.models import Entry
from labs.visibility import Viewpoint, Visitor, visible_entries


def visible_reductions(user: Visitor) -> QuerySet[Reduction]:
    """Return the current reductions of the entries whose records the user may see."""
    return Reduction.objects.filter(entry__in=visible_entries(user), is_current=True)


def visible_fits(user: Visitor) -> QuerySet[Fit]:
    """Return the fits, current or not, of the entries whose records the user may see."""
    entries = visible_entries(user).values("id")
    return Fit.objects.filter(
        Q(reduction__entry__in=entries) | Q(overview__reduction__entry__in=entries)
    )


def listed_entries(viewpoint: Viewpoint) -> QuerySet[Entry]:
    """Return the entries on the progress page: a lab's own, and for a coordinator all."""
    if viewpoint.coordinates:
        return Entry.objects.filter(participation__campaign=viewpoint.campaign)
    return viewpoint.own_entries()


def has_progress_line(viewpoint: Viewpoint, entry: Entry) -> bool:
    """Return whether an entry is in the table of labs. A blind reader gets one for each lab."""
    return entry.participation.taken_out_at is None and (entry.counts or viewpoint.oversees)


def visible_stages(viewpoint: Viewpoint) -> list[Stage]:
    """Return the stages that the table of labs tells apart."""
    return list(Stage) if viewpoint.oversees else [Stage.DONE, Stage.MISSING]


def progress_seen_from(viewpoint: Viewpoint, progress: Progress) -> Progress:
    """Return an entry's progress. A blind coordinator learns only which cells have come in."""
    if viewpoint.sees_records_of(progress.entry.participation):
        return progress
    return Progress(progress.entry, [[_blinded(cell) for cell in row] for row in progress.cells])


def _blinded(cell: PlanCell) -> PlanCell:
    """Return the cell as come in or missing. That it is not expected would tell of the data."""
    has_come_in = cell.result is not None or cell.stage == Stage.COMPUTING
    return PlanCell(cell.sample, cell.condition, Stage.DONE if has_come_in else Stage.MISSING)
