"""How far stacks that match the same near-normal spectrum differ from the best at other angles."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.optics.equivalent import CalibratedStack, Cover, calibrate
from sunconic.optics.films import FILM_NM, design_spectra, design_weights
from sunconic.optics.scan import Scan

_INDEX_ERROR = 0.1  # the most by which a cover's index differs from the usual one
_BRIGHT_NM = np.geomspace(400, 1500, 30)
_METAL_LOSS = (0.75, 0.95)  # shares of the tabulated loss: of a very bright and an ordinary mirror
_SPLIT_VARIANCE = (2.0, 0.7)  # for those two mirrors, over that of uniform ranges
_FILM_PATTERNS = 8  # these hold nearly all of the variance among the designs
_PATTERN_ANGLES_DEG = (30, 45, 60, 70)
# The films nearly all err to one side, so twice this share of their rms holds the largest errors.
_FILM_RMS_TO_STANDARD = 0.9


@dataclass(frozen=True, eq=False)
class RivalStacks:
    shifts: Callable[[float], FloatArray]
    """For an incidence angle, spectra (rows) that add in quadrature to a standard uncertainty."""
    mean: FloatArray
    """The weights of those rows in the rivals' mean shift. Zeros if they fall to both sides."""


def split_rivals(stacks: Sequence[CalibratedStack]) -> RivalStacks:
    """Return the rivals after the first stack, each taken as the far end of a uniform range."""

    def shifts(incidence_deg: float) -> FloatArray:
        best, *rivals = (stack.reflectance(incidence_deg) for stack in stacks)
        return (np.array(rivals) - best) / np.sqrt(3 * len(rivals))

    return RivalStacks(shifts, np.zeros(len(stacks) - 1))


def silver_rivals(
    stacks: Sequence[CalibratedStack], scan: Scan, mirror: str, cover: Cover
) -> RivalStacks:
    """Return the rivals in the split of the loss, and in the cover's index if that is unknown."""
    best = stacks[0]
    parts = [
        (1.0 if cover.glass and cover.thickness_mm else _split_factor(best), split_rivals(stacks))
    ]
    if not (cover.glass or cover.refractive_index):
        denser = calibrate(scan, mirror, Cover(best.cover_index[0] + _INDEX_ERROR))[0]
        parts.append((1.0, split_rivals([best, denser])))
    return RivalStacks(
        lambda angle_deg: np.vstack([factor * part.shifts(angle_deg) for factor, part in parts]),
        np.hstack([part.mean for _, part in parts]),
    )


def _split_factor(best: CalibratedStack) -> float:
    """Return the factor on the shifts from the split, by where the best stack lies in their range.

    A mirror that outshines the tabulated silver has no loss left for the cover. Its best stack is
    at one end, so the rival at the other has all of the weight. An ordinary mirror's is in the
    middle, and the two ends, a perfect cover and nearly perfect silver, are the least likely.
    """
    loss = np.interp(_BRIGHT_NM, best.wavelength_nm, best.metal_loss).clip(0, 1).mean()
    return float(np.sqrt(np.interp(loss, _METAL_LOSS, _SPLIT_VARIANCE)))


def film_rivals(best: CalibratedStack, scan: Scan) -> RivalStacks:
    """Return thin films on aluminium as rivals, weighted by their likeness to the scan.

    A design supplies only the change from the scan's angle, so each matches the scan exactly. The
    designs' shifts are reduced to their principal patterns, which saves time in every fit.
    """
    roots = np.sqrt(design_weights(scan))

    def by_design(incidence_deg: float) -> FloatArray:
        ours = np.interp(FILM_NM, scan.wavelength_nm, best.reflectance(incidence_deg) - scan.value)
        theirs = design_spectra(incidence_deg) - design_spectra(scan.incidence_deg)
        return _FILM_RMS_TO_STANDARD * roots[:, None] * (theirs - ours)

    table = np.hstack([by_design(angle_deg) for angle_deg in _PATTERN_ANGLES_DEG])
    patterns = np.linalg.eigh(table @ table.T).eigenvectors[:, -_FILM_PATTERNS:].T

    def shifts(incidence_deg: float) -> FloatArray:
        rows = patterns @ by_design(incidence_deg)
        return np.array([np.interp(scan.wavelength_nm, FILM_NM, row) for row in rows])

    return RivalStacks(shifts, patterns @ roots)
