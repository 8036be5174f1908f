"""The calls that take data as people hold it: files, pandas objects, lists and arrays.

A number is easily used without a look at its `warnings`, so these also issue each as an
`InputWarning`.
"""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from sunconic import fields, interlab, optics
from sunconic.errors import InputError, InputWarning
from sunconic.fields.surface import ReflectanceModel
from sunconic.interlab.lab_table import oversize_warnings
from sunconic.optics.sampling import ascending, finite
from sunconic.optics.weighting import STANDARD_WEIGHTING
from sunconic.readers import Series, SpectrumFile, as_reflectance, read
from sunconic.readers.series import contradictions
from sunconic.readers.units import SHORTEST_NM
from sunconic.tables.files import File, Frame
from sunconic.tables.percent import LARGEST_FRACTION, bulk

Spectrum = File | SpectrumFile | Series | tuple[ArrayLike, ArrayLike]
"""A file with one series, a series, a pandas Series by nm, or `(wavelength_nm, fractions)`."""

_LARGEST_UNCERTAINTY = 0.05


def weigh(
    spectrum: Spectrum, weighting: optics.Weighting = STANDARD_WEIGHTING
) -> optics.SolarWeighted:
    """Solar-weighted reflectance, by default with ASTM G173 direct from 320 to 2500 nm."""
    series = _series(spectrum)
    result = optics.solar_weighted(series.wavelength_nm, series.value, weighting)
    result = replace(result, warnings=series.warnings + result.warnings)
    _issue(result.warnings)
    return result


def scan(
    spectrum: Spectrum,
    incidence_deg: float,
    acceptance_mrad: float | None = None,
    *,
    standard_uncertainty: float | None = None,
    divergence_mrad: float = optics.SUN_MRAD,
) -> optics.Scan:
    """Unpolarised reflectance with its angles, for `Hemispherical`, `fit_scatter` and `Mirror`.

    Without an acceptance half-angle it is hemispherical. A few wavelengths will do for the others.
    """
    if (standard_uncertainty or 0) > _LARGEST_UNCERTAINTY:
        raise InputError("give the uncertainty as a fraction: 0.35 %-p is 0.0035")
    series, angles = _series(spectrum), (incidence_deg, acceptance_mrad)
    _issue(series.warnings + contradictions(series, *angles))
    return optics.Scan(
        series.wavelength_nm, series.value, *angles, standard_uncertainty, divergence_mrad
    )


def field_reflectance(
    curve: File | fields.ReflectanceTable,
    distribution: fields.AngleDistribution,
    model: ReflectanceModel | None = None,
) -> fields.FieldReflectance:
    """The year's mean of a curve, which has the columns of `read_curve`, over a field's angles.

    Outside the measured angles reflectance is held constant, or follows the shape of
    `model(incidence_deg, acceptance_mrad)`.
    """
    table = curve if isinstance(curve, fields.ReflectanceTable) else fields.read_curve(curve)
    result = fields.field_reflectance(table, distribution, model)
    _issue(result.warnings)
    return result


def compare(
    labs: File | Iterable[interlab.LabValue],
    *,
    consensus: str = "majority",
    sigma_pt: float | None = None,
    reference: interlab.Reference | None = None,
    extra_uncertainty: float = 0.0,
) -> interlab.Comparison:
    """The assigned value of one sample under one condition, and each lab's scores.

    A table has the columns `lab`, `value` and, optionally, `uncertainty`, in any one unit.
    `sigma_pt` is fixed beforehand, and gives z. `extra_uncertainty` is the sample's own.
    """
    if isinstance(labs, str | PathLike | bytes | Frame) or hasattr(labs, "read"):
        table = interlab.read_lab_table(cast(File, labs))
        _issue(table.warnings)
        labs = table.values
    values: list[Any] = list(labs)
    if not all(isinstance(each, interlab.LabValue) for each in values):
        raise InputError("give a table, or a LabValue(lab, value, uncertainty) for each lab")
    comparison = interlab.compare(
        values,
        consensus=consensus,
        sigma_pt=sigma_pt,
        reference=reference,
        extra_uncertainty=extra_uncertainty,
    )
    if sigma_pt:
        _issue(oversize_warnings(values, "A sigma_pt", sigma_pt))
    return comparison


def _series(spectrum: Spectrum) -> Series:
    """As reflectance, with every warning on it and on its file."""
    if isinstance(spectrum, Frame) and np.ndim(cast(Any, spectrum)) == 1:
        return _from_numbers(spectrum.index, cast(ArrayLike, spectrum))
    if isinstance(spectrum, tuple | list | np.ndarray):
        if len(spectrum) != 2:
            raise InputError("give a spectrum's numbers as a pair: (wavelength_nm, reflectance)")
        return _from_numbers(*spectrum)
    if isinstance(spectrum, Series):
        spectrum = SpectrumFile("", (spectrum,))
    file = spectrum if isinstance(spectrum, SpectrumFile) else read(spectrum)
    series = file.select()
    notes = (*file.warnings, *series.warnings, *as_reflectance(series, file.name))
    return replace(series, warnings=notes)


def _from_numbers(wavelength_nm: ArrayLike, reflectance: ArrayLike) -> Series:
    """Bare numbers state no unit, so one that cannot be nm or fractions is refused."""
    given = finite(reflectance, "reflectances")
    if (finite(wavelength_nm, "wavelengths") < SHORTEST_NM).any():
        raise InputError(
            f"wavelengths must be in nm, from {SHORTEST_NM} up. They come first in a pair, and "
            "are the index of a pandas Series"
        )
    wavelengths, values = ascending(wavelength_nm, given)
    if (level := bulk(values)) > LARGEST_FRACTION:
        raise InputError(f"reflectance must be a fraction, not {level:.3g}; divide percent by 100")
    repeats = ("Repeated wavelengths were averaged.",) if values.size < given.size else ()
    return Series("", "reflectance", wavelengths, values, repeats)


def _issue(notes: Iterable[str]) -> None:
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=3)
