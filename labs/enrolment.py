"""A lab's participation in a campaign: enrolment, entries, deadline, consent and locking."""

import secrets
from datetime import datetime
from string import ascii_lowercase
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from labs.campaigns import TAKEN_OUT, locked, record_deed, record_event, why_no_more_labs
from labs.conflicts import insight_recorded
from labs.edits import delete_unused
from labs.instruments import check_figures
from labs.invitations import invite_first_member, withdraw
from labs.lab_lists import ListedLab, at_line
from labs.mail import absolute_url, notify_coordinators, notify_lab, subject_of
from labs.models import (
    MODEL_CHOICES,
    OPTIONAL_MODEL_CHOICES,
    Campaign,
    Entry,
    EventKind,
    Instrument,
    Lab,
    Participation,
    State,
    User,
)
from labs.names import has_namesake, tidy_name, why_name_is_taken
from labs.notices import tell, tell_of_move
from labs.removal import discard_if_abandoned
from labs.signals import setup_changed
from labs.visibility import known_labs
from sunconic.plotting import PALETTE

# No vowels, and nothing that reads as a digit or as the initial of "Lab A" to "Lab D".
CODES = [f"{letter}{digit}" for letter in "FGHJKMNPRTVWXZ" for digit in "23456789"]
ENTRY_SUFFIXES = ["", *ascii_lowercase[1:8]]
UNNAMED_INSTRUMENT = "Unnamed instrument"


@transaction.atomic
def add_lab(
    campaign: Campaign,
    by: User,
    name: str,
    *,
    member: User | None = None,
    uncertainty: float | None = None,
    coverage_factor: float | None = None,
    model: str = "",
) -> Participation:
    """Make a new lab and enrol it. A coordinator can act for it, with or without a `member`.

    `uncertainty` is expanded, and a fraction. A `ValidationError` names the argument that is wrong.
    """
    campaign, name = locked(campaign), tidy_name(name)
    if reason := why_name_is_taken(campaign, name):
        raise ValidationError({"name": reason})
    if model not in OPTIONAL_MODEL_CHOICES:
        raise ValidationError({"model": f"Choose one of: {', '.join(MODEL_CHOICES)}."})
    check_figures(uncertainty, coverage_factor)
    lab = Lab.objects.create(name=name)
    if uncertainty is not None or coverage_factor is not None:
        lab.instruments.create(
            name=UNNAMED_INSTRUMENT, uncertainty=uncertainty, coverage_factor=coverage_factor
        )
    if member:
        lab.members.add(member)
    return admit(campaign, lab, by, model=model)


@transaction.atomic
def add_lab_with_contact(
    campaign: Campaign, by: User, name: str, email: str = "", **figures: Any
) -> tuple[Participation, str]:
    """Add a lab for the person at this address. Return it, and any invitation's link.

    Somebody whom the coordinator knows from their campaigns is in it at once, as a known lab would
    be. Anybody else is invited, so that the answer never tells who has an account.
    """
    email = email.strip().lower()
    known = User.objects.filter(Q(id=by.id) | Q(labs__in=known_labs(by)), is_active=True)
    # A slip in the address must not show one lab's data to another that takes part.
    member = known.filter(email=email).exclude(labs__participations__campaign=campaign).first()
    participation = add_lab(campaign, by, name, member=member, **figures)
    is_invited = bool(email) and member is None
    return participation, invite_first_member(participation, by, email) if is_invited else ""


@transaction.atomic
def add_listed_labs(campaign: Campaign, by: User, labs: list[ListedLab]) -> list[tuple[str, str]]:
    """Add all these labs, or none and name each bad line. Return each invitee with their link."""
    links, faults = [], []
    for lab in labs:
        try:
            if link := add_lab_with_contact(campaign, by, lab.name, lab.email)[1]:
                links.append((lab.email, link))
        except ValidationError as error:
            faults.append(at_line(lab.line, error))
    if faults:
        raise ValidationError({"labs": faults})
    return links


@transaction.atomic
def admit(campaign: Campaign, lab: Lab, by: User, *, model: str = "") -> Participation:
    """Enrol a lab with its first entry, ready to upload."""
    campaign = locked(campaign)
    if reason := why_no_more_labs(campaign):
        raise ValidationError(reason)
    # An invited lab is not refused for its name, as that would tell it who else takes part.
    if campaign.coordinators.contains(by) and has_namesake(campaign, lab.name, besides=lab):
        raise ValidationError(f"The campaign has another lab called “{lab}”. One must be renamed.")
    with insight_recorded(lab, list(lab.members.all()), [campaign]):
        participation = enrol(campaign, lab)
    instrument = lab.instruments.get() if lab.instruments.count() == 1 else None
    add_entry(
        participation, MODEL_CHOICES.get(model, "Measured"), instrument=instrument, model=model
    )
    record_event(campaign, by, "Entered the lab into the campaign.", participation)
    if campaign.state == State.OPEN:
        tell_of_move(participation, State.DRAFT, State.OPEN)
    return participation


@transaction.atomic
def dismiss(participation: Participation, by: User) -> None:
    """Remove a lab that has sent nothing, and tell it. Its audit events stay, confidential."""
    campaign, lab = locked(participation.campaign), participation.lab
    if not campaign.takes_labs:
        raise ValidationError("The campaign is closed, so its labs stay as they are.")
    record_event(campaign, by, "Took the lab out of the campaign.", participation)
    for event in campaign.events.filter(participation=participation):
        event.participation, event.kind = None, EventKind.CONFIDENTIAL
        event.text = f"{lab}: {event.text}"
        event.save()
    participation.entries.update(spectra_from=None, repeats=None)
    withdraw(campaign.invitations.filter(lab=lab))
    news = f"The coordinator has taken your lab out of the round robin “{campaign}”."
    notify_lab(participation, subject_of(campaign, "your lab was taken out"), news)
    delete_unused(participation, f"{lab} has sent data, so it stays on record.")
    setup_changed.send(Campaign, campaign=campaign, lab=lab)
    discard_if_abandoned(lab)


def why_not_to_extend(participation: Participation) -> str | None:
    """Return why the lab cannot get a deadline of its own, or None if it can."""
    campaign = participation.campaign
    if campaign.state != State.OPEN or campaign.deadline is None:
        return "Only an open campaign with a deadline can give an extension."
    if participation.taken_out_at is not None:
        return TAKEN_OUT
    if participation.locked_at is not None:
        return "This lab has locked its entries, so it can send nothing more."
    return None


@transaction.atomic
def extend_deadline(participation: Participation, by: User, until: datetime | None) -> None:
    """Set the lab's own deadline and notify it. None restores the campaign's deadline."""
    campaign = locked(participation.campaign)
    participation = campaign.participations.get(id=participation.id)
    if reason := why_not_to_extend(participation):
        raise ValidationError(reason)
    assert campaign.deadline is not None
    if until == participation.extended_deadline:
        return
    if until is not None and until <= max(campaign.deadline, timezone.now()):
        raise ValidationError(
            {"until": f"Give a time still to come, and after {campaign.deadline_text}."}
        )
    participation.extended_deadline = until
    participation.save(update_fields=["extended_deadline"])
    event = f"Set the lab's deadline to {participation.deadline_text}."
    record_event(campaign, by, event, participation)
    tell(participation, "your deadline has moved", "The coordinator has moved your lab's deadline.")


@transaction.atomic
def set_consent(participation: Participation, by: User, *, shares_spectra: bool) -> None:
    """Give or withdraw the lab's consent to share its spectra, which it may do at any time."""
    campaign = locked(participation.campaign)
    differing = campaign.participations.filter(id=participation.id).exclude(
        shares_spectra=shares_spectra
    )
    if differing.update(shares_spectra=shares_spectra):
        verb = "gave" if shares_spectra else "withdrew"
        record_deed(participation, by, f"{verb} consent to share the lab's spectra")


@transaction.atomic
def enrol(campaign: Campaign, lab: Lab) -> Participation:
    """Add a lab under a random code and colour, which hide who it is and when it joined."""
    others = list(locked(campaign).participations.all())
    if any(other.lab_id == lab.id for other in others):
        raise ValidationError(f"{lab} takes part already.")
    free_codes = sorted(set(CODES) - {other.code for other in others})
    if not free_codes:
        raise ValidationError(f"A campaign holds at most {len(CODES)} labs.")
    return Participation.objects.create(
        campaign=campaign, lab=lab, code=secrets.choice(free_codes), colour=_draw_colour(others)
    )


@transaction.atomic
def add_entry(
    participation: Participation,
    label: str,
    *,
    instrument: Instrument | None = None,
    model: str = "",
    spectra_from: Entry | None = None,
    repeats: Entry | None = None,
) -> Entry:
    """Add an entry. A lab's first one counts toward the consensus."""
    campaign = locked(participation.campaign)
    taken = set(participation.entries.values_list("code", flat=True))
    free = [code for end in ENTRY_SUFFIXES if (code := participation.code + end) not in taken]
    if not free:
        raise ValidationError(f"A lab has at most {len(ENTRY_SUFFIXES)} entries.")
    entry = participation.entries.create(
        code=free[0],
        label=label,
        instrument=instrument,
        model=model,
        spectra_from=spectra_from.source if spectra_from else None,
        repeats=repeats,
        counts=not taken,
    )
    setup_changed.send(Campaign, campaign=campaign, lab=participation.lab)
    return entry


@transaction.atomic
def lock_entries(participation: Participation, by: User) -> None:
    """Make a lab's data final. It cannot be undone: a coordinator in that lab now sees all."""
    campaign = locked(participation.campaign)
    if campaign.state == State.DRAFT:
        raise ValidationError("Entries can be locked once the campaign is open.")
    unlocked = campaign.participations.filter(id=participation.id, locked_at=None)
    if not unlocked.filter(taken_out_at=None).update(locked_at=timezone.now()):
        return
    record_deed(participation, by, "locked the lab's entries")
    if participation.lab.has_member(by):
        link = absolute_url(campaign.get_absolute_url())
        text = f"{participation.lab} has finished, and locked its entries.\n\n{link}"
        notify_coordinators(campaign, subject_of(campaign, "a lab has finished"), text)


def _draw_colour(others: list[Participation]) -> int:
    """Return a random palette index: an unused one if possible, the six most distinct first."""
    taken = {other.colour for other in others}
    for count in (6, len(PALETTE)):
        if free := sorted(set(range(count)) - taken):
            return secrets.choice(free)
    return secrets.randbelow(len(PALETTE))
