"""The command that prints a password reset link."""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from labs.models import User
from labs.passwords import reset_link


class Command(BaseCommand):
    help = "Print a link at which a person sets a new password. Give it to that person alone."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", help="the account's e-mail address")

    def handle(self, *args: Any, email: str, **options: Any) -> None:
        user = User.objects.filter(email=email.strip().lower(), is_active=True).first()
        if user is None:
            raise CommandError(f"No active account has the address {email}.")
        self.stdout.write(reset_link(user))
