from labs.models.accounts import ApiToken, Invitation, Role, User, digest_of
from labs.models.base import Record
from labs.models.campaigns import Campaign, Consensus, Event, EventKind, Irradiance, Rule, State
from labs.models.entries import Entry, Participation, ScatterModel
from labs.models.labs import Instrument, Lab, Membership
from labs.models.mail import Mail
from labs.models.plans import (
    Condition,
    Material,
    MaterialKind,
    Quantity,
    Sample,
    describe_setting,
    only_cones_have_acceptance,
)
from labs.models.specimens import Handover, Specimen, Step

__all__ = [
    "ApiToken",
    "Campaign",
    "Condition",
    "Consensus",
    "Entry",
    "Event",
    "EventKind",
    "Handover",
    "Instrument",
    "Invitation",
    "Irradiance",
    "Lab",
    "Mail",
    "Material",
    "MaterialKind",
    "Membership",
    "Participation",
    "Quantity",
    "Record",
    "Role",
    "Rule",
    "Sample",
    "ScatterModel",
    "Specimen",
    "State",
    "Step",
    "User",
    "describe_setting",
    "digest_of",
    "only_cones_have_acceptance",
]
