"""A coordinator's whole path in a browser, on an empty site that has no mail server."""

import re
import subprocess

import pytest
import requests
from playwright.sync_api import expect

from tests.support.browser import visit
from tests.support.pages import PASSWORD
from tests.support.rounds import table
from tests.support.servers import PROJECT, SUNCONIC

LEVELS = {"north": 0.940, "south": 0.941, "west": 0.945, "late": 0.942}
"""With equal uncertainties they all agree, so the assigned value is near their mean."""


def check_whole_campaign(browser, site, command=SUNCONIC, cwd=PROJECT):
    with visit(browser, site, timezone_id="Europe/Madrid") as page:
        page.goto(site.wait_to_print(r"http\S+/join/\S+")[0])
        page.get_by_label("E-mail address").fill("coordinator@example.org")
        create_account(page)
        plan(page)
        labs = {name: Lab(site, join(browser, site, invite(page, name))) for name in LEVELS}
        follow(page, "Plan")
        press(page, "Open the campaign")
        expect(page.get_by_text("until 1 July 2099, 17:00 (Europe/Madrid)")).to_be_visible()

        labs["north"].upload(LEVELS["north"])
        labs["south"].upload(LEVELS["south"])
        labs["west"].upload(0.990)
        chase(page, "Lab late")
        labs["late"].upload(LEVELS["late"])

        follow(page, "Plan")
        press(page, "Close for review")
        ask_and_exclude(page, "Lab west")
        publish(page, 1)
        first = labs["north"].cell()
        assert first["assigned_value"] == pytest.approx(0.941)
        assert [lab["name"] for lab in first["labs"] if lab["name"]] == ["Lab north"]

        correct(page, "Lab west", lambda: labs["west"].replace(LEVELS["west"]))
        second = labs["north"].cell()
        assert second["assigned_value"] == pytest.approx(0.942, abs=1e-4)
        assert [lab["value"] for lab in second["labs"] if lab["revised"]] == pytest.approx([0.945])
        assert labs["north"].cell(version=1) == first

        follow(page, "version 1")
        expect(page.get_by_text("It is superseded")).to_be_visible()
        with page.expect_download(timeout=120_000) as download:
            page.get_by_role("link", name="Archive").click(timeout=120_000)
        archive = site.data.parent / download.value.suggested_filename
        download.value.save_as(archive)
        subprocess.run([*command, "reproduce", archive], cwd=cwd, check=True)
    assert "Traceback" not in site.output


class Lab:
    """A lab's script."""

    def __init__(self, site, token):
        self.url = f"{site.url}/api/v1/campaigns/spring-round"
        self.options = {"headers": {"Authorization": f"Token {token}"}, "timeout": 60}

    def upload(self, level, **more):
        fields = {"sample": "glass", "quantity": "hemispherical", "incidence_deg": 8, **more}
        file = {"file": ("glass.csv", table(level))}
        answer = requests.post(f"{self.url}/spectra/", fields, files=file, **self.options)
        assert answer.status_code == 201, answer.text
        self.spectrum_id = answer.json()["id"]

    def replace(self, level):
        self.upload(level, replaces=self.spectrum_id)

    def cell(self, **query):
        (cell,) = requests.get(f"{self.url}/comparison/", query, **self.options).json()["cells"]
        return cell


def follow(page, link):
    page.get_by_role("link", name=link, exact=True).click()


def press(page, button):
    with page.expect_navigation():
        page.get_by_role("button", name=button).click()


def create_account(page):
    for label in ("Password", "Password confirmation"):
        page.get_by_label(label, exact=True).fill(PASSWORD)
    press(page, "Create the account")


def plan(page):
    follow(page, "New campaign")
    page.get_by_label("Title").fill("Spring round")
    page.get_by_label("Deadline").fill("2099-07-01T17:00")
    expect(page.get_by_label("Time zone")).to_have_value("Europe/Madrid")
    press(page, "Create the draft")
    follow(page, "Add the first sample")
    page.get_by_label("Code").fill("glass")
    page.get_by_label("Product name").fill("Test mirror")
    page.get_by_label("Type").select_option("Silvered glass")
    press(page, "Save")


def invite(page, name):
    follow(page, "Labs")
    follow(page, "Invite a lab")
    page.get_by_label("Name of the lab").fill(f"Lab {name}")
    page.get_by_label("E-mail address").fill(f"{name}@example.org")
    press(page, "Invite")
    return page.locator("#link-to-copy").inner_text()


def sign_up(page, link):
    page.goto(link)
    create_account(page)
    follow(page, "Describe your instrument")
    page.get_by_label("Name").fill("Spectrophotometer")
    page.get_by_label("Uncertainty").fill("0,7")
    page.get_by_label("coverage factor").fill("2")
    press(page, "Save")


def join(browser, site, link):
    """Returns the new member's API token."""
    with visit(browser, site) as page:
        sign_up(page, link)
        follow(page, "Account")
        follow(page, "API tokens")
        page.get_by_label("Name").fill("upload script")
        press(page, "Make a token")
        return page.locator("#new-key").inner_text()


def chase(page, lab):
    follow(page, "Follow the progress")
    press(page, f"Remind {lab}")
    expect(page.locator("pre")).to_contain_text("Hemispherical, 8°")
    follow(page, "Labs")
    follow(page, f"Extend the deadline of {lab}")
    page.get_by_label("This lab's deadline").fill("2099-07-15T12:00")
    press(page, "Save")
    expect(page.get_by_role("row", name=lab)).to_contain_text("15 July 2099, 12:00")


def open_result(page, lab):
    follow(page, "Review")
    page.get_by_role("row", name=lab).first.get_by_role("link", name="Hemispherical").click()


def ask_and_exclude(page, lab):
    open_result(page, lab)
    expect(page.locator(".badge.action")).to_be_visible()
    page.get_by_label("Message").fill("Was the reference mirror applied?")
    press(page, "Send")
    page.get_by_label("Reason").fill("Measured without a reference mirror.")
    press(page, "Exclude")


def publish(page, version, corrects=None):
    follow(page, "Publishing")
    if corrects:
        page.get_by_label("What this version corrects").fill(corrects)
    button = page.get_by_role("button", name=f"Publish version {version}")
    expect(button).to_be_visible(timeout=120_000)
    press(page, f"Publish version {version}")
    expect(page.get_by_text(f"Version {version} is published.")).to_be_visible()


def correct(page, lab, resubmit):
    follow(page, "Publishing")
    page.get_by_text("Correct this publication").click()
    page.get_by_label("What needs correcting").fill("A lab has found its fault.")
    press(page, "Start a correction")
    code = re.search(r"\(\w+\)", page.get_by_role("row", name=lab).first.inner_text())[0]
    page.get_by_label("Lab", exact=True).select_option(f"{lab} {code}")
    press(page, "Let the lab resubmit")
    resubmit()
    press(page, f"End the leave of {lab}")
    open_result(page, lab)
    press(page, "Lift the exclusion")
    publish(page, 2, "One lab measured again.")
