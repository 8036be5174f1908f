"""A lab's reference mirrors, and how much of them a coordinator who acts for it may use.

A lab's mirrors outlive a campaign. So a coordinator sees only those that were registered or used in
this campaign, and retires only those that a coordinator registered, which serve in no other. The
mirrors of a lab without members are all in its coordinators' care.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from labs.campaigns import record_if_acting, require_open_to
from labs.models import Band, Lab, Participation, User
from spectra.description import uncertainty_faults
from spectra.files import File
from spectra.models import ChainInput, Polarisation, ReferenceMirror
from spectra.readings import read_reflectance
from spectra.storage import keep_file
from sunconic.optics import Weighting, is_discrete

_NAME_TAKEN = "The lab has a mirror of this name. For a new certificate, retire the old one."


def known_mirrors(participation: Participation, user: User) -> QuerySet[ReferenceMirror]:
    """Return the mirrors, retired ones too, that a user who represents the lab may see."""
    campaign = participation.campaign_id
    mirrors = ReferenceMirror.objects.filter(
        Q(confined_to=None) | Q(confined_to=campaign), lab=participation.lab_id
    )
    if keeps_mirrors(participation.lab, user):
        return mirrors
    used = ChainInput.objects.filter(spectrum__entry__participation=participation)
    return mirrors.filter(Q(registered_in=campaign) | Q(id__in=used.values("mirror")))


def offered_mirrors(participation: Participation, user: User) -> QuerySet[ReferenceMirror]:
    """Return the mirrors that a user who represents the lab may choose for an upload."""
    return known_mirrors(participation, user).filter(retired_at=None)


def keeps_mirrors(lab: Lab, user: User) -> bool:
    """Return whether a user who represents the lab has the care of all its mirrors."""
    members = list(lab.members.values_list("id", flat=True))
    return not members or user.id in members


def named_mirror(participation: Participation, user: User, wanted: str) -> ReferenceMirror | None:
    """Return the offered mirror with this name or id, or None if `wanted` is blank.

    Raise `ValidationError` if there is none. A name that both the lab and a coordinator have
    registered means to each their own mirror.
    """
    if not (key := wanted.strip().casefold()):
        return None
    mirrors = list(offered_mirrors(participation, user))
    if found := [each for each in mirrors if key in (each.name.casefold(), str(each.id))]:
        is_keeper = keeps_mirrors(participation.lab, user)
        return max(found, key=lambda each: (each.confined_to_id is None) == is_keeper)
    names = ", ".join(mirror.name for mirror in mirrors) or "none is registered yet"
    raise ValidationError({"reference": f"Name one of the lab's reference mirrors: {names}."})


def register_mirror(lab: Lab, file: File, fields: Mapping[str, Any]) -> ReferenceMirror:
    """Store a mirror's certificate, given the fields that the form and the API route share."""
    given = {name: value for name, value in fields.items() if value not in (None, "")}
    choices = {name: given.pop(name, "") for name in ("series", "value_unit", "axis_unit")}
    series = read_reflectance(file, Weighting(), bands=Band.values, **choices).series
    mirror = ReferenceMirror(
        lab=lab,
        series=series.name,
        wavelength_nm=series.wavelength_nm,
        value=series.value,
        **{"polarisation": Polarisation.UNPOLARISED, **given},
    )
    if faults := _faults(mirror):
        raise ValidationError(faults)
    try:
        with transaction.atomic():
            mirror.file = keep_file(lab, file)
            mirror.save()
    except IntegrityError:
        raise ValidationError({"name": _NAME_TAKEN}) from None
    return mirror


@transaction.atomic
def register_in_campaign(
    participation: Participation, by: User, file: File, fields: Mapping[str, Any]
) -> ReferenceMirror:
    """Register a mirror from within a campaign, as a member of the lab or as its coordinator."""
    lab, campaign = participation.lab, participation.campaign
    _require_open_to_coordinator(participation, by)
    if offered_mirrors(participation, by).filter(name__iexact=fields["name"]).exists():
        raise ValidationError({"name": _NAME_TAKEN})
    scope = {"registered_in": campaign, "confined_to": None if keeps_mirrors(lab, by) else campaign}
    mirror = register_mirror(lab, file, {**fields, **scope})
    record_if_acting(participation, by, f"registered the reference mirror {mirror}")
    return mirror


@transaction.atomic
def retire_mirror(participation: Participation, by: User, mirror: ReferenceMirror) -> None:
    """Stop offering the mirror for uploads. Spectra made absolute with it stay as they are."""
    if mirror.confined_to_id is None and not keeps_mirrors(participation.lab, by):
        raise ValidationError(f"{mirror} serves in other campaigns too. The lab must retire it.")
    _require_open_to_coordinator(participation, by)
    if offered_mirrors(participation, by).filter(id=mirror.id).update(retired_at=timezone.now()):
        record_if_acting(participation, by, f"retired the reference mirror {mirror}")


def _require_open_to_coordinator(participation: Participation, by: User) -> None:
    """A lab may tend its mirrors at any time, but a coordinator only while it takes data."""
    if not keeps_mirrors(participation.lab, by):
        require_open_to(participation)


def _faults(mirror: ReferenceMirror) -> dict[str, str]:
    faults = uncertainty_faults(mirror.uncertainty, mirror.coverage_factor)
    if is_discrete(mirror.wavelength_nm):
        faults["file"] = "A certificate needs a spectrum, in steps of at most 100 nm."
    elif not 0 < np.median(mirror.value) <= 1:
        faults["file"] = "A certificate holds absolute reflectance, from 0 to 100 %."
    if not 0 <= mirror.incidence_deg < 90:
        faults["incidence_deg"] = "Give the angle from the normal: at least 0 and below 90°."
    if mirror.valid_until and mirror.valid_until < mirror.certified_on:
        faults["valid_until"] = "This lies before the date of the certificate."
    return faults
