"""The people who call a site under test."""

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
"""As a spectrophotometer writes them."""


def sign_in(email: str = COORDINATOR) -> Headers:
    """For pages and the API alike. Call it in the site's own process."""
    user, browser, name = User.objects.get(email=email), Client(), settings.SESSION_COOKIE_NAME
    browser.force_login(user)
    token = create_token(user, "benchmark")
    return {"Authorization": f"Token {token}", "Cookie": f"{name}={browser.cookies[name].value}"}


class Caller:
    """Keeps its connection, never tries twice, and raises on any answer but a success."""

    def __init__(self, url: str, headers: Headers, certificate: str | bool = True) -> None:
        self.url, self.session = url, requests.Session()
        self.session.headers.update(headers)
        self.session.verify, self.session.trust_env = certificate, False

    def get(self, path: str) -> requests.Response:
        return _success(self.session.get(self.url + path, timeout=TIMEOUT_S, allow_redirects=False))

    def upload(self, slug: str, content: bytes, **fields: object) -> str:
        """The new spectrum's id."""
        url, files = f"{self.url}/api/v1/campaigns/{slug}/spectra/", {"file": ("scan.csv", content)}
        return _success(self.session.post(url, fields, files=files, timeout=TIMEOUT_S)).json()["id"]


def _success(answer: requests.Response) -> requests.Response:
    if answer.status_code not in (200, 201):
        raise requests.HTTPError(f"{answer.status_code} from {answer.url}: {answer.text[:200]}")
    return answer
