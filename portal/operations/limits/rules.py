"""The rate limits, and the client that each of them counts by."""

import ipaddress
import unicodedata

from django.conf import settings
from django.http import HttpRequest

from portal.operations.limits.counters import Limit

MINUTE_S = 60

ACCOUNT_REQUESTS = Limit("account_requests", MINUTE_S)
ANONYMOUS_REQUESTS = Limit("anonymous_requests", MINUTE_S)
ACCOUNT_FAILURES = Limit("account_failures", 15 * MINUTE_S)
ADDRESS_FAILURES = Limit("address_failures", 15 * MINUTE_S)
ADDRESS_RESETS = Limit("address_resets", 60 * MINUTE_S)


def spend_request(request: HttpRequest) -> int:
    """Count a request by its account, or else its network. Return the seconds to wait, or 0."""
    if request.user.is_authenticated:
        return ACCOUNT_REQUESTS.spend(str(request.user.pk))
    return ANONYMOUS_REQUESTS.spend(network_of(request))


def wait_to_sign_in(request: HttpRequest) -> int:
    """Return the seconds that the client must wait after too many failed sign-ins, or 0."""
    return max(
        ACCOUNT_FAILURES.wait_s(_account_from_here(request)),
        ADDRESS_FAILURES.wait_s(network_of(request)),
    )


def record_sign_in(request: HttpRequest, *, succeeded: bool) -> None:
    if succeeded:
        ACCOUNT_FAILURES.forget(_account_from_here(request))
    else:
        ACCOUNT_FAILURES.record(_account_from_here(request))
        ADDRESS_FAILURES.record(network_of(request))


def spend_password_reset(request: HttpRequest) -> int:
    """Count a request for a password reset, and return the seconds to wait, or 0.

    It counts by IP address alone: `labs.passwords` already spaces out the mails to one account.
    """
    return ADDRESS_RESETS.spend(network_of(request))


def address_of(request: HttpRequest) -> str:
    """Return the client's IP address.

    Each trusted proxy appends its peer to X-Forwarded-For. Earlier entries can be forged.
    """
    forwarded = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")
    if 0 < settings.PROXIES <= len(forwarded) and (address := forwarded[-settings.PROXIES].strip()):
        return address
    return request.META.get("REMOTE_ADDR", "")


def network_of(request: HttpRequest) -> str:
    """Return the client's address or, for IPv6, its /64 network, which one customer has whole."""
    address = address_of(request)
    try:
        ipv6 = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(ipv6.ipv4_mapped or ipaddress.IPv6Network((int(ipv6), 64), strict=False))


def _account_from_here(request: HttpRequest) -> str:
    """Return the key under which an account's failed sign-ins are counted.

    It includes the client's network, so that a stranger's guesses never lock out the owner.
    """
    return f"{network_of(request)} {_mailbox(request.POST.get('username', ''))}"


def _mailbox(typed: str) -> str:
    """Normalise a typed address, so that all spellings that reach one account count as one."""
    return unicodedata.normalize("NFKC", typed.strip()[:1000]).strip().casefold()
