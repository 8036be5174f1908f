"""Password resets."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlsafe_base64_encode

from labs.mail import absolute_url, send
from labs.models import Invitation, Mail, Role, User

SUBJECT = "Set a new password for Sunconic"
PAUSE = timedelta(minutes=5)

MESSAGE = """\
Somebody asked for a new password for your account. Set one here:

{link}

The link works once, and for {hours} hours. If you did not ask, you need do nothing."""


def reset_link(user: User) -> str:
    who = urlsafe_base64_encode(str(user.id).encode())
    token = default_token_generator.make_token(user)
    return absolute_url(reverse("password_reset_confirm", args=[who, token]))


def mail_reset_link(email: str) -> None:
    """Mail a reset link. Do nothing for an unknown address, or within `PAUSE` of the last link."""
    user = User.objects.filter(email=email.lower(), is_active=True).first()
    recent = Mail.objects.filter(subject=SUBJECT, created_at__gt=timezone.now() - PAUSE)
    if user is not None and not recent.filter(recipient=user.email).exists():
        text = MESSAGE.format(link=reset_link(user), hours=settings.PASSWORD_RESET_TIMEOUT // 3600)
        send(user.email, SUBJECT, text, holds_secret=True)


@transaction.atomic
def shut_out_earlier_holder(user: User) -> None:
    """Revoke the user's API tokens and unused member and coordinator invitations after a reset.

    A reset may take an account back from someone else. Their sessions end with the old password,
    but their tokens and their links into the account's labs and campaigns would not.
    """
    user.tokens.filter(revoked_at=None).update(revoked_at=timezone.now())
    Invitation.objects.filter(invited_by=user, used_at=None).exclude(role=Role.LAB).delete()
