"""The first condition of the SolarPACES Guideline's test for a highly specular mirror (A.4)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import product
from statistics import fmean
from typing import NamedTuple

import numpy as np

from sunconic.optics.sampling import ascending, covers, is_discrete
from sunconic.reduction.records import Measurement, Reported

ALLOWED_DIFFERENCE = 0.003
FEWEST_SPOTS = 3
_STEEPEST_DEG = 15.0
_VISIBLE_NM = (400.0, 700.0)
_USUAL_NM = 660.0  # that of the common portable reflectometer
_NARROW_MRAD, _WIDE_MRAD = 7.5, 25.0
_ABOUT = 0.2  # "about 25 mrad" takes in that reflectometer's 23
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Specularity:
    """One instrument's readings at a narrow and a wide acceptance angle, spot by spot."""

    wavelength_nm: float
    incidence_deg: float
    narrow_mrad: float
    wide_mrad: float
    spots: int
    largest_difference: float
    """The wide reading minus the narrow one, as a fraction, at the spot where they differ most."""

    @property
    def is_met(self) -> bool | None:
        """Whether the readings agree at three spots or more. None if they agree at too few."""
        if abs(self.largest_difference) > ALLOWED_DIFFERENCE + _ROUNDING:
            return False
        return True if self.spots >= FEWEST_SPOTS else None


class _Setting(NamedTuple):
    quantity: str
    incidence_deg: float
    wavelength_nm: float
    acceptance_mrad: float


_Spots = dict[tuple[str, int], float]
"""Readings, keyed by specimen and replicate number."""


def specularity_of(
    measurements: Iterable[Measurement], reported: Iterable[Reported] = ()
) -> Specularity | None:
    """Return the test of one instrument's readings of a sample, or None if they do not allow it.

    Readings of one specimen with the same replicate number are taken to be of the same spot. Of
    several wavelengths and angles, those with the most spots serve, and then those nearest to 660
    nm and to the Guideline's angles: the readings themselves never choose.
    """
    readings = _readings(list(measurements), list(reported))
    tests = [
        _test(narrow, wide, readings[narrow], readings[wide])
        for narrow, wide in product(readings, repeat=2)
        if narrow[:3] == wide[:3]
        and _is_about(narrow.acceptance_mrad, _NARROW_MRAD)
        and _is_about(wide.acceptance_mrad, _WIDE_MRAD)
        and readings[narrow].keys() & readings[wide].keys()
    ]
    return min(tests, key=_preference, default=None)


def _readings(measurements: list[Measurement], reported: list[Reported]) -> dict[_Setting, _Spots]:
    found: dict[_Setting, dict[tuple[str, int], list[tuple[str, float]]]]
    found = defaultdict(lambda: defaultdict(list))
    for each, wavelength_nm, polarisation, value in _points(measurements, reported):
        is_visible = _VISIBLE_NM[0] <= wavelength_nm <= _VISIBLE_NM[1]
        if each.acceptance_mrad and each.incidence_deg <= _STEEPEST_DEG and is_visible:
            at = _Setting(each.quantity, each.incidence_deg, wavelength_nm, each.acceptance_mrad)
            found[at][each.specimen, each.replicate].append((polarisation, value))
    return {
        setting: {
            spot: fmean(value for _, value in read)
            for spot, read in spots.items()
            if ("s" in dict(read)) == ("p" in dict(read))
        }
        for setting, spots in sorted(found.items())
    }


def _points(
    measurements: list[Measurement], reported: list[Reported]
) -> Iterator[tuple[Measurement | Reported, float, str, float]]:
    """Yield each reading with its wavelength, polarisation and value. A spectrum gives 660 nm."""
    for each in measurements:
        wavelength_nm, value = ascending(each.wavelength_nm, each.value)
        usual_nm = np.array([_USUAL_NM])
        at_nm = (
            wavelength_nm
            if is_discrete(wavelength_nm)
            else usual_nm[covers(wavelength_nm, usual_nm)]
        )
        for nm in at_nm.tolist():
            yield each, nm, each.polarisation, float(np.interp(nm, wavelength_nm, value))
    for reading in reported:
        if reading.wavelength_nm is not None:
            yield reading, reading.wavelength_nm, "unpolarised", reading.value


def _test(narrow: _Setting, wide: _Setting, at_narrow: _Spots, at_wide: _Spots) -> Specularity:
    differences = [at_wide[spot] - value for spot, value in at_narrow.items() if spot in at_wide]
    return Specularity(
        wavelength_nm=narrow.wavelength_nm,
        incidence_deg=narrow.incidence_deg,
        narrow_mrad=narrow.acceptance_mrad,
        wide_mrad=wide.acceptance_mrad,
        spots=len(differences),
        largest_difference=max(differences, key=abs),
    )


def _is_about(acceptance_mrad: float, asked_mrad: float) -> bool:
    return abs(acceptance_mrad - asked_mrad) <= _ABOUT * asked_mrad


def _preference(test: Specularity) -> tuple[float, ...]:
    off_mrad = abs(test.narrow_mrad - _NARROW_MRAD) + abs(test.wide_mrad - _WIDE_MRAD)
    return -min(test.spots, FEWEST_SPOTS), abs(test.wavelength_nm - _USUAL_NM), off_mrad
