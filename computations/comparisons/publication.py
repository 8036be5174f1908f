"""The publication of a campaign's evaluation as a numbered version."""

from dataclasses import dataclass
from typing import Literal

from django.core.exceptions import ValidationError
from django.db import transaction

from computations.comparisons.inputs import current_reductions, input_digest
from computations.comparisons.models import Evaluation, Publication
from computations.comparisons.review import with_leave
from computations.comparisons.signals import published
from computations.results.tasks import reduce_spectra, reduction_subject
from labs.campaigns import change_state, locked
from labs.models import Campaign, Entry, State, User
from labs.signals import setup_changed
from sitekit.jobs.digests import METHOD_VERSION
from sitekit.jobs.kinds import KINDS
from sitekit.jobs.models import Job, JobQuerySet, Status


def result_jobs(campaign: Campaign) -> JobQuerySet:
    """Return the jobs on which the campaign's evaluation depends."""
    return Job.objects.filter(group=campaign.id)


@dataclass(frozen=True)
class Obstacle:
    kind: Literal["state", "failed", "pending", "leave", "empty", "stale"]
    text: str


def obstacle_to_publishing(campaign: Campaign) -> Obstacle | None:
    """Return the first reason why the campaign cannot be published now, or None."""
    if campaign.state == State.PUBLISHED:
        return Obstacle("state", "The campaign is published. To change it, start a correction.")
    if campaign.state != State.REVIEW:
        text = "A campaign can be published once it is closed and in review."
        return Obstacle("state", text)
    # One query, since between two a job could finish and request the next unnoticed.
    waiting = set(
        result_jobs(campaign).exclude(status=Status.DONE).values_list("status", flat=True)
    )
    if waiting - {Status.FAILED}:
        return Obstacle("pending", "Results are still being computed. Try again in a moment.")
    if waiting:
        return Obstacle("failed", "Some results could not be computed.")
    if codes := ", ".join(each.code for each in with_leave(campaign)):
        return Obstacle("leave", f"Leave to resubmit still runs for {codes}. Wait, or end it.")
    evaluation = campaign.evaluations.filter(is_current=True).first()
    if evaluation is not None and _is_stale(campaign, evaluation):
        return Obstacle("stale", "The method or the data changed since the last evaluation.")
    if evaluation is None or not evaluation.cells.exclude(assigned_value=None).exists():
        return Obstacle("empty", "There is no result to publish.")
    return None


def failures(campaign: Campaign) -> list[tuple[str, str]]:
    """Return a name and the error for each failed job. It names labs, so it is for coordinators."""
    entries = Entry.objects.filter(participation__campaign=campaign)
    samples = list(campaign.samples.all())
    names = {
        (reduce_spectra.name, reduction_subject(entry.id, sample.id)): (
            f"{entry.participation.lab} ({entry}) on {sample}"
        )
        for entry in entries.select_related("participation__lab")
        for sample in samples
    }
    failed = result_jobs(campaign).failed()
    return [(names.get((job.kind, job.subject), "The evaluation"), job.error) for job in failed]


@transaction.atomic
def compute_again(campaign: Campaign) -> None:
    """Retry the campaign's failed jobs, and recompute what is stale. The rest is left as it is."""
    campaign = locked(campaign)
    for job in result_jobs(campaign).failed():
        KINDS[job.kind].request(job.subject)
    setup_changed.send(Campaign, campaign=campaign)


@transaction.atomic
def publish(campaign: Campaign, by: User, reason: str = "") -> Publication:
    """Freeze the current evaluation as the next version, and send `published`.

    Raise ValidationError if there is an obstacle, or if a correction has no reason.
    """
    campaign = locked(campaign)
    if obstacle := obstacle_to_publishing(campaign):
        raise ValidationError(obstacle.text)
    version = campaign.publications.count() + 1
    if version > 1 and not reason.strip():
        raise ValidationError({"reason": "Say what this version corrects."})
    publication = campaign.publications.create(
        version=version,
        evaluation=campaign.evaluations.get(is_current=True),
        published_by=by,
        reason=reason.strip(),
    )
    corrects = f" It corrects: {publication.reason}" if publication.reason else ""
    event = f"Published version {version}.{corrects}"
    change_state(campaign, State.REVIEW, State.PUBLISHED, by, event)
    published.send(Publication, publication=publication)
    return publication


def _is_stale(campaign: Campaign, evaluation: Evaluation) -> bool:
    by_older_method = current_reductions(campaign).exclude(method_version=METHOD_VERSION)
    return evaluation.input_digest != input_digest(campaign) or by_older_method.exists()
