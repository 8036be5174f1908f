from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from labs.models import Invitation, Lab, Mail
from labs.tokens import create_token
from tests.support.pages import PASSWORD, Newcomer, link_in, post, read
from tests.support.rounds import Person, Round, table


def invite_lab(rr, email, name="Lab gamma"):
    slug = rr.campaign.slug
    assert post(rr.coordinator, "invite-lab", slug, email=email, lab_name=name) == ""
    return link_in(read(rr.coordinator, "participants", slug))


def invite_member(member, email):
    assert post(member, "invite-member", member.lab.id, email=email) == ""
    return link_in(read(member, "lab", member.lab.id))


def printed_link(command, email):
    output = StringIO()
    call_command(command, email, stdout=output)
    return link_in(output.getvalue())


def set_password(link, password):
    browser = Client()
    fields = {"new_password1": password, "new_password2": password}
    return browser.post(browser.get(link).get("Location", link), fields).status_code == 302


def test_an_invited_lab_joins_with_a_first_entry_and_the_link_works_once(rr):
    link = invite_lab(rr, "Gamma@Example.org")
    assert "/join/" not in read(rr.coordinator, "participants", "rr")
    newcomer = Newcomer(link)
    entry = rr.campaign.participations.get(lab__members=newcomer.user).entries.get()
    assert (newcomer.user.email, entry.counts) == ("gamma@example.org", True)
    assert not newcomer.user.is_coordinator
    assert Client().get(link).status_code == 404


def test_with_a_mail_server_only_the_addressee_gets_the_link(rr, delivered):
    post(rr.coordinator, "invite-lab", "rr", email="gamma@example.org", lab_name="Lab gamma")
    assert "/join/" not in read(rr.coordinator, "participants", "rr")
    (mail,) = delivered()
    assert (mail.to, Mail.objects.get().body) == (["gamma@example.org"], "")
    assert Newcomer(link_in(mail.body)).user.labs.get().name == "Lab gamma"


@pytest.mark.parametrize("end", ["renew", "revoke", "expire", "close"])
def test_what_ends_a_link(rr, end):
    link = invite_lab(rr, "gamma@example.org")
    if end == "expire":
        Invitation.objects.update(expires_at=timezone.now())
    elif end == "close":
        rr.close()
    else:
        post(rr.coordinator, f"{end}-invitation", Invitation.objects.get().id)
    assert Client().get(link).status_code == 404
    if end == "renew":
        assert Newcomer(link_in(read(rr.coordinator, "participants", "rr"))).user.labs.exists()


def test_a_copied_link_opens_neither_an_existing_account_nor_its_lab(rr):
    other = Round.create("other", ())
    link = invite_lab(other, "alpha@example.org", "Lab alpha")
    fields = {"password1": PASSWORD, "password2": PASSWORD, "own_lab": rr.labs[0].lab.id}
    for browser in (Client(), other.coordinator.browser):
        assert "Sign in to accept" in browser.post(link, fields).text
    post(other.coordinator, "revoke-invitation", Invitation.objects.get().id)
    namesake = Newcomer(invite_lab(other, "puppet@example.org", "Lab alpha"))
    assert namesake.user.labs.get() != rr.labs[0].lab
    for coordinator in (rr.coordinator, other.coordinator):
        inviting = reverse("invite-member", args=[rr.labs[0].lab.id])
        assert coordinator.browser.post(inviting, {"email": "a@example.org"}).status_code == 404


def test_an_existing_lab_takes_part_only_by_its_members_choice(rr):
    other, alpha = Round.create("other", ()), rr.labs[0]
    link = invite_lab(other, "alpha@example.org")
    for choice in ({}, {"own_lab": rr.labs[1].lab.id}):
        assert alpha.browser.post(link, choice).status_code == 200
    alpha.browser.post(link, {"own_lab": alpha.lab.id})
    assert other.campaign.participations.get().lab == alpha.lab


def test_registering_an_address_in_advance_catches_no_later_invitation(rr):
    squatter = Newcomer(invite_lab(Round.create("other", ()), "victim@example.org"))
    squatter.lab = squatter.user.labs.get()
    script = Client(headers={"Authorization": f"Token {create_token(squatter.user, 'kept')}"})
    way_back = invite_member(squatter, "puppet@example.org")

    link = invite_lab(rr, "victim@example.org")
    assert script.get("/api/v1/campaigns/rr/").status_code == 404
    assert "If you did not make it" in Client().get(link).text

    assert set_password(printed_link("reset_link", "victim@example.org"), "the victim's own")
    assert script.get("/api/v1/campaigns/").status_code == 401
    assert squatter.browser.get(reverse("account")).status_code == 302
    assert Client().get(way_back).status_code == 404


def test_a_coordinator_enrols_only_labs_of_their_own_campaigns(rr):
    other, alpha = Round.create("other", ()), rr.labs[0].lab
    assert "alpha" not in read(other.coordinator, "add-known-lab", "other")
    assert "valid choice" in post(other.coordinator, "add-known-lab", "other", lab=alpha.id)
    other.campaign.coordinators.add(rr.coordinator.user)
    assert post(rr.coordinator, "add-known-lab", "other", lab=alpha.id) == ""
    assert other.campaign.participations.get().entries.get().instrument.name == "Instrument alpha"
    rr.add_labs("gamma")
    assert post(rr.coordinator, "add-known-lab", "other", lab=[m.lab.id for m in rr.labs[1:]]) == ""
    assert other.campaign.participations.count() == 3


def test_labs_do_not_learn_who_else_takes_part(rr):
    Newcomer(invite_lab(rr, "gamma@example.org"))
    post(rr.labs[0], "consent", "rr", rr.labs[0].lab.id, shares_spectra="yes")
    post(
        rr.coordinator, "remove-lab", "rr", rr.campaign.participations.get(lab__name="Lab gamma").id
    )
    rr.campaign.events.create(actor=rr.labs[0].user, text="Did something in public.")
    assert all(name in read(rr.coordinator, "audit-trail", "rr") for name in ("alpha", "gamma"))
    for move_on in (lambda: None, rr.close):
        move_on()
        seen = "".join(
            read(rr.labs[1], page, "rr")
            for page in ("campaign", "entries", "specimens", "audit-trail", "api-campaign")
        )
        assert "Did something in public." in seen
        assert not any(name in seen for name in ("alpha", "gamma"))


def test_a_removed_members_links_go_with_them_and_the_last_member_stays(rr):
    alpha = rr.labs[0]
    colleague = Newcomer(invite_member(alpha, "colleague@example.org"))
    kept = invite_member(alpha, "private@example.org")
    assert post(colleague, "remove-member", alpha.lab.id, alpha.user.id) == ""
    assert Client().get(kept).status_code == 404
    assert "needs a member" in post(colleague, "remove-member", alpha.lab.id, colleague.user.id)


def test_a_second_coordinator_comes_by_link_and_the_last_one_stays(rr):
    post(rr.coordinator, "invite-coordinator", "rr", email="second@example.org")
    second = Newcomer(link_in(read(rr.coordinator, "participants", "rr")))
    assert post(second, "remove-coordinator", "rr", rr.coordinator.user.id) == ""
    assert rr.coordinator.browser.get("/campaigns/rr/").status_code == 404
    assert "needs a coordinator" in post(second, "remove-coordinator", "rr", second.user.id)


@pytest.mark.parametrize("way", ["as a member", "with a new lab", "after stepping down"])
def test_a_coordinator_who_could_see_values_and_joins_a_lab_is_on_record(rr, way):
    rr.labs[0].upload(table(0.9))
    user = rr.coordinator.user
    if way == "after stepping down":
        rr.campaign.coordinators.add(Person("second@example.org").user)
        post(rr.coordinator, "remove-coordinator", "rr", user.id)
    new_lab = way == "with a new lab"
    rr.coordinator.browser.post(
        invite_lab(rr, user.email) if new_lab else invite_member(rr.labs[1], user.email)
    )
    line = rr.campaign.events.get(text__contains="is now in this lab")
    assert line.participation.lab == Lab.objects.get(members=user)
    assert "is now in a lab that takes part" in read(rr.labs[0], "audit-trail", "rr")


def test_a_coordinator_who_leaves_their_lab_to_look_is_on_record(rr):
    rr.labs[0].lab.members.add(rr.coordinator.user)
    post(rr.coordinator, "remove-member", rr.labs[0].lab.id, rr.coordinator.user.id)
    assert "left the lab" in read(rr.coordinator, "audit-trail", "rr")


def test_a_reset_link_is_mailed_once_works_once_and_tells_of_no_account(rr, delivered):
    answers = [
        Client().post(reverse("password_reset"), {"email": email}, follow=True)
        for email in ("ALPHA@example.org", "alpha@example.org", "nobody@example.org")
    ]
    assert all("If this address has an account" in answer.text for answer in answers)
    (mail,) = delivered()
    assert set_password(link_in(mail.body), PASSWORD)
    assert not set_password(link_in(mail.body), "yet another secret")
    rr.labs[0].user.refresh_from_db()
    assert rr.labs[0].user.check_password(PASSWORD)


def test_changing_a_password_needs_the_old_one_and_keeps_the_session(rr):
    new = {"new_password1": PASSWORD, "new_password2": PASSWORD}
    assert "old password" in post(rr.labs[0], "change-password", old_password="wrong", **new)
    assert post(rr.labs[0], "change-password", old_password="correct horse", **new) == ""
    assert "alpha@example.org" in read(rr.labs[0], "account")


def test_the_operator_makes_coordinators_and_is_told_of_unknown_addresses(db):
    assert Newcomer(printed_link("invite_coordinator", "new@example.org")).user.is_coordinator
    with pytest.raises(CommandError, match="No active account"):
        call_command("reset_link", "nobody@example.org")
