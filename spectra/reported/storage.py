"""The storing and withdrawal of reported values. Each is atomic with the jobs it requests."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from django.core.exceptions import ValidationError
from django.db import transaction
from django.template.defaultfilters import pluralize
from django.utils import timezone

from labs.campaigns import locked, record_if_acting, require_open_to
from labs.models import Entry, User
from labs.visibility import UNBLINDED, Viewpoint
from spectra.files import File
from spectra.models import ReportedValue
from spectra.reported.checks import by_measurement, checked_measurements
from spectra.reported.doubts import some_of
from spectra.signals import spectra_changed
from spectra.storage import keep_file
from sunconic.results_table import TableResult


@dataclass
class Submission:
    """What one entry's readings change."""

    entry: Entry
    added: list[ReportedValue] = field(default_factory=list)
    unchanged: list[ReportedValue] = field(default_factory=list)
    """Stored values that were sent again."""
    replaced: list[ReportedValue] = field(default_factory=list)
    others: list[ReportedValue] = field(default_factory=list)
    """The entry's current values of measurements that were not sent."""

    @property
    def values(self) -> list[ReportedValue]:
        return [*self.added, *self.unchanged]


def prepare_results(entry: Entry, results: Sequence[TableResult]) -> Submission:
    """Check the readings, and return what storing them would change."""
    entry = entry.source
    current = ReportedValue.objects.current().filter(entry=entry)
    stored = by_measurement(current.described().order_by("replicate"))
    submission = Submission(entry)
    for key, replicates in checked_measurements(entry, results).items():
        earlier = stored.pop(key, [])
        if _figures(earlier) == _figures(replicates):
            submission.unchanged += earlier
        else:
            submission.added += replicates
            submission.replaced += earlier
    submission.others = [value for replicates in stored.values() for value in replicates]
    return submission


@transaction.atomic
def store_results(
    entry: Entry, by: User, results: Sequence[TableResult], file: File | None = None
) -> Submission:
    """Store an entry's readings in place of its earlier ones of the same measurements.

    A measurement is a sample, a specimen and a setting, and its readings are replicates. Sending
    the same again changes nothing, even after the campaign has closed. Only a lab that sent `file`
    itself is ever shown it.
    """
    participation = entry.participation
    campaign = locked(participation.campaign)
    submission = prepare_results(entry, results)
    if not submission.added:
        return submission
    require_open_to(participation)

    now = timezone.now()
    kept = keep_file(participation.lab, file) if file else None
    sender = Viewpoint(by, campaign)
    file_is_own = not sender.coordinates and sender.own == [participation]
    for value in submission.added:
        value.created_at, value.uploaded_by = now, by
        value.file, value.file_is_own = kept, file_is_own
        value.after_unblinding = campaign.state in UNBLINDED
    for value in submission.replaced:
        value.replaced_at = now
    ReportedValue.objects.bulk_update(submission.replaced, ["replaced_at"], batch_size=500)
    ReportedValue.objects.bulk_create(submission.added, batch_size=500)

    deed = f"reported {count_values(submission.added)}"
    if submission.replaced:
        deed += f" in place of {len(submission.replaced)}"
    record_if_acting(participation, by, f"{deed} {_subjects(submission.added)}")
    _announce(submission.entry, submission.added)
    return submission


@transaction.atomic
def withdraw_values(entry: Entry, values: Sequence[ReportedValue], by: User, reason: str) -> None:
    """Withdraw some of an entry's current values. They stay on record."""
    if not (reason := reason.strip()):
        raise ValidationError({"reason": "Say why you withdraw it."})
    require_open_to(entry.participation)
    current = entry.reported_values.current().filter(id__in=[value.id for value in values])
    count = current.update(withdrawn_at=timezone.now(), withdrawn_by=by, withdrawal_reason=reason)
    if count != len(values):
        raise ValidationError("A value has been replaced or withdrawn already.")
    record_if_acting(
        entry.participation, by, f"withdrew {count_values(values)} {_subjects(values)}"
    )
    _announce(entry, values)


def describe_outcome(submissions: Sequence[Submission]) -> str:
    """Return what was stored, replaced and known already, in a sentence or two."""
    added = [value for each in submissions for value in each.added]
    replaced = [value for each in submissions for value in each.replaced]
    if not added:
        return "These values were stored already, so nothing changed."
    if not replaced:
        return f"Stored {count_values(added)}."
    return (
        f"Stored {count_values(added)} in place of {len(replaced)} reported earlier. "
        "What is replaced stays on record, and no longer counts."
    )


def count_values(values: Sequence[ReportedValue]) -> str:
    return f"{len(values)} value{pluralize(len(values))}"


def _subjects(values: Sequence[ReportedValue]) -> str:
    """Return the values' samples and settings in brief, for the audit trail."""
    samples = some_of((value.sample.code for value in values), ", ")
    return f"for {samples} ({some_of(map(str, values))})"


def _figures(replicates: Iterable[ReportedValue]) -> Counter[tuple[float, ...]]:
    """Return what tells readings apart, without their order and the rounding of a unit's change."""
    return Counter(
        tuple(round(x or 0, 12) for x in (each.value, each.uncertainty, each.coverage_factor))
        for each in replicates
    )


def _announce(entry: Entry, values: Iterable[ReportedValue]) -> None:
    for sample in {value.sample for value in values}:
        spectra_changed.send(ReportedValue, entry=entry, sample=sample)
