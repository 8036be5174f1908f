"""Striking a person's name and address from stored texts, when they close their account."""

import re
from typing import Any

from django.db.models import Q, QuerySet

from labs.models import FORMER_USER, Campaign, Event, User

WITHHELD = "[withheld]"

OWN_DEEDS = (" became a coordinator.", ", who could see all labs' values as a coordinator, is ")
"""What follows the name in the audit lines that begin with their own actor."""
OTHERS_DEEDS = (" is no longer a coordinator.", " left the lab, and can see all labs' values")
"""What follows the name in the audit lines that anybody may have written about a person."""


class Redaction:
    """The ways in which texts name one person, and the campaigns whose texts may do so.

    Free text loses the address and a full name. A name that could be an ordinary word, or that
    somebody else there has, stays: anyone could otherwise erase it by taking it as their own.
    """

    def __init__(self, user: User) -> None:
        own_events = Event.objects.filter(actor=user)
        self._own_lines = [each for each in own_events if _name_in(each.text, OWN_DEEDS)]
        earlier_names = {_name_in(each.text, OWN_DEEDS) for each in self._own_lines}
        met_in = Campaign.objects.filter(
            Q(id__in=user.coordinated_campaigns.values("id"))
            | Q(id__in=user.labs.values("participations__campaign"))
            | Q(id__in=own_events.values("campaign"))
            | Q(former_coordinators=user)
        )
        self.campaigns = Campaign.objects.filter(id__in=list(met_in.values_list("id", flat=True)))
        others = Event.objects.filter(campaign__in=self.campaigns).exclude(actor=user)
        namesakes = set(others.values_list("actor__name", flat=True))
        self._names = {user.name, *earlier_names} - {"", *namesakes} | {user.email}
        self._address = user.email
        spellings = [rf"(?<![\w.+-])(?i:{re.escape(user.email)})(?![\w-]|\.\w)"]
        spellings += [
            r"(?<!\w)" + r"\s+".join(map(re.escape, name.split())) + r"(?!\w)"
            for name in sorted(self._names, key=len, reverse=True)
            if _is_full_name(name)
        ]
        self._pattern = re.compile("|".join(spellings))
        words = [name.split() for name in (user.email, user.name) if len(name.strip()) > 1]
        withheld = "|".join(r"\s+".join(map(re.escape, each)) for each in words)
        self._withheld = re.compile(rf"(?<!\w)(?:{withheld})(?!\w)", re.IGNORECASE)

    def apply(self, records: QuerySet[Any], field: str, mark: str = FORMER_USER) -> None:
        """Put `mark` in the person's place, in this text field of each record."""
        _replace(self._pattern, mark, records, field)

    def keep_withheld(self, records: QuerySet[Any], field: str) -> None:
        """Strike for good what publications withhold only while the person is in a coded lab."""
        _replace(self._withheld, WITHHELD, records, field)

    def apply_to_audit_trails(self) -> None:
        """Redact the person's campaigns, and their address wherever they were only invited."""
        events = Event.objects.filter(campaign__in=self.campaigns)
        about_them = [e for e in events if _name_in(e.text, OTHERS_DEEDS) in self._names]
        for event in (*self._own_lines, *about_them):
            name = _name_in(event.text, (*OWN_DEEDS, *OTHERS_DEEDS))
            before, _, after = event.text.rpartition(name + _deed_in(event.text))
            event.text = f"{before}{FORMER_USER.capitalize()}{_deed_in(event.text)}{after}"
            event.save(update_fields=["text"])
        self.apply(events | Event.objects.filter(text__icontains=self._address), "text")


def _replace(pattern: re.Pattern[str], mark: str, records: QuerySet[Any], field: str) -> None:
    for key, text in list(records.exclude(**{field: ""}).values_list("pk", field)):
        if (redacted := pattern.sub(mark, text)) != text:
            records.model.objects.filter(pk=key).update(**{field: redacted})


def _deed_in(text: str) -> str:
    return next(deed for deed in (*OWN_DEEDS, *OTHERS_DEEDS) if deed in text)


def _name_in(text: str, deeds: tuple[str, ...]) -> str:
    """Return the name before one of these deeds, or "" if the line tells of none."""
    before = next((text.partition(deed)[0] for deed in deeds if deed in text), "")
    return before.rpartition(": ")[2]  # a dismissed lab's lines begin with the lab


def _is_full_name(name: str) -> bool:
    words = name.split()
    return len(words) > 1 and all(
        w[0].isalpha() and not w[0].islower() for w in (words[0], words[-1])
    )
