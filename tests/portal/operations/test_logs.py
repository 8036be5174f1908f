import json
import logging
import uuid

import pytest
from django.contrib.auth.tokens import default_token_generator
from django.test import Client

from labs.invitations import invite_first_coordinator
from labs.tokens import create_token
from portal.operations.logs import Formatter, without_secrets


@pytest.mark.parametrize("as_json", [True, False])
def test_an_invitation_reaches_no_log_line_whoever_writes_it(db, caplog, as_json):
    link = invite_first_coordinator()
    caplog.handler.setFormatter(Formatter(as_json=as_json))
    caplog.set_level(logging.INFO, "portal.operations")
    client = Client(enforce_csrf_checks=True)
    client.get(f"/sign-in/?next={link}")
    client.post(link)  # Django itself logs the path of a request with no CSRF token
    assert "django.security.csrf" in caplog.text
    assert "POST /join/[secret]/ 403" in caplog.text
    assert link.split("/")[2] not in caplog.text


def test_a_request_is_one_line_of_json(db, client, caplog):
    caplog.handler.setFormatter(Formatter(as_json=True))
    caplog.set_level(logging.INFO, "portal.operations")
    client.get("/no%0Awhere/?q=private")
    line = json.loads(caplog.text)
    assert (line["path"], line["status"], line["address"]) == ("/no%0Awhere/", 404, "127.0.0.1")


def test_tokens_reset_links_and_passwords_go_and_ids_stay(rr):
    user, spectrum_id = rr.coordinator.user, uuid.uuid4()
    secrets = f"{create_token(user, 'x')} {default_token_generator.make_token(user)}"
    assert (
        without_secrets(f"{secrets} redis://:pw@cache/0 /spectra/{spectrum_id}/")
        == f"[secret] [secret] redis://:[secret]@cache/0 /spectra/{spectrum_id}/"
    )
