"""Users, API tokens and invitations. Only hashes of their secrets are stored."""

import hashlib
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.models import PermissionsMixin
from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone

from labs.models.base import Record

FORMER_USER = "a former user"


def digest_of(secret: str) -> str:
    """Return the SHA-256 of a secret. A fast hash is enough for 256 random bits."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> User:
        return self.get(email=(username or "").strip().lower())

    def create_user(self, email: str, password: str | None = None, **fields: Any) -> User:
        user = self.model(email=email, **fields)
        user.set_password(password)
        user.save()
        return user

    def create_superuser(self, email: str, password: str | None = None, **fields: Any) -> User:
        return self.create_user(email, password, is_staff=True, is_superuser=True, **fields)


class User(Record, AbstractBaseUser, PermissionsMixin):
    email = models.EmailField("e-mail address", unique=True)
    name = models.CharField(max_length=150, blank=True)
    is_coordinator = models.BooleanField(default=False, help_text="May set up campaigns.")
    is_staff = models.BooleanField("operator", default=False, help_text="May use the admin site.")
    is_active = models.BooleanField(default=True)
    closed_at = models.DateTimeField(
        null=True, blank=True, editable=False, help_text="The person has left, for good."
    )

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    class Meta:
        constraints = [models.UniqueConstraint(Lower("email"), name="one_account_an_address")]

    def __str__(self) -> str:
        return FORMER_USER if self.closed_at else self.name or self.email

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.email = self.email.strip().lower()
        super().save(*args, **kwargs)


class ApiToken(Record):
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    read_only = models.BooleanField(default=False)
    expires_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)
    last_used_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name

    @property
    def has_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()


class Role(models.TextChoices):
    COORDINATOR = "coordinator", "Coordinates the campaign or, without one, sets up their own"
    LAB = "lab", "Brings a lab into the campaign"
    MEMBER = "member", "Joins the lab"


class Invitation(Record):
    """A single-use link. `labs.invitations` says who may make which."""

    digest = models.CharField(max_length=64, unique=True, editable=False)
    role = models.CharField(max_length=12, choices=Role, default=Role.COORDINATOR)
    email = models.EmailField(blank=True, help_text="Empty for a new site's first coordinator.")
    campaign = models.ForeignKey(
        "Campaign", models.CASCADE, null=True, blank=True, related_name="invitations"
    )
    lab = models.ForeignKey(
        "Lab", models.CASCADE, null=True, blank=True, related_name="invitations"
    )
    lab_name = models.CharField(max_length=150, blank=True, help_text="If its lab is a new one.")
    invited_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    mail = models.ForeignKey("Mail", models.SET_NULL, null=True, blank=True, related_name="+")
    expires_at = models.DateTimeField()
    used_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["created_at"]

    def __str__(self) -> str:
        return self.email or "first coordinator"

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= timezone.now()

    @property
    def purpose(self) -> str:
        """The phrase that completes "You are invited to ..."."""
        if self.role == Role.MEMBER and self.campaign:
            return f"join {self.lab}, which takes part in “{self.campaign}”"
        if self.role == Role.MEMBER:
            return f"join {self.lab}"
        if self.role == Role.LAB:
            return f"take part in “{self.campaign}” with {self.lab_name}"
        return f"coordinate “{self.campaign}”" if self.campaign else "coordinate round robins"
