"""A reference mirror's certificate as it applies to one scan, and the uncertainty that it adds."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spectra.models import ReferenceMirror
from spectra.models.reference_mirrors import MirrorKind
from sunconic.arrays import FloatArray
from sunconic.checks import check_certificate
from sunconic.errors import InputError
from sunconic.optics import Scan, Weighting
from sunconic.reduction.certificate import (
    CarriedCertificate,
    carry_certificate,
    likely_mirror,
    uncertainty_from,
)
from sunconic.reduction.records import BANDS_NM

Light = tuple[float, str]
"""An incidence angle in degrees, and a polarisation."""

_STACKS = {
    MirrorKind.SILVERED_GLASS.value: "silvered glass",
    MirrorKind.SILVERED_POLYMER.value: "silvered polymer",
    MirrorKind.ALUMINIUM.value: "aluminium",
}
_NOTABLE_UNCERTAINTY = 0.005  # more than labs state for a whole measurement
_REMEDY = "Register a certificate for the scan's angle and polarisation."


@dataclass(frozen=True, eq=False)
class Certificate:
    """The curve that multiplies a scan, with the standard uncertainties that it gives the scan."""

    mirror: ReferenceMirror
    value: FloatArray
    """At the mirror's wavelengths."""
    uncertainty: float
    stack_uncertainty: float = 0.0
    steps: tuple[str, ...] = ()
    """How it was carried, if it was."""
    warnings: tuple[str, ...] = ()

    @property
    def is_carried(self) -> bool:
        return bool(self.steps)


def certificate_for(
    mirror: ReferenceMirror,
    relative: tuple[FloatArray, FloatArray],
    light: Light | None,
    weighting: Weighting,
    *,
    for_ultraviolet: bool = False,
) -> Certificate:
    """Return the mirror's certificate for a `relative` scan, carried to its `light` if need be.

    Where the stack cannot carry it, it is used as it is, with a warning.
    """

    def effect(errors: FloatArray, weighting: Weighting = weighting) -> float:
        return uncertainty_from((mirror.wavelength_nm, errors), relative, weighting)

    own_error = np.full((1, mirror.value.size), mirror.standard_uncertainty or 0.0)
    as_it_is = Certificate(mirror, mirror.value, effect(own_error))
    certified_for = mirror.incidence_deg, mirror.polarisation
    if light is None or not (mismatch := " ".join(check_certificate(certified_for, light))):
        return as_it_is
    certified = Scan(mirror.wavelength_nm, mirror.value, mirror.incidence_deg)
    try:
        carried = _carried(certified, mirror.kind, light)
    except InputError as error:
        warning = f"{mismatch} The certificate was used as it is, since {error}. {_REMEDY}"
        return replace(as_it_is, warnings=(warning,))

    steps = [
        f"Carried the certificate from {mirror.incidence_deg:g}° to {light[0]:g}° ({light[1]}) by "
        f"the mirror stack for {_STACKS[carried.mirror]}."
    ]
    if not mirror.kind:
        steps.append("That type is assumed, so the uncertainty allows for a front-surface mirror.")
    if alone := effect(carried.split_errors):
        steps.append(
            f"Taken alone, this polarisation is uncertain by a further {_expanded(alone)}, which "
            "cancels in the mean of s and p."
        )
    warnings = _doubts_about_type(certified, mirror, carried)
    if (by_stack := effect(carried.errors)) > _NOTABLE_UNCERTAINTY:
        warnings.append(
            f"Carrying the certificate to this angle adds {_expanded(by_stack)}. {_REMEDY}"
        )
    if for_ultraviolet and relative[0][0] < BANDS_NM["uv"][1]:
        in_uv = effect(carried.errors, replace(weighting, range_nm=BANDS_NM["uv"]))
        warnings.append(
            f"In the ultraviolet the carried certificate is uncertain by {_expanded(in_uv)}, more "
            f"than a result for a UV band may show. {_REMEDY}"
        )
    return replace(
        as_it_is,
        value=carried.value,
        stack_uncertainty=by_stack,
        steps=tuple(steps),
        warnings=tuple(warnings),
    )


def _carried(certified: Scan, kind: Any, light: Light) -> CarriedCertificate:
    if kind == MirrorKind.OTHER:
        raise InputError("the mirror stack does not describe this type of mirror")
    return carry_certificate(certified, *light, kind or None)


def _doubts_about_type(
    certified: Scan, mirror: ReferenceMirror, carried: CarriedCertificate
) -> list[str]:
    """Return a warning if the curve contradicts the stated type, or shows none where none is."""
    likely = likely_mirror(certified)
    if likely and (likely == MirrorKind.ALUMINIUM) != (carried.mirror == MirrorKind.ALUMINIUM):
        doubt = f"its curve looks like {_STACKS[likely]}"
    elif not likely and not mirror.kind:
        doubt = "its type is not stated and its curve does not show it"
    else:
        return []
    return [
        f"The reference mirror {mirror} is certified at {mirror.incidence_deg:g}° and was taken "
        f"for {_STACKS[carried.mirror]} at the scan's angle, but {doubt}. Register it again with "
        "its right type, and replace this spectrum."
    ]


def _expanded(standard_uncertainty: float) -> str:
    return f"±{200 * standard_uncertainty:.2f} %-p (k = 2)"
