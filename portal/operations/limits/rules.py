"""Which limits there are, and whom each of them counts."""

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
    if request.user.is_authenticated:
        return ACCOUNT_REQUESTS.spend(str(request.user.pk))
    return ANONYMOUS_REQUESTS.spend(network_of(request))


def wait_to_sign_in(request: HttpRequest) -> int:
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
    """By address alone: `labs.passwords` already spaces out the mails to one account."""
    return ADDRESS_RESETS.spend(network_of(request))


def address_of(request: HttpRequest) -> str:
    """Each of our proxies appends its peer to X-Forwarded-For. What comes before can be forged."""
    forwarded = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")
    if 0 < settings.PROXIES <= len(forwarded) and (address := forwarded[-settings.PROXIES].strip()):
        return address
    return request.META.get("REMOTE_ADDR", "")


def network_of(request: HttpRequest) -> str:
    """The client's address or, as one IPv6 customer has a whole /64, that network."""
    address = address_of(request)
    try:
        ipv6 = ipaddress.IPv6Address(address)
    except ValueError:
        return address
    return str(ipv6.ipv4_mapped or ipaddress.IPv6Network((int(ipv6), 64), strict=False))


def _account_from_here(request: HttpRequest) -> str:
    """With the address, so that a stranger's guesses never lock out the account's owner."""
    return f"{network_of(request)} {_mailbox(request.POST.get('username', ''))}"


def _mailbox(typed: str) -> str:
    """One name for all the spellings that the forms take as the same account."""
    return unicodedata.normalize("NFKC", typed.strip()[:1000]).strip().casefold()
