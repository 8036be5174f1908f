from types import SimpleNamespace

import pytest
from django.test import Client, RequestFactory

from portal.operations.limits import counters, rules
from portal.operations.limits.counters import Limit
from portal.operations.models import Tally
from portal.operations.tasks import discard_expired

pytestmark = pytest.mark.django_db

START_S = 1_700_002_800  # of an hour


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    """Stands still at 20 s into every window, and no earlier test has counted anything."""
    clock = SimpleNamespace(now_s=START_S + 20)
    monkeypatch.setattr(counters, "time", SimpleNamespace(time=lambda: clock.now_s))
    for limit in vars(rules).values():
        if isinstance(limit, Limit):
            monkeypatch.setattr(limit, "_counts", {})
    return clock


@pytest.fixture
def limit_to(settings):
    return lambda **most: setattr(settings, "RATE_LIMITS", {**settings.RATE_LIMITS, **most})


def sign_in(password, address="127.0.0.1", email="alpha@example.org"):
    return Client(REMOTE_ADDR=address).post("/sign-in/", {"username": email, "password": password})


def test_a_token_past_its_limit_gets_429_until_the_minute_ends(rr, limit_to, clock):
    limit_to(account_requests=3)
    alpha, beta = rr.labs
    answers = [alpha.api.get("/api/v1/campaigns/rr/spectra/") for _ in range(4)]
    assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
    assert answers[-1]["Retry-After"] == "40"
    assert "40 seconds" in answers[-1].json()["detail"]
    assert alpha.browser.get("/").status_code == 429
    assert beta.api.get("/api/v1/campaigns/rr/spectra/").status_code == 200
    clock.now_s += 40
    assert alpha.api.get("/api/v1/campaigns/rr/spectra/").status_code == 200


def test_anonymous_pages_and_routes_share_their_addresss_limit(client, limit_to):
    limit_to(anonymous_requests=2)
    paths = ["/", "/api/v1/materials/", "/", "/api/v1/materials/", "/healthz", "/readyz"]
    assert [client.get(path).status_code for path in paths] == [200, 200, 429, 429, 200, 200]
    assert client.get("/")["Retry-After"] == "40"
    assert client.get("/", REMOTE_ADDR="127.0.0.2").status_code == 200


def test_a_request_within_the_limit_costs_no_query(limit_to, django_assert_num_queries):
    limit_to(account_requests=30_000)
    with django_assert_num_queries(0):
        assert not any(rules.ACCOUNT_REQUESTS.spend("a") for _ in range(299))


def test_four_processes_together_pass_a_limit_by_at_most_one_percent_each(limit_to):
    limit_to(account_requests=1000)
    processes = [Limit("account_requests", 60) for _ in range(4)]
    allowed = sum(not process.spend("a") for _ in range(1000) for process in processes)
    assert 1000 <= allowed <= 1040


def test_guessing_locks_out_the_guesser_for_a_while_and_never_the_owner(rr, limit_to, clock):
    limit_to(account_failures=3)
    for spelling in ["alpha@example.org", " ALPHA@example.org", "\uff41lpha@example.org"]:
        assert sign_in("wrong", "127.0.0.9", spelling).status_code == 200
    refused = sign_in("correct horse", "127.0.0.9")
    assert (refused.status_code, refused["Retry-After"]) == (429, "880")
    assert "Try again in 15 minutes" in refused.text
    assert sign_in("correct horse").status_code == 302
    clock.now_s += 880
    assert sign_in("correct horse", "127.0.0.9").status_code == 302


def test_one_address_cannot_try_a_password_on_every_account(limit_to):
    limit_to(address_failures=3)
    answers = [sign_in("guess", email=f"{n}@example.org").status_code for n in range(4)]
    assert answers == [200, 200, 200, 429]


def test_right_passwords_are_not_counted_and_clear_earlier_slips(rr, limit_to):
    limit_to(account_failures=2, address_failures=5)
    for _ in range(4):
        assert sign_in("slip").status_code == 200
        assert [sign_in("correct horse").status_code for _ in range(3)] == [302] * 3


def test_one_address_cannot_ask_for_reset_links_without_end(client, limit_to, settings):
    settings.SENDS_MAIL = True
    limit_to(address_resets=2)
    answers = [client.post("/reset/", {"email": f"{n}@example.org"}) for n in range(3)]
    assert [answer.status_code for answer in answers] == [302, 302, 429]
    assert answers[-1]["Retry-After"] == "3580"


@pytest.mark.parametrize(
    ("proxies", "forwarded", "network"),
    [
        (0, "192.0.2.1", "127.0.0.1"),
        (1, "", "127.0.0.1"),
        (1, "forged, 192.0.2.1", "192.0.2.1"),
        (2, "forged, 192.0.2.1, 192.0.2.2", "192.0.2.1"),
        (1, "2001:db8::1:2:3:4", "2001:db8::/64"),
        (1, "::ffff:192.0.2.1", "192.0.2.1"),
    ],
)
def test_only_our_own_proxies_are_believed(settings, proxies, forwarded, network):
    settings.PROXIES = proxies
    request = RequestFactory().get("/", headers={"X-Forwarded-For": forwarded})
    assert rules.network_of(request) == network


def test_old_tallies_are_discarded(limit_to):
    limit_to(address_failures=3)
    sign_in("guess")
    assert Tally.objects.count() == 1
    discard_expired.compute("")()
    assert not Tally.objects.exists()
