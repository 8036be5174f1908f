"""The conversion of scans relative to a reference mirror or baselines into absolute reflectance."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace

import numpy as np
from django.core.exceptions import ValidationError
from django.utils import timezone

from labs.models import Lab
from spectra.certificates import Light, certificate_for
from spectra.models import ChainInput, InputRole, ReferenceMirror, Spectrum
from spectra.readings import Chain, Reading, require_sunlight
from spectra.storage import keep_file
from sunconic.errors import InputError
from sunconic.optics import Weighting
from sunconic.reduction import Target
from sunconic.reduction.absolute import Absolute, Curve, make_absolute


def save_chain(chain: Chain, spectrum: Spectrum, lab: Lab) -> None:
    """Store the curves from which a spectrum was made absolute, each with its file."""
    for role, reading in {InputRole.SCAN.value: chain.scan, **chain.baselines}.items():
        spectrum.inputs.create(
            role=role,
            file=keep_file(lab, reading.file),
            series=reading.series.name,
            wavelength_nm=reading.series.wavelength_nm,
            value=reading.series.value,
        )
    if certificate := chain.certificate:
        mirror = certificate.mirror
        spectrum.inputs.create(
            role=InputRole.REFERENCE,
            mirror=mirror,
            file_id=mirror.file_id,
            series=mirror.series,
            wavelength_nm=mirror.wavelength_nm,
            value=certificate.value,
            is_carried=certificate.is_carried,
        )


def made_absolute(
    scan: Reading,
    weighting: Weighting,
    mirror: ReferenceMirror | None,
    baselines: dict[str, Reading],
    light: Light | None = None,
    narrow: Sequence[Target] = (),
) -> Reading:
    """Return the scan made absolute, or unchanged if there is neither a mirror nor a baseline.

    The mirror's certificate is carried to the scan's `light`. Without that, it is used as it is.
    `narrow` are the conditions at a wavelength or band that the scan serves.
    """
    if mirror is None and not baselines:
        return scan
    if InputRole.ZERO in baselines:
        _require_known_unit(baselines[InputRole.ZERO])
    curves = {role: (b.series.wavelength_nm, b.series.value) for role, b in baselines.items()}

    def times(reference: Curve | None) -> Absolute:
        raw = scan.series
        try:
            return make_absolute(raw.wavelength_nm, raw.value, reference=reference, **curves)
        except InputError as error:
            raise ValidationError({"reference": f"{scan.file.name}: {error}"}) from error

    absolute = uncarried = times((mirror.wavelength_nm, mirror.value) if mirror else None)
    certificate, steps, warnings = None, absolute.steps, [*scan.warnings, *absolute.warnings]
    if mirror:
        relative = times((mirror.wavelength_nm, np.ones_like(mirror.value)))
        curve = relative.wavelength_nm, relative.value
        certificate = certificate_for(mirror, curve, light, weighting, narrow)
        absolute = times((mirror.wavelength_nm, certificate.value))
        steps = (*certificate.steps, *steps)
        warnings += [*_lapsed(mirror, scan), *certificate.doubts, *certificate.warnings]
    reading = replace(
        scan,
        series=replace(scan.series, wavelength_nm=absolute.wavelength_nm, value=absolute.value),
        warnings=tuple(warnings),
        chain=Chain(scan, baselines, certificate, steps, uncarried.value),
    )
    require_sunlight(reading, weighting)
    return reading


def chain_of(spectrum: Spectrum) -> list[ChainInput]:
    """Return the curves from which the spectrum was made absolute, in the order of their use.

    A carried certificate comes after an unsaved input with the certificate as it was issued.
    """
    inputs = spectrum.inputs.select_related("file", "mirror").defer("file__content")
    chain = sorted(inputs, key=lambda each: InputRole.values.index(each.role))
    if chain and chain[-1].is_carried and (mirror := chain[-1].mirror):
        issued = copy(chain[-1])
        issued.value, issued.is_carried = mirror.value, False
        chain.insert(-1, issued)
    return chain


def _require_known_unit(zero: Reading) -> None:
    """Raise `ValidationError` if the 0 % baseline could be in percent or in fractions.

    Values near zero do not show their unit, and 0.05 % taken for 0.05 would spoil the scan.
    """
    if "value_unit" in zero.units:
        return
    as_percent = zero.file.parse({**zero.units, "value_unit": "percent"}).select(zero.series.name)
    if not np.array_equal(as_percent.value, zero.series.value):
        text = f"The 0 % baseline {zero.file.name} has no unit. Say whether its values are percent."
        raise ValidationError({"value_unit": text})


def _lapsed(mirror: ReferenceMirror, scan: Reading) -> list[str]:
    measured_on = scan.series.metadata.measured_on or timezone.now().date()
    if mirror.valid_until and mirror.valid_until < measured_on:
        return [f"The certificate of {mirror} ran out on {mirror.valid_until}."]
    return []
