"""The models of people, labs, campaigns and plans."""

from labs.models.accounts import FORMER_USER, ApiToken, Invitation, Role, User, digest_of
from labs.models.base import Record
from labs.models.campaigns import (
    IRRADIANCE_CHOICES,
    Campaign,
    Consensus,
    Event,
    EventKind,
    Rule,
    State,
)
from labs.models.entries import MODEL_CHOICES, OPTIONAL_MODEL_CHOICES, Entry, Participation
from labs.models.labs import Instrument, Lab, Membership
from labs.models.mail import Mail
from labs.models.plans import (
    Band,
    Condition,
    Material,
    MaterialKind,
    Quantity,
    Sample,
    describe_setting,
    only_cones_have_acceptance,
    wavelength_or_band,
)
from labs.models.specimens import Handover, Specimen, Step

__all__ = [
    "FORMER_USER",
    "IRRADIANCE_CHOICES",
    "MODEL_CHOICES",
    "OPTIONAL_MODEL_CHOICES",
    "ApiToken",
    "Band",
    "Campaign",
    "Condition",
    "Consensus",
    "Entry",
    "Event",
    "EventKind",
    "Handover",
    "Instrument",
    "Invitation",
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
    "Specimen",
    "State",
    "Step",
    "User",
    "describe_setting",
    "digest_of",
    "only_cones_have_acceptance",
    "wavelength_or_band",
]
