"""Who may know each of the things that `World` plants."""

import re

from tests.security.audiences import (
    CAMPAIGN,
    CLOSED,
    COMPARERS,
    COORDINATORS,
    DEVELOPER,
    MEMBERS,
    NOBODY,
    OPENED,
    OTHER_COORDINATOR,
    OWN_LAB,
    PUBLIC,
    RECORDS,
    during,
    either,
)
from tests.security.world import marker

_ABOUT_THE_LAB = either(MEMBERS, COORDINATORS)
_MEASURED = during(OPENED, RECORDS)
_INVITED = {"other lab": {"draft"}, "own lab": {"draft"}}

_TEXTS = {
    "title": either(CAMPAIGN, _INVITED, PUBLIC),
    "instructions": either(CAMPAIGN, PUBLIC),
    "material": COORDINATORS,
    "supplier": COORDINATORS,
    "invited lab": COORDINATORS,
    "lab": _ABOUT_THE_LAB,
    "member": _ABOUT_THE_LAB,
    "address": _ABOUT_THE_LAB,
    "specimen": either(OWN_LAB, COORDINATORS),
    "note": either(OWN_LAB, COORDINATORS),
    "instrument": either(MEMBERS, _MEASURED),
    "description": either(MEMBERS, _MEASURED),
    "label": RECORDS,
    "file": _MEASURED,
    "header": _MEASURED,
    "series": _MEASURED,
    "mirror": _MEASURED,
    "certificate": _MEASURED,
    "withdrawal": _MEASURED,
    "message": during(CLOSED, RECORDS),
    "draft": OWN_LAB,
    "invitee": MEMBERS,
    "token": MEMBERS,
    "site": DEVELOPER,
    "layout": DEVELOPER,
    "foreign title": either(MEMBERS, OTHER_COORDINATOR),
    "foreign lab": NOBODY,  # on the pages of this campaign
    "foreign material": NOBODY,
}
_NUMBERS = {
    "value": (r"(?<![\d.])(91\.73|0\.9173)", either(during(OPENED, COMPARERS), OWN_LAB, PUBLIC)),
    "true angle": (r"(?<![\d.])14\.837", _MEASURED),
}
KNOWN_TO = _TEXTS | {name: audience for name, (_, audience) in _NUMBERS.items()}

_MARKERS = {marker(name): name for name in _TEXTS}


def secrets_in(text):
    found = {_MARKERS.get(word) for word in re.findall("zq[a-z]+?qz", text.lower())} - {None}
    return found | {name for name, (pattern, _) in _NUMBERS.items() if re.search(pattern, text)}
