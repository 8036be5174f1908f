"""What holds for every route of this app."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import URLResolver, reverse

from labs import urls
from labs.invitations import invite_member
from labs.models import Invitation
from tests.support.pages import read
from tests.support.rounds import Round

OPEN_TO_ALL = {"login", "logout", "password_reset", "password_reset_confirm", "join"}
ODD_VALUES = ["", "\0", "nan", "1e999", "-1", "x" * 20_000, "0001-01-01T00:00", "9999-12-31 23:59"]


def routes(patterns=urls.urlpatterns, names=()):
    for each in patterns:
        parameters = (*names, *each.pattern.converters)
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, parameters)
        elif each.name not in OPEN_TO_ALL:
            yield each.name, parameters


@pytest.fixture
def paths(rr):
    """Each route's path, with the records of the first lab, and whether it names any."""
    lab, sample = rr.labs[0], rr.campaign.samples.first()
    invite_member(lab.lab, lab.user, "colleague@example.org")
    records = {
        "lab": lab.lab,
        "user": lab.user,
        "token": lab.user.tokens.get(),
        "instrument": lab.entry.instrument,
        "entry": lab.entry,
        "participation": lab.participation,
        "invitation": Invitation.objects.get(),
        "sample": sample,
        "specimen": sample.specimens.create(label="1"),
        "condition": rr.campaign.conditions.first(),
    }
    values = {"slug": "rr", **{f"{name}_id": record.id for name, record in records.items()}}
    return {reverse(name, args=[values[key] for key in keys]): keys for name, keys in routes()}


def answers(person, path):
    return {person.browser.get(path).status_code, person.browser.post(path).status_code} - {405}


def test_another_coordinator_finds_nothing(rr, paths):
    stranger = Round.create("other", ()).coordinator
    assert {path: answers(stranger, path) for path in paths if paths[path]} == {
        path: {404} for path in paths if paths[path]
    }


def test_a_lab_reaches_no_record_of_another_and_nothing_of_the_coordinators(rr, paths):
    reached = {path for path in paths if paths[path] and answers(rr.labs[1], path) != {404}}
    own = ["", "lock/", "audit-trail/", "entries/", "specimens/", "specimens/hand-over/"]
    assert reached == {"/api/v1/campaigns/rr/", *(f"/campaigns/rr/{end}" for end in own)}


@pytest.mark.slow
def test_odd_values_in_any_form_are_never_a_server_error(rr, paths):
    forms = 0
    for person in (rr.coordinator, rr.labs[0]):
        for path in paths:
            page = person.browser.get(path)
            if page.context and "form" in page.context and page.context["form"].fields:
                forms += 1
                form = page.context["form"]
                usual = {field.name: field.value() or "1" for field in form}
                for value in ODD_VALUES:
                    for fields in (
                        dict.fromkeys(usual, value),
                        {**usual, next(iter(usual)): value},
                    ):
                        assert person.browser.post(path, fields).status_code < 500
    assert forms > 20


def test_pages_need_no_more_queries_for_more_labs(rr, paths):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            for person in (rr.coordinator, rr.labs[0]):
                for path in ["/", *paths]:
                    person.browser.get(path)
        return len(captured)

    def enlarge(*names):
        rr.add_labs(*names)
        for lab in rr.labs[-len(names) :]:
            rr.campaign.events.create(actor=lab.user, participation=lab.participation, text="Did")
            specimen = rr.campaign.samples.first().specimens.create(label=lab.lab.name)
            specimen.handovers.create(step="sent-to", lab=lab.lab, day="2025-01-01")

    enlarge("gamma")
    few = queries()
    enlarge("delta", "epsilon", "zeta")
    assert queries() <= few


def test_a_script_reads_the_plan_and_its_own_entries(rr):
    lab = rr.labs[0]
    Round.create("other", ())
    assert [each["slug"] for each in lab.api.get("/api/v1/campaigns/").json()["results"]] == ["rr"]
    plan = lab.api.get("/api/v1/campaigns/rr/").json()
    assert plan["samples"][0].items() >= {"code": "glass", "name": "Silvered glass"}.items()
    assert (len(plan["conditions"]), plan["method"]["range_end_nm"]) == (4, 2500)
    (entry,) = plan["entries"]
    assert (entry["code"], entry["label"]) == (lab.entry.code, "Measured")
    assert (entry["closed_because"], entry["repeats"]) == (None, None)
    assert "Instrument alpha" not in read(rr.labs[1], "api-campaign", "rr")
