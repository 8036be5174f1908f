"""The roles that are tried, and groups of them. An audience says in which states a role is in."""

STATES = ("draft", "open", "review", "published")
DRAFT, OPEN, REVIEW, PUBLISHED = ({state} for state in STATES)
ALWAYS, NEVER = set(STATES), set()
OPENED, CLOSED, UNPUBLISHED = ALWAYS - DRAFT, REVIEW | PUBLISHED, ALWAYS - PUBLISHED

ROLES = (
    "anonymous",
    "developer",
    "own lab",  # the one whose records the addresses name
    "other lab",
    "lab taken out",  # once the campaign is open, and it has sent data
    "removed member",  # of the own lab
    "coordinator",
    "competing coordinator",  # also in a third lab, which has not locked its entries
    "other coordinator",  # of another campaign, in which the own lab takes part too
    "operator",
    "read-only token",  # the own lab's
)


def during(states, audience):
    return {role: when & states for role, when in audience.items()}


def either(*audiences):
    return {role: NEVER.union(*(each.get(role, NEVER) for each in audiences)) for role in ROLES}


NOBODY = {}
ANYONE = dict.fromkeys(ROLES, ALWAYS)
SIGNED_IN = ANYONE | {"anonymous": NEVER}
DEVELOPER = {"developer": ALWAYS}
OPERATOR = {"operator": ALWAYS}
OTHER_COORDINATOR = {"other coordinator": ALWAYS}
COORDINATORS = {"coordinator": ALWAYS, "competing coordinator": ALWAYS}
OVERSEERS = {"coordinator": ALWAYS, "competing coordinator": ALWAYS - OPEN}
MEMBERS = {"own lab": ALWAYS}
OWN_LAB = {"own lab": OPENED}
OTHER_LAB = {"other lab": OPENED}
TAKEN_OUT = {"lab taken out": OPENED}
LABS = either(OWN_LAB, OTHER_LAB, TAKEN_OUT, {"competing coordinator": OPENED})
CAMPAIGN = either(COORDINATORS, LABS)
NOT_BLIND = CAMPAIGN | OVERSEERS  # of the coordinators
RECORDS = either(OWN_LAB, OVERSEERS)  # whoever may see the own lab's records may also act for it
COMPARERS = either(OVERSEERS, during(CLOSED, either(OWN_LAB, OTHER_LAB)))
PUBLIC = during(PUBLISHED, ANYONE)
