"""The check for the same data given twice."""

import hashlib
from collections import defaultdict
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike


def data_digest(wavelength_nm: ArrayLike, value: ArrayLike) -> str:
    """Return a hash of a spectrum's numbers, which does not depend on the file they came in."""
    points = np.array([wavelength_nm, value], dtype=float).round(9) + 0.0  # no negative zero
    return hashlib.sha256(points.astype("<f8").tobytes()).hexdigest()


def check_repeats(spectra: Mapping[str, tuple[str, str]]) -> dict[str, str]:
    """Return a warning for each key whose data another key has too.

    `spectra` maps each key to its `data_digest` and a name. Leave out measurements at a few
    wavelengths, which can agree by chance.
    """
    alike = defaultdict(list)
    for key, (digest, _) in spectra.items():
        alike[digest].append(key)
    return {
        key: f"Its numbers are exactly those of {spectra[keys[key == keys[0]]][1]}. "
        "Was one file given twice?"
        for keys in alike.values()
        if len(keys) > 1
        for key in keys
    }
