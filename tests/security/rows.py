"""A row of the table, and the request that tries it."""

from dataclasses import dataclass, field
from functools import cache

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import URLResolver, get_resolver, reverse

from tests.security.audiences import ALWAYS, NEVER, during


@cache
def routes():
    """The names of each route's arguments, by the route's name."""

    def walk(patterns, arguments, namespace):
        for each in patterns:
            so_far = [*arguments, *each.pattern.regex.groupindex]
            if isinstance(each, URLResolver):
                inner = f"{each.namespace}:" if each.namespace else namespace
                yield from walk(each.url_patterns, so_far, inner)
            else:
                yield namespace + (each.name or str(each.pattern)), so_far

    return dict(walk(get_resolver().url_patterns, [], ""))


@dataclass(frozen=True)
class Row:
    method: str
    address: str
    admits: dict
    changes_for: dict = field(default_factory=dict)
    at: dict = field(default_factory=dict)
    fields: dict = field(default_factory=dict)
    with_leave: bool = False
    leads_to: str | None = None
    """The campaign's state by the time that the answer is written, if the request moves it on."""

    @property
    def route(self):
        return self.address.partition("?")[0]

    @property
    def has_arguments(self):
        return bool(routes()[self.route])

    @property
    def shows_all(self):
        """The operator reads everything, and an invitation's holder is whoever was invited."""
        return self.route == "join" or self.route.startswith("admin:")

    def path(self, names):
        route, mark, query = self.address.partition("?")
        arguments = {name: self.at.get(name, f"{{{name}}}") for name in routes()[route]}
        filled = {name: text.format_map(names) for name, text in arguments.items()}
        return reverse(route, kwargs=filled) + mark + query.format_map(names)

    def form(self, names):
        return {
            name.format_map(names): SimpleUploadedFile("new.csv", value)
            if isinstance(value, bytes)
            else str(value).format_map(names)
            for name, value in self.fields.items()
        }


def get(address, who, at=None):
    return [Row("GET", address, who, at=at or {})]


def post(address, who, states, /, *, by=None, at=None, with_leave=False, leads_to=None, **fields):
    acting = {role: when & states & who.get(role, NEVER) for role, when in (by or who).items()}
    return [Row("POST", address, who, acting, at or {}, fields, with_leave, leads_to)]


def form(address, who, states, /, **options):
    return get(address, who, options.get("at")) + post(address, who, states, **options)


def delete(address, who, states=ALWAYS):
    return [Row("DELETE", address, who, during(states, who))]
