"""The mean reflectance of a collector's spectrum (Tian et al. 2020, eq. 6 and 7)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from sunconic.collectors.curve_files import MeasuredCurve
from sunconic.errors import InputError, ReadError
from sunconic.optics import Irradiance, SolarWeighted, Weighting, solar_weighted
from sunconic.readers import SpectrumFile, as_reflectance

OUTDOOR_RANGE_NM = (350.0, 1000.0)  # the range of the paper's spectroradiometer


def outdoor_reflectance(
    wavelength_nm: ArrayLike,
    reflectance: ArrayLike,
    tilted: Irradiance,
    reference: Irradiance,
    range_nm: tuple[float, float] = OUTDOOR_RANGE_NM,
) -> SolarWeighted:
    """Return the mean reflectance of a collector measured in sunlight against a white standard.

    The standard stood in another plane, so eq. 6 corrects the spectrum to rho E_tilted /
    E_reference (the paper's Irr_50 and Irr_90), and eq. 7 weights that by E_reference:

        mean = ∫ rho E_tilted dλ / ∫ E_reference dλ

    This form never divides by the near-zero irradiance inside an absorption band.
    """
    weightings = Weighting(tilted, range_nm), Weighting(reference, range_nm)
    measured = solar_weighted(wavelength_nm, reflectance, weightings[0])
    if measured.partial:
        raise InputError(
            f"the spectrum does not cover {range_nm[0]:g} to {range_nm[1]:g} nm; "
            "state a range that it and both irradiance spectra cover"
        )
    on_tilted, on_reference = (np.trapezoid(each.grid[1], each.grid[0]) for each in weightings)
    return replace(measured, value=measured.value * float(on_tilted / on_reference))


def curve_from_spectra(
    files: Sequence[SpectrumFile],
    incidence_deg: Sequence[float],
    range_nm: tuple[float, float] | None = None,
    tilted: Sequence[SpectrumFile] = (),
    reference: Sequence[SpectrumFile] = (),
) -> MeasuredCurve:
    """Return the mean reflectance of each series of `files`, at angles given in the same order.

    Without irradiance spectra the weight is ASTM G173 direct. `tilted` and `reference` each hold
    one series for all angles, or one for each.
    """
    spectra = [(file, series) for file in files for series in file.series]
    if len(spectra) != len(incidence_deg):
        names = ", ".join(repr(series.name) for _, series in spectra)
        raise InputError(
            f"{len(incidence_deg)} angles were given for {len(spectra)} spectra ({names}); "
            "give one angle for each, in that order"
        )
    if bool(tilted) != bool(reference):
        raise InputError(
            "the outdoor correction needs both the tilted and the reference irradiance"
        )
    suns = [_irradiances(given, len(spectra)) for given in (tilted, reference) if given]
    weighting = Weighting(range_nm=range_nm) if range_nm else Weighting()
    values = []
    warnings = [f"{file.name}: {warning}" for file in files for warning in file.warnings]
    for file in (*tilted, *reference):
        notes = (*file.warnings, *(note for series in file.series for note in series.warnings))
        warnings += [f"{file.name}: {note}" for note in notes]
    for index, (file, series) in enumerate(spectra):
        notes = as_reflectance(series, file.name)
        spectrum = series.wavelength_nm, series.value
        try:
            if suns:
                on_planes = suns[0][index], suns[1][index]
                mean = outdoor_reflectance(*spectrum, *on_planes, range_nm or OUTDOOR_RANGE_NM)
            else:
                mean = solar_weighted(*spectrum, weighting)
        except InputError as error:
            raise ReadError(f"series {series.name!r}: {error}", file.name) from None
        values.append(mean.value)
        warnings += [f"{file.name}: {note}" for note in (*series.warnings, *notes, *mean.warnings)]
    return MeasuredCurve(np.array(incidence_deg), np.array(values), tuple(dict.fromkeys(warnings)))


def _irradiances(files: Sequence[SpectrumFile], count: int) -> list[Irradiance]:
    found = [Irradiance(each.wavelength_nm, each.value) for file in files for each in file.series]
    if len(found) not in (1, count):
        raise ReadError(
            f"there are {len(found)} irradiance spectra for {count} angles; "
            "give one for all, or one for each",
            files[0].name,
        )
    return found * (count // len(found))
