"""Labs' names. A table or an upload finds a lab by its name, so no two in a campaign share one."""

import unicodedata

from django.core.exceptions import ValidationError
from django.db import transaction

from labs.campaigns import locked, record_deed, record_event
from labs.models import Campaign, EventKind, Lab, Role, User

LONGEST_NAME = 150


def folded(name: str) -> str:
    """Return the name as it is compared: without regard to case, spacing or accents' encoding."""
    return " ".join(unicodedata.normalize("NFKC", name).split()).casefold()


def tidy_name(name: str) -> str:
    """Return a lab's name on one line, or raise `ValidationError` if it cannot be one."""
    name = " ".join(name.split())
    if not name:
        raise ValidationError({"name": "Give the lab's name."})
    if len(name) > LONGEST_NAME:
        raise ValidationError({"name": f"A lab's name has at most {LONGEST_NAME} characters."})
    if any(unicodedata.category(letter) in ("Cc", "Cs") for letter in name):
        raise ValidationError({"name": "The lab's name holds a character that cannot be printed."})
    return name


def has_namesake(campaign: Campaign, name: str, *, besides: Lab | None = None) -> bool:
    """Return whether a lab of this name takes part in the campaign, or was taken out of it."""
    labs = Lab.objects.filter(participations__campaign=campaign)
    return any(folded(lab.name) == folded(name) for lab in labs if lab != besides)


def why_name_is_taken(campaign: Campaign, name: str, *, invitee: str = "") -> str | None:
    """Return why a further lab cannot have this name, or None. Only a coordinator may read it.

    An open invitation reserves its name, except for the `invitee` whom it was sent to.
    """
    if has_namesake(campaign, name):
        return f"The campaign has a lab called “{name}” already."
    for invitation in campaign.invitations.filter(role=Role.LAB, used_at=None):
        if folded(invitation.lab_name) == folded(name) and invitation.email != invitee.lower():
            return f"{invitation.email} is invited to bring a lab called “{name}” already."
    return None


def rename_lab(lab: Lab, by: User, name: str) -> None:
    """Rename a lab, unless another lab in one of its campaigns has that name.

    The refusal hints at who else takes part, so the coordinators see each attempt.
    """
    name = tidy_name(name)
    with transaction.atomic():
        participations = list(lab.participations.order_by("campaign_id"))
        campaigns = [locked(each.campaign) for each in participations]
        is_new = folded(name) != folded(lab.name)
        clashing = [each for each in campaigns if is_new and has_namesake(each, name, besides=lab)]
        for campaign in clashing:
            text = f"Tried to rename {lab} to “{name}”, which is another lab's name."
            record_event(campaign, by, text, kind=EventKind.CONFIDENTIAL)
        if not clashing and name != lab.name:
            Lab.objects.filter(id=lab.id).update(name=name)
            for each in participations:
                record_deed(each, by, f"renamed the lab from “{lab}” to “{name}”")
    if clashing:
        raise ValidationError({"name": "This name cannot be used. Choose another."})
