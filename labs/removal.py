"""The deletion of a campaign that was never published, with all that only it needed."""

from contextlib import suppress

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import ProtectedError

from labs.campaigns import locked
from labs.dependents import dependents, is_in_use, purge, relations_to
from labs.invitations import withdraw
from labs.mail import notify_lab, subject_of
from labs.models import Campaign, Lab, Material, Participation, Sample, State, User
from labs.signals import campaign_deleted
from sitekit.jobs.kinds import KINDS
from sitekit.jobs.models import Job

NOTICE = (
    "The coordinator has deleted the round robin “{campaign}”, with all that was sent to it. "
    "Your account, your lab and its instruments stay as they are."
)


def why_not_deletable(campaign: Campaign, by: User) -> str | None:
    """Return why this user cannot delete the campaign, or None if they can."""
    if not campaign.coordinators.filter(id=by.id).exists():
        return "Only its coordinators can delete a campaign."
    if campaign.state == State.PUBLISHED or campaign.publications.exists():
        return "A campaign that has been published cannot be deleted, since others may cite it."
    return None


def data_in(campaign: Campaign) -> list[str]:
    """Return counts of what people have entered on the campaign's samples, as in "12 spectra"."""
    counts = []
    for relation in relations_to(Sample):
        options = relation.related_model._meta
        has_author = any(field.related_model is User for field in options.fields)
        if has_author and (count := dependents(relation, campaign.samples.all()).count()):
            noun = options.verbose_name if count == 1 else options.verbose_name_plural
            counts.append(f"{count} {noun}")
    return counts


@transaction.atomic
def delete_campaign(campaign: Campaign, by: User) -> None:
    """Delete the campaign and all that hangs on it, and tell the members of its labs."""
    campaign = locked(campaign)
    if reason := why_not_deletable(campaign, by):
        raise ValidationError(reason)
    participations = list(campaign.participations.select_related("lab"))
    materials = list(campaign.samples.values_list("material", flat=True))
    for each in participations:
        notify_lab(each, subject_of(campaign, "deleted"), NOTICE.format(campaign=campaign))
    withdraw(campaign.invitations.all())
    _cancel_jobs(campaign)
    purge(Campaign.objects.filter(id=campaign.id))
    Material.objects.filter(id__in=materials).exclude(is_in_use(Material)).delete()
    campaign_deleted.send(Campaign, labs=[each.lab for each in participations])
    for each in participations:
        discard_if_abandoned(each.lab)


def discard_if_abandoned(lab: Lab) -> None:
    """Delete a lab that has no member and no campaign, with its instruments, mirrors and files.

    It stays if anything else still names it, such as a specimen's hand-over.
    """
    abandoned = Lab.objects.filter(id=lab.id, memberships=None, participations=None)
    owned = {each.related_model for each in relations_to(Lab) if not each.field.null}
    with suppress(ProtectedError), transaction.atomic():
        purge(abandoned, within=owned - {Participation})


def _cancel_jobs(campaign: Campaign) -> None:
    """Delete the campaign's jobs. One that is running loses its claim, and so stores nothing."""
    records = Campaign.objects.filter(id=campaign.id)
    ids = {
        str(each)
        for relation in relations_to(Campaign)
        for each in dependents(relation, records).values_list("pk", flat=True)
    }
    # A job that holds up no publication is in no group, but its subject names what it works on.
    loose = Job.objects.filter(group=None).values_list("id", "subject")
    Job.objects.filter(
        id__in=[job for job, subject in loose if ids & set(subject.split())]
    ).delete()
    # A job that is just finishing requests one of a later kind, so the earlier kinds go first.
    for kind in KINDS:
        Job.objects.filter(group=campaign.id, kind=kind).delete()
