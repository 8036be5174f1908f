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
    OTHER_LAB,
    OVERSEERS,
    OWN_LAB,
    PUBLIC,
    RECORDS,
    TAKEN_OUT,
    during,
    either,
)
from tests.security.world import (
    OWN_READING,
    RIVALS_READING,
    SPECIMEN_MEAN,
    UNCOUNTED_READING,
    marker,
)


def _as_written(value):
    """In full, or as a page rounds it. The coordinates of charts and heliostats must not fit."""
    full, rounded = re.escape(f"{value:.6f}"), re.escape(f"{100 * value:.2f}")
    return rf"(?<![\d.])({full}|{re.escape(f'{100 * value:.4f}')}|{rounded}\s*[<%])"


_ABOUT_THE_LAB = either(MEMBERS, COORDINATORS)
_MEASURED = during(OPENED, RECORDS)
_OVERSEEN = during(OPENED, OVERSEERS)
_COMPARED = either(during(OPENED, COMPARERS), PUBLIC)
_INVITED = {role: {"draft"} for role in ("own lab", "other lab", "lab taken out")}

_TEXTS = {
    "title": either(CAMPAIGN, _INVITED, PUBLIC),
    "instructions": either(CAMPAIGN, PUBLIC),
    "material": COORDINATORS,
    "supplier": COORDINATORS,
    "invited lab": COORDINATORS,
    "absent lab": COORDINATORS,
    "absent instrument": OVERSEERS,
    "lab": _ABOUT_THE_LAB,
    "member": _ABOUT_THE_LAB,
    "address": _ABOUT_THE_LAB,
    "specimen": either(OWN_LAB, COORDINATORS),
    "note": either(OWN_LAB, COORDINATORS),
    "instrument": either(MEMBERS, _MEASURED, {"coordinator": {"draft"}}),
    "description": either(MEMBERS, _MEASURED),
    "label": RECORDS,
    "file": _MEASURED,
    "header": _MEASURED,
    "series": _MEASURED,
    "mirror": _MEASURED,
    "certificate": _MEASURED,
    "withdrawal": _MEASURED,
    "table": _MEASURED,
    "retraction": _MEASURED,
    "pilot": _MEASURED,
    "joint table": _OVERSEEN,
    "dismissal": either(TAKEN_OUT, _OVERSEEN),
    "exclusion": during(CLOSED, _COMPARED),
    "source": during(CLOSED, _COMPARED),
    "message": during(CLOSED, RECORDS),
    "draft": OWN_LAB,
    "acting draft": _OVERSEEN,
    "invitee": MEMBERS,
    "token": MEMBERS,
    "site": DEVELOPER,
    "layout": DEVELOPER,
    "foreign title": either(MEMBERS, OTHER_COORDINATOR),
    "foreign lab": NOBODY,  # on the pages of this campaign
    "foreign material": NOBODY,
}
_NUMBERS = {
    "value": (r"(?<![\d.])(91\.73|0\.9173)", either(OWN_LAB, _COMPARED)),
    "reported value": (_as_written(OWN_READING), either(OWN_LAB, _COMPARED)),
    "rival's value": (_as_written(RIVALS_READING), either(OTHER_LAB, _COMPARED)),
    "specimen's mean": (_as_written(SPECIMEN_MEAN), either(OWN_LAB, _COMPARED)),
    "uncounted value": (_as_written(UNCOUNTED_READING), either(TAKEN_OUT, _OVERSEEN)),
    "true angle": (r"(?<![\d.])14\.837", _MEASURED),
}
KNOWN_TO = _TEXTS | {name: audience for name, (_, audience) in _NUMBERS.items()}

_MARKERS = {marker(name): name for name in _TEXTS}


def secrets_in(text):
    found = {_MARKERS.get(word) for word in re.findall("zq[a-z]+?qz", text.lower())} - {None}
    return found | {name for name, (pattern, _) in _NUMBERS.items() if re.search(pattern, text)}
