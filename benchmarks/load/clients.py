"""HTTP clients for a site under test."""

import numpy as np
import requests
from django.conf import settings
from django.test import Client

from benchmarks.campaigns import COORDINATOR
from labs.models import User
from labs.tokens import create_token

Headers = dict[str, str]

TIMEOUT_S = 60
WAVELENGTH_NM = np.arange(250.0, 2501)
"""The 1 nm grid that a spectrophotometer writes."""


def sign_in(email: str = COORDINATOR) -> Headers:
    """Return headers that authenticate the user on both pages and the API.

    Call it in a process that has the site's settings, through `call_in`.
    """
    user, browser, name = User.objects.get(email=email), Client(), settings.SESSION_COOKIE_NAME
    browser.force_login(user)
    token = create_token(user, "benchmark")
    return {"Authorization": f"Token {token}", "Cookie": f"{name}={browser.cookies[name].value}"}


class Caller:
    """An HTTP client that keeps its connection, never retries, and raises unless it succeeds."""

    def __init__(self, url: str, headers: Headers, certificate: str | bool = True) -> None:
        self.url, self.session = url, requests.Session()
        self.session.headers.update(headers)
        self.session.verify, self.session.trust_env = certificate, False

    def get(self, path: str) -> requests.Response:
        return _success(self.session.get(self.url + path, timeout=TIMEOUT_S, allow_redirects=False))

    def upload(self, slug: str, content: bytes, **fields: object) -> str:
        """Upload a spectrum through the API, and return its id."""
        url, files = f"{self.url}/api/v1/campaigns/{slug}/spectra/", {"file": ("scan.csv", content)}
        return _success(self.session.post(url, fields, files=files, timeout=TIMEOUT_S)).json()["id"]


def _success(answer: requests.Response) -> requests.Response:
    if answer.status_code not in (200, 201):
        raise requests.HTTPError(f"{answer.status_code} from {answer.url}: {answer.text[:200]}")
    return answer
