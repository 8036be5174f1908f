from datetime import timedelta

import pytest
from django.test import Client
from django.utils import timezone

from labs.models import ApiToken
from labs.tokens import create_token

SPECTRA = "/api/v1/campaigns/rr/spectra/"


def client_with(key):
    return Client(headers={"Authorization": f"Token {key}"})


def test_a_token_from_the_page_works_until_it_is_revoked(rr):
    page = rr.labs[0].browser
    key = page.post("/account/tokens/", {"name": "script", "lifetime_days": 0}).context["new_key"]
    assert client_with(key).get(SPECTRA).status_code == 200
    assert key not in str(list(ApiToken.objects.values()))
    assert key not in page.get("/account/tokens/").text

    revoke = f"/account/tokens/{ApiToken.objects.get(name='script').id}/revoke/"
    assert rr.labs[1].browser.post(revoke).status_code == 404
    page.post(revoke)
    assert client_with(key).get(SPECTRA).status_code == 401


def test_an_expired_token_says_so(rr):
    key = create_token(rr.labs[0].user, "old", expires_at=timezone.now() - timedelta(seconds=1))
    assert client_with(key).get(SPECTRA).json() == {"detail": "This token has expired."}


def test_a_read_only_token_cannot_upload(rr):
    client = client_with(create_token(rr.labs[0].user, "reader", read_only=True))
    assert (client.get(SPECTRA).status_code, client.post(SPECTRA).status_code) == (200, 403)


@pytest.mark.parametrize("typed", ["alpha@example.org", " Alpha@Example.ORG "])
def test_people_sign_in_with_their_address_in_any_case(rr, client, typed):
    answer = client.post("/sign-in/", {"username": typed, "password": "correct horse"})
    assert answer.headers["Location"] == "/"
