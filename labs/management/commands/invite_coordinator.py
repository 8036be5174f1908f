"""The command that prints an invitation link for a coordinator."""

from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError
from django.core.validators import validate_email

from labs.invitations import invite_coordinator
from labs.mail import absolute_url


class Command(BaseCommand):
    help = "Print a link that lets a person set up campaigns of their own."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", help="the person's e-mail address")

    def handle(self, *args: Any, email: str, **options: Any) -> None:
        try:
            validate_email(email)
        except ValidationError as error:
            raise CommandError(f"{email} is not an e-mail address.") from error
        self.stdout.write(absolute_url(invite_coordinator(None, None, email)))
