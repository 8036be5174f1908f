"""Labs' names. A table or an upload finds a lab by its name, so coordinators keep them apart."""

import unicodedata

from django.core.exceptions import ValidationError
from django.db import transaction

from labs.campaigns import record_deed
from labs.models import Campaign, Lab, Role, User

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


@transaction.atomic
def rename_lab(lab: Lab, by: User, name: str) -> None:
    """Rename a lab. Another lab's name is not refused, as that would tell who else takes part."""
    name = tidy_name(name)
    if name != lab.name:
        Lab.objects.filter(id=lab.id).update(name=name)
        for each in lab.participations.select_related("campaign"):
            record_deed(each, by, f"renamed the lab from “{lab}” to “{name}”")
