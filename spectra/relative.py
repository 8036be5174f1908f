"""The conversion of scans relative to a reference mirror or baselines into absolute reflectance."""

from dataclasses import replace

import numpy as np
from django.core.exceptions import ValidationError
from django.utils import timezone

from labs.models import Lab
from spectra.models import ChainInput, InputRole, ReferenceMirror, Spectrum
from spectra.readings import Chain, Reading, require_sunlight
from spectra.storage import keep_file
from sunconic.checks import check_certificate
from sunconic.errors import InputError
from sunconic.optics import Weighting
from sunconic.reduction import make_absolute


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
    if mirror := chain.mirror:
        spectrum.inputs.create(
            role=InputRole.REFERENCE,
            mirror=mirror,
            file_id=mirror.file_id,
            series=mirror.series,
            wavelength_nm=mirror.wavelength_nm,
            value=mirror.value,
        )


def made_absolute(
    scan: Reading,
    weighting: Weighting,
    mirror: ReferenceMirror | None,
    baselines: dict[str, Reading],
    light: tuple[float, str] | None = None,
) -> Reading:
    """Return the scan made absolute, or unchanged if there is neither a mirror nor a baseline.

    `light` is the scan's incidence angle in degrees and its polarisation. Without it, the mirror's
    certificate is used as it is.
    """
    if mirror is None and not baselines:
        return scan
    if InputRole.ZERO in baselines:
        _require_known_unit(baselines[InputRole.ZERO])
    curves = {role: (b.series.wavelength_nm, b.series.value) for role, b in baselines.items()}
    if mirror:
        curves["reference"] = mirror.wavelength_nm, mirror.value
    try:
        absolute = make_absolute(scan.series.wavelength_nm, scan.series.value, **curves)
    except InputError as error:
        raise ValidationError({"reference": f"{scan.file.name}: {error}"}) from error
    series = replace(scan.series, wavelength_nm=absolute.wavelength_nm, value=absolute.value)
    mismatch = certificate_warnings(mirror, *light) if light else ()
    reading = replace(
        scan,
        series=series,
        warnings=(*scan.warnings, *absolute.warnings, *_lapsed(mirror, scan), *mismatch),
        chain=Chain(scan, baselines, mirror, absolute.steps),
    )
    require_sunlight(reading, weighting)
    return reading


def certificate_warnings(
    mirror: ReferenceMirror | None, incidence_deg: float, polarisation: str
) -> tuple[str, ...]:
    if mirror is None:
        return ()
    return check_certificate(
        (mirror.incidence_deg, mirror.polarisation), (incidence_deg, polarisation)
    )


def chain_of(spectrum: Spectrum) -> list[ChainInput]:
    """Return the curves from which the spectrum was made absolute, in the order of their use."""
    inputs = spectrum.inputs.select_related("file", "mirror").defer("file__content")
    return sorted(inputs, key=lambda each: InputRole.values.index(each.role))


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


def _lapsed(mirror: ReferenceMirror | None, scan: Reading) -> list[str]:
    measured_on = scan.series.metadata.measured_on or timezone.now().date()
    if mirror and mirror.valid_until and mirror.valid_until < measured_on:
        return [f"The certificate of {mirror} ran out on {mirror.valid_until}."]
    return []
