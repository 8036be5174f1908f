"""Trying rows of the table, and collecting all that differs from them."""

import re
from collections import defaultdict
from datetime import timedelta
from html import unescape
from uuid import uuid4

from django.db import transaction
from django.utils import timezone

from labs.models import Participation
from tests.security.answers import send
from tests.security.audiences import CAMPAIGN, NEVER
from tests.security.secrets import KNOWN_TO, secrets_in
from tests.security.world import marker


class Walk:
    def __init__(self, world):
        self.world, self.seen, self._said_of_nothing = world, set(), set()
        self._faults = defaultdict(list)

    @property
    def faults(self):
        return "\n".join(f"{fault}: {', '.join(roles)}" for fault, roles in self._faults.items())

    def includes(self, audience, role):
        return self.world.state in audience.get(role, NEVER)

    def ask(self, role, method, path, form=None):
        return send(self.world.client(role, path), method, path, form)

    def try_row(self, row, role, method=None):
        method, names = method or row.method, self.world.names
        path, where = row.path(names), f"{method} {row.address[:50]} {row.at or ''}".strip()
        standing = _standing(role, path)
        is_read_only = role == "read-only token" and standing != "anonymous"
        admitted = self.includes(row.admits, standing) and (row.method == "GET" or not is_read_only)
        with transaction.atomic():
            if row.with_leave:
                self._give_leave()
            answer = self.ask(role, method, path, row.form(names) if method == "POST" else None)
            transaction.set_rollback(True)

        # Those in the campaign may be told that their query names no lab, or none of theirs.
        is_asked = (
            row.method == "GET" and answer.status == 400 and self.includes(CAMPAIGN, standing)
        )
        is_refused = answer.is_refusal or is_asked
        if is_refused == admitted or (admitted and row.method == "GET" and answer.status > 302):
            self._faults[f"{where} gives {answer.status} against the table"].append(role)
        changes = admitted and self.includes(row.changes_for, standing)
        if bool(answer.changed) != changes and not (admitted and row.method == "GET"):
            self._faults[f"{where} changes {answer.changed or 'nothing'}"].append(role)
        if not (admitted and row.shows_all):
            self._read(answer.text, standing, where, row.leads_to if changes else None)
        self.read_mail(answer.mail, where)
        if method != "HEAD" and not is_read_only and self._betrays_a_record(row, role, answer):
            self._faults[f"{where} is refused unlike what does not exist"].append(role)
        return answer

    def follow_downloads(self, role, page):
        """The numbers of each chart."""
        path = page.response.wsgi_request.path
        for query in set(re.findall(r'href="[^"?]*(\?[^"]*\bcsv=[^"]+)"', page.text)):
            answer = self.ask(role, "GET", path + unescape(query))
            assert answer.status == 200, path + query
            self._read(answer.text, _standing(role, path), f"GET {path}{query}")
            yield answer

    def try_other_method(self, row, role, method):
        if row.route.startswith("admin:") and role == "operator":
            return  # Django's own pages answer any method as they do GET
        path = row.path(self.world.names)
        answer, where = self.ask(role, method, path), f"{method} {row.route}"
        lists_methods = method == "OPTIONS" and not answer.response.content
        if answer.changed or not (answer.status == 405 or answer.is_refusal or lists_methods):
            self._faults[f"{where} is taken, but has no row"].append(role)
        self._read(answer.text, _standing(role, path), where)

    def read_mail(self, messages, after):
        """`messages` holds the recipient, subject and body of each."""
        roles = {person.user.email: role for role, person in self.world.people.items()}
        for recipient, *texts in messages:
            if role := roles.get(recipient):
                text = "\n".join(texts)
                if role == "other coordinator":  # who knows the own lab from their own campaign
                    text = text.replace(marker("lab"), "")
                self._read(text, role, f"A mail after {after}")

    def _read(self, text, role, where, state=None):
        for secret in secrets_in(text):
            self.seen.add(secret)
            if (state or self.world.state) not in KNOWN_TO[secret].get(role, NEVER):
                self._faults[f"{where} shows the {secret}"].append(role)

    def _betrays_a_record(self, row, role, answer):
        """A 403 says that something is there. So does a 404 unlike that for made-up names."""
        if answer.status == 403:
            return row.has_arguments and not self.includes(CAMPAIGN, role)
        if answer.status != 404 or not row.has_arguments:
            return False
        if (role, _gist(answer)) in self._said_of_nothing:
            return False
        real = self.world.names
        public = ("version", "material") if self.world.state == "published" else ("version",)
        made_up = defaultdict(uuid4, {name: real[name] for name in public})
        usual = _gist(self.ask(role, row.method, row.path(made_up)))
        self._said_of_nothing.add((role, usual))
        for name, value in made_up.items():
            usual = usual.replace(str(value), str(real[name]))
        return _gist(answer) != usual

    def _give_leave(self):
        if self.world.state == "review":
            Participation.objects.update(resubmit_until=timezone.now() + timedelta(days=1))


def _standing(role, path):
    """A token opens no page."""
    if role == "read-only token":
        return "own lab" if path.startswith("/api/") else "anonymous"
    return role


def _gist(answer):
    """Without the menu, which follows the address."""
    return answer.body.rpartition("<main")[2]
