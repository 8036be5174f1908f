"""The marking of warnings as seen, and its undoing."""

from collections import defaultdict
from collections.abc import Iterable
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction
from django.template.defaultfilters import pluralize

from labs.campaigns import record_if_acting
from labs.models import Entry, User
from spectra.models.doubts import SeenMark
from sunconic.checks import Cause


def seen_causes(entry_ids: Iterable[UUID]) -> defaultdict[UUID, set[Cause]]:
    """Return the causes that these entries have marked, keyed by spectrum or reported value id."""
    seen = defaultdict(set)
    marks = SeenMark.objects.filter(entry__in=set(entry_ids))
    for record_id, cause in marks.values_list("record_id", "cause"):
        seen[record_id].add(Cause(cause))
    return seen


@transaction.atomic
def set_seen(entry: Entry, by: User, cause: Cause, record_ids: set[UUID], *, seen: bool) -> None:
    """Mark one cause's warnings about an entry's spectra or reported values, or undo that.

    It changes no data, so it is allowed in every state of the campaign. Repeating it does nothing.
    """
    holder = entry.source
    sent = (holder.spectra, holder.reported_values)
    if sum(records.filter(id__in=record_ids).count() for records in sent) != len(record_ids):
        raise ValidationError("This entry has no such spectrum or reported value.")
    marks = SeenMark.objects.filter(entry=holder, cause=cause, record_id__in=record_ids)
    if seen:
        new = record_ids - set(marks.values_list("record_id", flat=True))
        unsaved = [SeenMark(entry=holder, cause=cause, record_id=each) for each in new]
        changed = len(SeenMark.objects.bulk_create(unsaved, ignore_conflicts=True))
    else:
        changed, _ = marks.delete()
    if changed:
        deed = f"marked {changed} warning{pluralize(changed)} as {'seen' if seen else 'not seen'}"
        record_if_acting(entry.participation, by, deed)
