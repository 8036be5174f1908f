"""The upload, replacement and withdrawal of spectra. Each is atomic with the job it requests."""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone

from labs.campaigns import locked, record_event, record_if_acting, require_open_to
from labs.models import Campaign, Entry, Instrument, Sample, Specimen, User
from labs.visibility import UNBLINDED, Viewpoint
from spectra.description import Description, require_plausible_own_value
from spectra.files import File, printable
from spectra.models import InputRole, ReferenceMirror, Spectrum
from spectra.plan_fit import PlanFit
from spectra.readings import Reading, planned_bands, read_reflectance
from spectra.reference_mirrors import named_mirror
from spectra.relative import made_absolute, save_chain
from spectra.senders import entry_for_upload
from spectra.signals import spectra_changed
from spectra.storage import keep_file
from sunconic.arrays import FloatArray
from sunconic.optics import is_discrete

BECAME_A_REPLICATE = (
    "This measurement had a spectrum already, so this one became a further replicate. Replicates "
    "are averaged: if it is a correction, the earlier one must be withdrawn."
)

_SAME_IN_REPLICATES = (
    *("entry", "sample", "specimen"),
    *("quantity", "incidence_deg", "acceptance_mrad", "polarisation"),
)


def upload_file(
    viewpoint: Viewpoint, file: File, fields: Mapping[str, Any]
) -> tuple[Spectrum, bool]:
    """Read and store one spectrum. Return it, and whether it is new.

    `fields` are those of the upload form or API route, which have the same names.
    """
    given = {name: value for name, value in fields.items() if value not in (None, "")}
    entry = entry_for_upload(viewpoint, given.pop("entry", ""), given.pop("lab", ""))
    weighting, bands = viewpoint.campaign.weighting, planned_bands(viewpoint.campaign)
    units = {name: given.pop(name, "") for name in ("value_unit", "axis_unit")}
    read: Callable[..., Reading] = partial(
        read_reflectance, weighting=weighting, bands=bands, **units
    )
    series = given.pop("series", "")
    mirror = named_mirror(entry.participation, viewpoint.user, given.pop("reference", ""))
    baselines = {
        role: _baseline(role, given.pop(role, None), given.pop(f"{role}_series", ""), file, read)
        for role in (InputRole.ZERO.value, InputRole.FULL.value)
        if role in given or f"{role}_series" in given
    }
    description = Description(**given)
    light = description.incidence_deg, description.polarisation
    setting = description.quantity, description.incidence_deg, description.acceptance_mrad
    narrow = PlanFit.of(viewpoint.campaign).narrow_targets_at(setting) if mirror else []
    reading = made_absolute(read(file, series=series), weighting, mirror, baselines, light, narrow)
    return store_spectrum(entry, viewpoint.user, reading, description)


@transaction.atomic
def store_spectrum(
    entry: Entry, by: User, reading: Reading, description: Description, *, audit: bool = True
) -> tuple[Spectrum, bool]:
    """Store a spectrum. Return it, and whether it is new.

    Sending the same again returns the stored one, even after the campaign has closed. Without
    `audit`, it is left to the caller to record a coordinator's upload in the lab's audit trail.
    """
    campaign = locked(entry.participation.campaign)
    sample = _sample(campaign, description.sample)
    fingerprint = _fingerprint(reading, description)
    if same := entry.spectra.filter(fingerprint=fingerprint, withdrawn_at=None).first():
        _require_same_certificate(same, reading)
        return same, False
    require_open_to(entry.participation)

    replaced = _retire(entry, description)
    lab, series, chain = entry.participation.lab, reading.series, reading.chain
    spectrum = unsaved_spectrum(
        entry,
        description,
        series.wavelength_nm,
        series.value,
        reading.digest,
        sample=sample,
        specimen=_specimen(sample, description.specimen),
        uploaded_by=by,
        fingerprint=fingerprint,
        file=keep_file(lab, reading.file),
        format=reading.format,
        series=series.name,
        reading=reading.units,
        header={key: printable(str(text)) for key, text in vars(series.metadata).items() if text},
        warnings=[*map(printable, reading.warnings)],
        steps=list(chain.steps) if chain else [],
        replaces=replaced,
        after_unblinding=campaign.state in UNBLINDED,
        **_certificate_figures(reading),
    )
    _number_replicate(spectrum, description.replicate)
    spectrum.save()
    if chain:
        save_chain(chain, spectrum, lab)
    if audit:
        deed = "replaced" if replaced else "uploaded"
        record_if_acting(entry.participation, by, f"{deed} a spectrum of {_named(spectrum)}")
    for changed in {sample, replaced.sample if replaced else sample}:
        spectra_changed.send(Spectrum, entry=entry, sample=changed)
    return spectrum, True


@transaction.atomic
def withdraw_spectrum(spectrum: Spectrum, by: User, reason: str) -> None:
    require_open_to(spectrum.entry.participation)
    current = Spectrum.objects.current().filter(id=spectrum.id)
    if not current.update(withdrawn_at=timezone.now(), withdrawn_by=by, withdrawal_reason=reason):
        raise ValidationError("This spectrum has been replaced or withdrawn already.")
    record_if_acting(spectrum.entry.participation, by, f"withdrew a spectrum of {_named(spectrum)}")
    spectra_changed.send(Spectrum, entry=spectrum.entry, sample=spectrum.sample)


@transaction.atomic
def state_own_value(spectrum: Spectrum, by: User, value: float | None) -> None:
    """Set the lab's own solar-weighted value of a spectrum.

    Only this field may be amended in place, since no result depends on it.
    """
    participation = spectrum.entry.participation
    require_plausible_own_value(value)
    require_open_to(participation)
    Spectrum.objects.filter(id=spectrum.id).update(own_solar_weighted=value)
    stated = "none" if value is None else f"{100 * value:g} %"
    what = f"the lab's own value for {_named(spectrum)} as {stated}"
    if participation.lab.members.contains(by):
        record_event(participation.campaign, by, f"Gave {what}.", participation)
    record_if_acting(participation, by, f"gave {what}")


def unsaved_spectrum(
    entry: Entry,
    description: Description,
    wavelength_nm: FloatArray,
    value: FloatArray,
    digest: str,
    **record: Any,
) -> Spectrum:
    """Return an unsaved spectrum. The data checks need none of the further fields in `record`."""
    return Spectrum(
        entry=entry,
        wavelength_nm=wavelength_nm,
        value=value,
        is_discrete=is_discrete(wavelength_nm),
        digest=digest,
        quantity=description.quantity,
        incidence_deg=description.incidence_deg,
        acceptance_mrad=description.acceptance_mrad,
        polarisation=description.polarisation,
        replicate=description.replicate or 1,
        own_solar_weighted=description.own_solar_weighted,
        **_instrument_figures(entry, description),
        **record,
    )


def _baseline(
    role: str, upload: UploadedFile | None, series: str, scan: File, read: Callable[..., Reading]
) -> Reading:
    """Read a baseline from a file of its own, or else from another series of the scan's file."""
    file = File.from_upload(upload) if upload else scan
    try:
        return read(file, series=series)
    except ValidationError as error:
        names = {"file": role, "series": f"{role}_series"}
        faults = {names.get(name, name): texts for name, texts in error.message_dict.items()}
        raise ValidationError(faults) from error


def _named(spectrum: Spectrum) -> str:
    return f"{spectrum.sample} ({spectrum})"


def _fingerprint(reading: Reading, description: Description) -> str:
    """Return a hash of an upload's bytes, values and description.

    The file's name is left out, since a script may vary it. So is the carrying of a certificate,
    so that an upload is known again under any version of the method.
    """
    value = reading.chain.uncarried if reading.chain else reading.series.value
    values = hashlib.sha256(value.tobytes()).hexdigest()
    given = asdict(description) | {"sample": description.sample.strip().lower()}
    text = json.dumps([reading.file.sha256, values, given], sort_keys=True, default=str)
    return hashlib.sha256(text.encode()).hexdigest()


def _require_same_certificate(stored: Spectrum, reading: Reading) -> None:
    """Refuse a repeated upload whose mirror was registered anew with other figures.

    To answer with the stored spectrum would drop them silently.
    """
    if not (stored.is_current and (certificate := reading.certificate)):
        return
    used = stored.inputs.filter(role=InputRole.REFERENCE)
    earlier = ReferenceMirror.objects.filter(id__in=used.values("mirror")).first()
    if earlier and earlier.statements != certificate.mirror.statements:
        text = (
            "This scan is stored already, with the same certificate described otherwise. To apply "
            f"the present description, replace that spectrum ({stored.id})."
        )
        raise ValidationError({"reference": text})


def _certificate_figures(reading: Reading) -> dict[str, Any]:
    if (certificate := reading.certificate) is None:
        return {}
    return {
        "certificate_uncertainty": certificate.uncertainty,
        "certificate_is_included": certificate.mirror.uncertainty_is_included,
        "stack_uncertainty": certificate.stack_uncertainty,
    }


def _sample(campaign: Campaign, code: str) -> Sample:
    sample = campaign.samples.filter(code__iexact=code.strip()).first()
    if sample is None:
        codes = ", ".join(campaign.samples.values_list("code", flat=True))
        raise ValidationError({"sample": f"There is no sample “{code}”. The samples are {codes}."})
    return sample


def _specimen(sample: Sample, label: str) -> Specimen | None:
    if not label:
        return None
    specimen = sample.specimens.filter(label__iexact=label.strip()).first()
    if specimen is None:
        raise ValidationError({"specimen": f"Sample {sample} has no specimen “{label}”."})
    return specimen


def _retire(entry: Entry, description: Description) -> Spectrum | None:
    if description.replaces is None:
        return None
    replaced = entry.spectra.filter(id=description.replaces).first()
    if replaced is None:
        raise ValidationError({"replaces": "This entry has no such spectrum."})
    if not replaced.is_current:
        raise ValidationError({"replaces": "That spectrum has been replaced or withdrawn already."})
    replaced.replaced_at = timezone.now()
    replaced.save(update_fields=["replaced_at"])
    return replaced


def _instrument_figures(entry: Entry, description: Description) -> dict[str, Any]:
    """Return the uploader's uncertainty and divergence, or the instrument's where not given."""
    instrument = entry.instrument or Instrument()
    stated = instrument if description.uncertainty is None else description
    divergence = description.beam_divergence_mrad
    return {
        "uncertainty": stated.uncertainty,
        "coverage_factor": stated.coverage_factor,
        "beam_divergence_mrad": instrument.beam_divergence_mrad
        if divergence is None
        else divergence,
    }


def _number_replicate(spectrum: Spectrum, given: int | None) -> None:
    """Number the spectrum among the entry's others of the same specimen and setting."""
    same = {name: getattr(spectrum, name) for name in _SAME_IN_REPLICATES}
    alike = Spectrum.objects.current().filter(**same)
    taken = dict(alike.values_list("replicate", "id"))
    if given in taken:
        raise ValidationError(
            {
                "replicate": f"Replicate {given} of this measurement exists already. Give another "
                f"number, or replace that spectrum ({taken[given]})."
            }
        )
    if given is not None:
        spectrum.replicate = given
    elif spectrum.replaces and spectrum.replaces.replicate not in taken:
        spectrum.replicate = spectrum.replaces.replicate
    else:
        spectrum.replicate = min(set(range(1, len(taken) + 2)) - set(taken))
        if taken:
            spectrum.warnings.append(BECAME_A_REPLICATE)
