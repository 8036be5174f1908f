"""Whatever people type stays text, wherever it is shown."""

import csv
import io
import re
from html.parser import HTMLParser

from django.core import mail

from tests.security.answers import members, opened
from tests.security.table import ROWS
from tests.security.walking import Walk
from tests.security.world import World, marker

# A formula, a way out of either kind of attribute, a tag, and code for Typst and for Matplotlib.
AWKWARD = "={}\"' zz=1><zz>#zz$^$"
READERS = ("coordinator", "own lab", "developer", "operator")


class Markup(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.names = set()
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.names |= {tag, *(name for name, _ in attributes)}
        if tag == "script" and not {"src", "type"} & dict(attributes).keys():
            self.names.add("inline script")


def check_page(response):
    assert not Markup(response.text).names & {"zz", "inline script"}
    policy = response["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy


def check_file(name, content):
    if name.endswith(".csv"):
        cells = csv.reader(io.StringIO(content.decode("utf-8-sig")))
        assert not [cell for row in cells for cell in row if cell.startswith("=")]
    elif name.endswith(".xlsx"):
        assert not re.search("<f>|<zz>", opened(content))
    elif name.endswith(".zip"):
        for inner, packed in members(content).items():
            assert re.fullmatch(r"[\w./-]+", inner)
            check_file(inner, packed)


def test_awkward_text_in_every_field_stays_text_in_every_page_download_and_mail(db):
    world = World("published", lambda name: AWKWARD.format(marker(name)), all_consent=True)
    walk, texts = Walk(world), {}
    for row in ROWS:
        reader = next((role for role in READERS if walk.includes(row.admits, role)), None)
        if row.method != "GET" or reader is None:
            continue
        page = walk.ask(reader, "GET", row.path(world.names))
        for answer in (page, *walk.follow_downloads(reader, page)):
            response = answer.response
            assert answer.status in (200, 302), row.route
            assert response["X-Content-Type-Options"] == "nosniff"
            kind, disposition = response["Content-Type"], response.get("Content-Disposition", "")
            if kind.startswith("text/html"):
                check_page(response)
            elif "json" not in kind and row.route != "api-schema":
                assert disposition.startswith("attachment;"), row.route
                if kind != "application/octet-stream":  # which is somebody's file, as it came
                    check_file(disposition.rstrip('"'), response.content)
        texts[row.at.get("name", row.address)] = page.body

    for name in ("report.pdf", "{sheet}"):
        assert AWKWARD.format(marker("title")).replace(" ", "") in texts[name].replace(" ", "")
    assert marker("lab") in texts["tables.xlsx"]
    assert marker("lab") in texts["homogeneity"]  # as a specimen's label
    assert marker("absent lab") in texts["tables.xlsx"]
    assert f"'={marker('product')}" in texts["api-materials?format=csv"]
    assert any(AWKWARD.format(marker("title")) in each.subject for each in mail.outbox)
    assert {each.message().get_content_type() for each in mail.outbox} == {"text/plain"}
