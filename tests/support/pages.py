"""Filling in the site's forms with Django's client."""

import re
from html import unescape
from urllib.parse import urlsplit

from django.contrib.messages import get_messages
from django.test import Client
from django.urls import resolve, reverse

PASSWORD = "a long enough secret"


def post(person, route, *args, **fields):
    """What the site refuses, on the form or in a message. Empty if it took the form."""
    person.browser.cookies.pop("messages", None)
    answer = person.browser.post(reverse(route, args=args), fields)
    if answer.status_code == 200:
        return " ".join(text for texts in answer.context["form"].errors.values() for text in texts)
    assert answer.status_code == 302, answer.status_code
    return " ".join(str(m) for m in get_messages(answer.wsgi_request) if m.level_tag == "error")


def read(person, route, *args):
    """The page without its CSRF tokens, whose random letters could spell a short label."""
    answer = person.browser.get(reverse(route, args=args))
    assert answer.status_code == 200
    return re.sub(r'(?<=name="csrfmiddlewaretoken" value=")\w+', "", answer.text)


def reachable_pages(client):
    """By route name: one answer of each kind that following links from the home page leads to."""
    pages, waiting = {}, ["/"]
    while waiting:
        path = waiting.pop()
        if (name := resolve(urlsplit(path).path).url_name) not in pages:
            pages[name] = page = client.get(path, follow=True)
            if page["Content-Type"].startswith("text/html"):
                waiting += map(unescape, re.findall(r'<a [^>]*href="(/[^"#]*)', page.text))
    return pages


def link_in(text):
    return re.search(r"/(join|reset)/[\w-]+/([\w-]+/)?", text)[0]


class Newcomer:
    """Somebody who makes an account with an invitation's link."""

    def __init__(self, link):
        self.browser = Client()
        answer = self.browser.post(link, {"password1": PASSWORD, "password2": PASSWORD})
        assert answer.status_code == 302
        self.user = answer.wsgi_request.user
