"""API tokens, and the authentication class that accepts them."""

import secrets
from datetime import datetime

from django.utils import timezone
from drf_spectacular.authentication import TokenScheme
from rest_framework import authentication, exceptions, permissions
from rest_framework.request import Request

from labs.models import ApiToken, User, digest_of

PREFIX = "sunconic_"  # lets a secret scanner recognise a leaked token


def create_token(
    user: User, name: str, *, read_only: bool = False, expires_at: datetime | None = None
) -> str:
    """Create an API token and return its key, which is not stored and cannot be shown again."""
    key = PREFIX + secrets.token_urlsafe(32)
    user.tokens.create(name=name, digest=digest_of(key), read_only=read_only, expires_at=expires_at)
    return key


class TokenAuthentication(authentication.TokenAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        found = super().authenticate(request)
        if found and found[1].read_only and request.method not in permissions.SAFE_METHODS:
            raise exceptions.PermissionDenied("This token is read-only.")
        return found

    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        token = ApiToken.objects.select_related("user").filter(digest=digest_of(key)).first()
        if token is None or token.revoked_at or not token.user.is_active:
            raise exceptions.AuthenticationFailed("This token is unknown or was revoked.")
        if token.has_expired:
            raise exceptions.AuthenticationFailed("This token has expired.")
        today = timezone.now().date()
        if token.last_used_on != today:  # only the date, so that most requests write nothing
            ApiToken.objects.filter(id=token.id).update(last_used_on=today)
        return token.user, token


class TokenDescription(TokenScheme):
    """The OpenAPI description of this authentication: the usual `Authorization: Token KEY`."""

    target_class = "labs.tokens.TokenAuthentication"
