"""The command that creates a plant developer's account."""

from typing import Any

from django.contrib.auth.hashers import make_password
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.core.validators import validate_email

from labs.models import User
from labs.passwords import reset_link


class Command(BaseCommand):
    help = "Make a plant developer's account, and print the link by which they set its password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")

    def handle(self, *args: Any, email: str, **options: Any) -> None:
        try:
            validate_email(email)
        except ValidationError:
            raise CommandError(f"{email!r} is not an e-mail address.") from None
        user, _ = User.objects.get_or_create(
            email=email.lower(), defaults={"password": make_password(None)}
        )
        if user.has_usable_password():
            raise CommandError(f"{user.email} has an account already.")
        self.stdout.write(reset_link(user))
