"""A reference mirror's certificate as it applies to one scan, and the uncertainty that it adds."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spectra.models import ReferenceMirror
from spectra.models.reference_mirrors import MirrorKind
from spectra.plan_fit import lights_of
from sunconic.arrays import FloatArray
from sunconic.checks import check_certificate
from sunconic.errors import InputError
from sunconic.optics import Scan, Weighting
from sunconic.reduction import Target
from sunconic.reduction.certificate import (
    CarriedCertificate,
    carry_certificate,
    likely_mirror,
    uncertainty_from,
    uncertainty_in,
)

Light = tuple[float, str]
"""An incidence angle in degrees, and a polarisation."""

_STACKS = {
    MirrorKind.SILVERED_GLASS.value: "silvered glass",
    MirrorKind.SILVERED_POLYMER.value: "silvered polymer",
    MirrorKind.ALUMINIUM.value: "aluminium",
}
_NOTABLE_UNCERTAINTY = 0.005  # more than labs state for a whole measurement
_NOTABLE_SHORTFALL = 0.001  # with the usual 0.35 %-p, less adds under 5 % in quadrature
_REGISTER_AGAIN = (
    "Retire the mirror, register it again with its right type, and replace any such scan that is "
    "stored already."
)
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
    doubts: tuple[str, ...] = ()
    """Why the scan's value may be wrong."""
    warnings: tuple[str, ...] = ()
    """What carrying it does to the uncertainty, where that is much."""

    @property
    def is_carried(self) -> bool:
        return bool(self.steps)


def certificate_for(
    mirror: ReferenceMirror,
    relative: tuple[FloatArray, FloatArray],
    light: Light | None,
    weighting: Weighting,
    narrow: Sequence[Target] = (),
) -> Certificate:
    """Return the mirror's certificate for a `relative` scan, carried to its `light` if need be.

    Where the stack cannot carry it, it is used as it is, with a warning. `narrow` are the
    conditions at a wavelength or band that the scan serves.
    """

    def effect(errors: FloatArray) -> float:
        return uncertainty_from((mirror.wavelength_nm, errors), relative, weighting)

    own_error = np.full((1, mirror.value.size), mirror.standard_uncertainty or 0.0)
    as_it_is = Certificate(mirror, mirror.value, effect(own_error))
    certified_for = mirror.incidence_deg, mirror.polarisation
    if light is None or not (mismatch := " ".join(check_certificate(certified_for, light))):
        return as_it_is
    try:
        carried = carry(mirror, light)
    except InputError as error:
        warning = f"{mismatch} The certificate was used as it is, since {error}. {_REMEDY}"
        return replace(as_it_is, doubts=(warning,))

    steps = [
        f"Carried the certificate from {mirror.incidence_deg:g}° to {light[0]:g}° ({light[1]}) by "
        f"the mirror stack for {_STACKS[carried.mirror]}."
    ]
    if not mirror.kind:
        steps.append("That type is assumed, so the uncertainty allows for a front-surface mirror.")
    if alone := effect(carried.split_errors):
        steps.append(
            f"Taken alone, this polarisation is uncertain by a further {expanded(alone)}, which "
            "cancels in the mean of s and p."
        )
    by_stack, warnings = effect(carried.errors), []
    if by_stack > _NOTABLE_UNCERTAINTY:
        warnings.append(f"Carrying the certificate to this angle adds {expanded(by_stack)}.")
    if more := understated(carried, relative, by_stack, narrow, weighting):
        warnings.append(
            f"For {lights_of(more)}, the carried certificate is uncertain by up to "
            f"{expanded(max(more.values()))}, and so the result will be."
        )
    return replace(
        as_it_is,
        value=carried.value,
        stack_uncertainty=by_stack,
        steps=tuple(steps),
        doubts=tuple(_doubts_when_carried(mirror, carried)),
        warnings=(" ".join([*warnings, _REMEDY]),) if warnings else (),
    )


def carry(mirror: ReferenceMirror, light: Light) -> CarriedCertificate:
    """Return the mirror's certificate in this light, or raise InputError on why there is none."""
    kind: Any = mirror.kind or None
    if kind == MirrorKind.OTHER:
        raise InputError("the mirror stack does not describe this type of mirror")
    return carry_certificate(_certified(mirror), *light, kind)


def understated(
    carried: CarriedCertificate,
    relative: tuple[FloatArray, FloatArray],
    included: float,
    targets: Iterable[Target],
    weighting: Weighting,
) -> dict[Target, float]:
    """Return the stack's uncertainty at each target where it notably exceeds the `included` one.

    A spectrum holds only the solar-weighted figure, and the stack is least sure in the ultraviolet.
    """
    errors, found = (carried.wavelength_nm, carried.errors), {}
    for target in targets:
        if (light := target.light(weighting)).is_covered_by(relative[0]):
            found[target] = uncertainty_in(light, errors, relative)
    least = np.hypot(included, _NOTABLE_SHORTFALL)
    return {target: each for target, each in found.items() if each > least}


def doubts_about_type(mirror: ReferenceMirror) -> list[str]:
    """Return a warning if the mirror's curve contradicts the type that is stated for it."""
    likely = likely_mirror(_certified(mirror))
    if likely is None or mirror.kind not in _STACKS:
        return []
    if (likely == MirrorKind.ALUMINIUM) == (mirror.kind == MirrorKind.ALUMINIUM):
        return []
    return [
        f"The reference mirror {mirror} is registered as {_STACKS[mirror.kind]}, but its curve "
        f"looks like {_STACKS[likely]}. With the wrong type, scans at another angle come out "
        f"wrong. {_REGISTER_AGAIN}"
    ]


def _doubts_when_carried(mirror: ReferenceMirror, carried: CarriedCertificate) -> list[str]:
    if mirror.kind or likely_mirror(_certified(mirror)):
        return doubts_about_type(mirror)
    return [
        f"The reference mirror {mirror} is certified at {mirror.incidence_deg:g}° and was taken "
        f"for {_STACKS[carried.mirror]} at the scan's angle, but its type is not stated and its "
        f"curve does not show it. {_REGISTER_AGAIN}"
    ]


def _certified(mirror: ReferenceMirror) -> Scan:
    return Scan(mirror.wavelength_nm, mirror.value, mirror.incidence_deg)


def expanded(standard_uncertainty: float) -> str:
    return f"±{200 * standard_uncertainty:.2f} %-p (k = 2)"
