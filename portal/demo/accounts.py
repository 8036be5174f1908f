"""The demo's users and labs."""

import secrets

from django.contrib.auth.hashers import PBKDF2PasswordHasher

from labs.models import Lab, User
from labs.tokens import create_token
from sunconic.simulation import LABS


def email_of(role: str) -> str:
    return f"{role.replace('_', '-')}@example.org"


def create_accounts() -> dict[str, dict[str, str]]:
    """Create the coordinator, the labs with one member each, and a plant developer.

    Return each account's address, password and API token, keyed by role.
    """
    labs = {f"lab_{lab.code.lower()}": Lab.objects.create(name=f"Lab {lab.code}") for lab in LABS}
    accounts = {}
    for role in ["coordinator", *labs, "developer"]:
        password = secrets.token_urlsafe(12)
        user = User.objects.create(
            email=email_of(role), password=_hashed(password), is_coordinator=role == "coordinator"
        )
        if role in labs:
            labs[role].members.add(user)
        accounts[role] = {
            "email": user.email,
            "password": password,
            "token": create_token(user, "demo"),
        }
    return accounts


def _hashed(password: str) -> str:
    """Return a quick hash of the password, which is enough for 96 random bits.

    Django upgrades it to a full hash at the first sign-in.
    """
    hasher = PBKDF2PasswordHasher()
    return hasher.encode(password, hasher.salt(), iterations=1000)
