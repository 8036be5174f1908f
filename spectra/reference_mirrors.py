"""A lab's reference mirrors."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from django.core.exceptions import ValidationError
from django.db import IntegrityError, transaction
from django.db.models import QuerySet
from django.utils import timezone

from labs.models import Lab
from spectra.files import File
from spectra.models import Polarisation, ReferenceMirror
from spectra.readings import read_reflectance
from spectra.storage import keep_file
from sunconic.optics import Weighting, is_discrete


def mirrors_in_use(lab: Lab) -> QuerySet[ReferenceMirror]:
    return lab.reference_mirrors.filter(retired_at=None)


def find_mirror(lab: Lab, wanted: str) -> ReferenceMirror | None:
    """Return the lab's mirror with this name or id, or None if `wanted` is blank.

    Raise `ValidationError` if the lab has no such mirror in use.
    """
    if not (key := wanted.strip().casefold()):
        return None
    mirrors = list(mirrors_in_use(lab))
    for mirror in mirrors:
        if key in (mirror.name.casefold(), str(mirror.id)):
            return mirror
    names = ", ".join(mirror.name for mirror in mirrors) or "it has registered none yet"
    raise ValidationError({"reference": f"Name one of your lab's reference mirrors: {names}."})


def register_mirror(lab: Lab, file: File, fields: Mapping[str, Any]) -> ReferenceMirror:
    """Store a mirror's certificate, given the fields that the form and the API route share."""
    given = {name: value for name, value in fields.items() if value not in (None, "")}
    choices = {name: given.pop(name, "") for name in ("series", "value_unit", "axis_unit")}
    series = read_reflectance(file, Weighting(), **choices).series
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
        text = "Your lab has a mirror of this name. For a new certificate, retire the old one."
        raise ValidationError({"name": text}) from None
    return mirror


def retire_mirror(mirror: ReferenceMirror) -> None:
    """Stop offering the mirror for uploads. Spectra made absolute with it stay as they are."""
    mirrors_in_use(mirror.lab).filter(id=mirror.id).update(retired_at=timezone.now())


def _faults(mirror: ReferenceMirror) -> dict[str, str]:
    faults = {}
    if is_discrete(mirror.wavelength_nm):
        faults["file"] = "A certificate needs a spectrum, in steps of at most 100 nm."
    elif not 0 < np.median(mirror.value) <= 1:
        faults["file"] = "A certificate holds absolute reflectance, from 0 to 100 %."
    if not 0 <= mirror.incidence_deg < 90:
        faults["incidence_deg"] = "Give the angle from the normal: at least 0 and below 90°."
    if mirror.valid_until and mirror.valid_until < mirror.certified_on:
        faults["valid_until"] = "This lies before the date of the certificate."
    return faults
