"""Outgoing e-mail. Messages wait in an outbox, so none is lost while the mail server is down."""

import smtplib
import time
from collections.abc import Iterable
from datetime import timedelta

from django.conf import settings
from django.core.cache import cache
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.text import Truncator

from labs.models import Campaign, Mail, Participation, User
from sitekit.jobs.kinds import Store, job
from sitekit.jobs.models import Job
from sunconic.errors import InputError

TRIES_IN_A_DAY = 35  # the waits double up to an hour
KEPT_FOR = timedelta(days=7)
SERVER_HANGS, REST_S = "mail-server-hangs", 300


def absolute_url(path: str) -> str:
    """Return the path's full URL, built from `SITE_URL` and never from a request's Host header."""
    return settings.SITE_URL + path


def subject_of(campaign: Campaign, headline: str) -> str:
    """Return a subject line. A long campaign title is cut, so that the headline still shows."""
    return f"{Truncator(campaign.title).chars(60)}: {headline}"


def notify_lab(participation: Participation, subject: str, body: str) -> int:
    """Mail each active member, and return the number of messages: 0 if no mail server is set."""
    coordinators = participation.campaign.coordinators.filter(is_active=True).order_by("email")
    signature = (
        f"-- \nSent by Sunconic to the members of {participation.lab}.\n"
        f"Questions go to {' or '.join(person.email for person in coordinators)}."
    )
    members = participation.lab.members.filter(is_active=True)
    return _notify(members, subject, f"{body}\n\n{signature}")


def notify_coordinators(campaign: Campaign, subject: str, body: str) -> int:
    """Mail each active coordinator, and return the number of messages: 0 with no mail server."""
    return _notify(campaign.coordinators.filter(is_active=True), subject, body)


@transaction.atomic
def send(recipient: str, subject: str, body: str, *, holds_secret: bool = False) -> Mail | None:
    """Put one message into the outbox and return it, or None if no mail server is set."""
    if not settings.SENDS_MAIL:
        return None
    mail = Mail.objects.create(
        recipient=recipient, subject=_one_line(subject), body=body, holds_secret=holds_secret
    )
    deliver.request(mail.id)
    return mail


@job("mail", max_attempts=TRIES_IN_A_DAY)
def deliver(mail_id: str) -> Store:
    unsent = Mail.objects.filter(id=mail_id, sent_at=None)
    mail = unsent.first()
    if mail is None:
        return None
    _hand_to_server(mail)
    body = "" if mail.holds_secret else mail.body
    return lambda: unsent.update(sent_at=timezone.now(), body=body)


def delete_old_mail() -> None:
    """Delete old messages, and with them the secrets of any that were never sent."""
    discard(Mail.objects.filter(created_at__lt=timezone.now() - KEPT_FOR))


def discard(messages: QuerySet[Mail]) -> None:
    """Delete messages from the outbox, with their jobs."""
    for mail in messages.only("id"):
        Job.objects.filter(kind=deliver.name, subject=str(mail.id)).delete()
    messages.delete()


def _hand_to_server(mail: Mail) -> None:
    """Send the message to the mail server.

    A server that hangs is not tried again for a while, or mail would hold up everyone's results.
    """
    if not settings.SENDS_MAIL:  # as in a restored copy
        raise InputError("no mail server is set")
    if cache.get(SERVER_HANGS):
        raise TimeoutError("the mail server hung a moment ago")
    headers, started = {"Auto-Submitted": "auto-generated"}, time.monotonic()
    try:
        EmailMessage(mail.subject, mail.body, to=[mail.recipient], headers=headers).send()
    except smtplib.SMTPRecipientsRefused as refusal:
        if all(code >= 500 for code, _ in refusal.recipients.values()):
            raise InputError("the mail server refuses this address") from refusal
        raise
    except OSError:
        if time.monotonic() - started >= settings.MAIL_TIMEOUT_SECONDS / 2:
            cache.set(SERVER_HANGS, True, timeout=REST_S)
        raise


def _notify(users: Iterable[User], subject: str, body: str) -> int:
    """Send each user a separate message, so that none sees another's address. Return the count."""
    return sum(send(user.email, subject, body) is not None for user in users)


def _one_line(text: str) -> str:
    """Return the text as one printable line of at most 150 characters.

    Users' text goes into subjects, where a line break would start another header.
    """
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return Truncator(" ".join(printable.split())).chars(150)
