"""The DRF throttle that applies the rate limits to the API."""

from typing import Any

from rest_framework.throttling import BaseThrottle

from portal.operations.limits.rules import spend_request


class RequestThrottle(BaseThrottle):
    """A throttle that counts API requests after authentication, when a token's owner is known."""

    def allow_request(self, request: Any, view: Any) -> bool:
        self.wait_s = spend_request(request)
        return not self.wait_s

    def wait(self) -> float:
        return self.wait_s
