"""Sending a request that leaves no trace, and reading all that its answer holds."""

import io
import re
import zipfile
from dataclasses import dataclass
from functools import cache, cached_property

from django.contrib.messages import get_messages
from django.db import connection, transaction
from django.http import HttpResponse

from labs.models import Mail
from tests.publications.reports.conftest import text_of

_WRITE = re.compile(r'(?:INSERT(?: OR IGNORE)? INTO|UPDATE|DELETE FROM) "(\w+)"')
_CSRF_TOKEN = re.compile(r'(?<=name="csrfmiddlewaretoken" value=")\w+')


@dataclass
class Answer:
    response: HttpResponse
    changed: list[str]
    """The tables, other than that of sessions."""
    mail: list[tuple[str, str, str]]

    @property
    def status(self):
        return self.response.status_code

    @property
    def is_refusal(self):
        to_sign_in = re.match(r"/(sign-in|admin/login)/\?next=", self.response.get("Location", ""))
        return self.status in (401, 403, 404) or bool(to_sign_in)

    @cached_property
    def body(self):
        """With files opened."""
        return _CSRF_TOKEN.sub("", opened(self.response.content))

    @property
    def text(self):
        """The headers, the messages for the next page, and the body."""
        messages = map(str, get_messages(self.response.wsgi_request))
        headers = (f"{name}: {value}" for name, value in self.response.items())
        return "\n".join([*headers, *messages, self.body])


def send(client, method, path, form=None):
    """Whatever the request changes is noted, and then undone."""
    written = set()

    def note_writes(execute, sql, *rest):
        written.update(_WRITE.findall(sql))
        return execute(sql, *rest)

    with transaction.atomic():
        with connection.execute_wrapper(note_writes):
            response = client.post(path, form) if form is not None else client.generic(method, path)
        after = {table: _rows(table) for table in written - {"django_session"}}
        unsent = Mail.objects.filter(sent_at=None).values_list("recipient", "subject", "body")
        mail = list(unsent) if "labs_mail" in written else []
        transaction.set_rollback(True)
    return Answer(response, [table for table in after if after[table] != _rows(table)], mail)


def _rows(table):
    with connection.cursor() as cursor:
        cursor.execute(f'SELECT * FROM "{table}"')
        return sorted(map(repr, cursor.fetchall()))


def opened(content):
    if content.startswith(b"%PDF"):
        return _printed(content) + content.decode("latin-1")
    if content.startswith(b"PK"):  # a workbook too
        return "\n".join(f"{name}\n{opened(inner)}" for name, inner in members(content).items())
    return content.decode(errors="replace")


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


_printed = cache(text_of)
