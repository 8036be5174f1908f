"""Public functions that accept files, pandas objects, lists and arrays.

A result's `warnings` are easily overlooked, so these functions also issue each as an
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
from sunconic.fields.caveats import ASSUMED
from sunconic.fields.surface import ReflectanceModel
from sunconic.interlab.cells import compare_each
from sunconic.interlab.table_units import oversize_warnings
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
    """Calculate the solar-weighted reflectance of a spectrum.

    Parameters
    ----------
    spectrum : path, file, bytes, DataFrame, SpectrumFile, Series, pandas.Series or tuple
        One reflectance spectrum. A path, an open file, bytes or a DataFrame is passed to `read`,
        which settles its units. It must hold a single series, as must a `SpectrumFile`; choose
        among several with `SpectrumFile.select`. A pandas Series indexed by wavelength, or a pair
        ``(wavelength_nm, reflectance)``, must be in nm and fractions, in any order.
    weighting : Weighting, optional
        The irradiance spectrum, wavelength range and integration rule. The default is ASTM G173
        direct from 320 to 2500 nm, with the trapezoid rule.

    Returns
    -------
    SolarWeighted
        The weighted reflectance as a fraction, with its coverage and warnings.

    Raises
    ------
    ReadError
        If the file cannot be read or holds several series, or if the series holds absorbance or
        counts.
    InputError
        If bare numbers contain NaN, or look like percent or micrometres. If the spectrum has
        fewer than ten wavelengths, or most of its steps exceed 100 nm. If it covers none of the
        weighting's range, or the weighting's own irradiance does not cover that range.

    Warns
    -----
    InputWarning
        For each of the result's `warnings`: what was assumed in reading the file, a gap, a partial
        range, values outside 0 to 1 that move the result, or a wide step across a steep edge.

    Notes
    -----
    With the reflectance R interpolated linearly, and the spectral irradiance E [1]_::

        rho = ∫ R(λ) E(λ) dλ / ∫ E(λ) dλ

    Both integrals run over the part of the range that the spectrum covers. Nothing is
    extrapolated, and a gap wider than 100 nm is left out. Repeated wavelengths are averaged.
    Values outside 0 to 1 are kept, since clipping noise would bias the mean.

    References
    ----------
    .. [1] ASTM G173 reference spectra, as distributed with pvlib.

    Examples
    --------
    A flat spectrum weighs to its own level.

    >>> import sunconic
    >>> round(sunconic.weigh((range(320, 2501, 10), [0.9] * 219)).value, 6)
    0.9
    >>> round(sunconic.weigh("sphere.csv").value, 4)
    0.9204
    """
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
    """Combine a measured spectrum with its angles, for `Hemispherical`, `fit_scatter` and `Mirror`.

    Parameters
    ----------
    spectrum : path, file, bytes, DataFrame, SpectrumFile, Series, pandas.Series or tuple
        Unpolarised reflectance, in any form that `weigh` takes. Bare numbers must be in nm and
        fractions. A few wavelengths are enough for a near-specular scan.
    incidence_deg : float
        Incidence angle, at least 0 and below 90. [degrees]
    acceptance_mrad : float, optional
        Acceptance half-angle, above 0. None, the default, means hemispherical reflectance. [mrad]
    standard_uncertainty : float, optional
        Standard uncertainty (k = 1) of the reflectance as a fraction, from 0 to 0.05: 0.35
        percentage points are 0.0035. It is taken as fully correlated across wavelength. None, the
        default, means that none is stated.
    divergence_mrad : float, default 4.7
        Half-angle of the instrument's beam. The default is the sun's, for sun-conic reflectance;
        0 is a parallel beam, for specular reflectance. [mrad]

    Returns
    -------
    Scan
        The spectrum in nm and fractions, with the angles given here, whatever the file states.

    Raises
    ------
    ReadError
        If the file cannot be read or holds several series, or if the series holds absorbance or
        counts.
    InputError
        If an angle or the uncertainty is out of range, or if bare numbers contain NaN or look like
        percent or micrometres.

    Warns
    -----
    InputWarning
        For whatever was assumed or left out in reading the spectrum. Also if the file states s or
        p polarisation, or an angle more than 2 degrees or 2 mrad from the one given.

    Examples
    --------
    >>> import sunconic
    >>> conic = sunconic.scan("conic.csv", 10, 15, standard_uncertainty=0.0035)
    >>> conic.incidence_deg, conic.acceptance_mrad, conic.divergence_mrad
    (10.0, 15.0, 4.7)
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
    *,
    cleanliness: fields.Cleanliness | float | None = None,
) -> fields.FieldReflectance:
    """Calculate a mirror's effective and its mean reflectance in a field, over a year.

    Parameters
    ----------
    curve : path, file, bytes, DataFrame or ReflectanceTable
        Solar-weighted reflectance against angle. Anything but a `ReflectanceTable` is passed to
        `read_curve`, and has the columns ``incidence_deg`` and ``reflectance``, and optionally
        ``acceptance_mrad``, ``standard_uncertainty`` and ``hemispherical``.
    distribution : AngleDistribution
        The field's weight at each incidence and acceptance angle, from `angle_distribution`.
    model : callable, optional
        ``model(incidence_deg, acceptance_mrad)`` returns a reflectance as a fraction. It is called
        with one pair of floats at a time, at incidence angles up to 89.9 degrees. Outside the
        measured angles the curve then follows the model's shape, scaled to join the nearest
        measured value. With None, the default, the curve is held constant there.
    cleanliness : Cleanliness or float, optional
        A reading of the soiled mirror over the clean one, as a fraction, by default at 15 degrees.
        It lowers the effective reflectance only. By default the mirror is clean.

    Returns
    -------
    FieldReflectance
        Both values as fractions, with their standard uncertainties (k = 1) and the shares of the
        weight that lie outside the measured angles.

    Raises
    ------
    ReadError
        If the curve cannot be read, or holds an angle or a reflectance that is out of range.
    InputError
        If the model returns a negative or non-finite value, or zero at a measured angle, or if
        the cleanliness is no fraction.

    Warns
    -----
    InputWarning
        For each of the result's `warnings`: those of the distribution and of the curve, and those
        on weight that lies outside the measured angles. Those on what was assumed are not issued.

    Notes
    -----
    The mean over the incidence angle θ [1]_ and the acceptance half-angle φ [2]_ is::

        rho = Σ w(θ, φ) rho(θ, φ)

    where the distribution's weights w add up to 1. The curve is interpolated linearly in both
    angles, and its uncertainties are taken as fully correlated across angles. Shading, blocking,
    atmospheric attenuation and stow are not modelled.

    The effective reflectance, which a plant model wants, weights by where the receiver's outline
    and the optical errors cut the scattered light. The sun's own spillage is not in it.

    References
    ----------
    .. [1] F. Sutter et al., "The effect of incidence angle on the reflectance of solar mirrors",
       Solar Energy Materials and Solar Cells, 2018.
    .. [2] F. Sutter et al., "Advanced measurement techniques to characterize the near-specular
       reflectance of solar mirrors", AIP Conference Proceedings 2126, 110003, 2019.
       doi:10.1063/1.5117618

    Examples
    --------
    A curve that does not depend on the angle averages to its own level.

    >>> import sunconic
    >>> sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36, altitude_m=500))
    >>> angles = sunconic.angle_distribution(sunconic.EUROTROUGH, sky)
    >>> flat = sunconic.ReflectanceTable(range(0, 91, 10), [0.94] * 10)
    >>> round(sunconic.field_reflectance(flat, angles).reflectance, 6)
    0.94
    """
    table = curve if isinstance(curve, fields.ReflectanceTable) else fields.read_curve(curve)
    result = fields.field_reflectance(table, distribution, model, cleanliness=cleanliness)
    _issue([text for text in result.warnings if not text.startswith(ASSUMED)])
    return result


def compare(
    labs: File | Iterable[interlab.LabValue],
    *,
    consensus: str = "majority",
    sigma_pt: float | None = None,
    reference: interlab.Reference | None = None,
    extra_uncertainty: float = 0.0,
) -> interlab.Comparison:
    """Assign a value to one sample under one condition, and score each lab against it.

    Values and uncertainties may be in any one unit, and the results are in that unit.

    Parameters
    ----------
    labs : path, file, bytes, DataFrame or iterable of LabValue
        The labs' results. A table has the columns ``lab``, ``value`` and, optionally,
        ``uncertainty``. Rows of the same lab are replicates. The uncertainty is standard (k = 1),
        unless its heading or a column ``k`` gives a coverage factor. For a table of several
        samples or conditions, use `compare_cells`.
    consensus : str, default "majority"
        The estimator of the assigned value. "robust" is recommended: its uncertainty holds when
        labs scatter more than they state. "majority" is the Paule-Mandel mean of the consistent
        majority. "paule-mandel", "dersimonian-laird", "weighted-mean", "algorithm-a" and "median"
        use every lab that counts. If one of those labs states no uncertainty, the median replaces
        every estimator but "robust" and Algorithm A.
    sigma_pt : float, optional
        Standard deviation for proficiency assessment, above 0 and fixed before the round. With
        None, the default, there are no z scores.
    reference : Reference, optional
        An independent reference value, which replaces the consensus as the assigned value.
    extra_uncertainty : float, default 0.0
        Standard uncertainty (k = 1) of the sample itself, such as its drift. It is added in
        quadrature to that of the assigned value, and to the denominator of every score.

    Returns
    -------
    Comparison
        The assigned value with its standard uncertainty, the outcome, and each lab's scores.

    Raises
    ------
    ReadError
        If the table cannot be read, holds expanded uncertainties without a coverage factor, or has
        more than one sample or condition.
    InputError
        If `labs` is neither a table nor `LabValue` objects, or two of those name the same lab. If
        `consensus` is unknown, `sigma_pt` is not above 0, or `extra_uncertainty` is negative.

    Warns
    -----
    InputWarning
        For whatever was assumed or left out in reading the table, if `sigma_pt` is so large beside
        the values that it may be in another unit, and if "robust" shows the uncertainty of another
        consensus to be too small.

    Notes
    -----
    "robust" is a random-effects model in which each lab has a chance of one in ten of a gross
    error. The value is the median of its posterior, and the standard uncertainty a quarter of the
    95 % interval around it. A lab that states no uncertainty takes the largest that is stated.

    The consistent majority is found by stepping down. While the chi-squared test fails at 5 % and
    more than floor(p / 2) + 1 of the p labs remain, the lab with the largest absolute En leaves the
    weighted mean. If even the smallest majority disagrees, all labs are used. This rule is
    Sunconic's own; Algorithm A and the scores follow [1]_.

    Fewer than three labs make no consensus, and none is scored unless there is a reference. Two
    labs are assigned a value between theirs, and one lab its own value.

    References
    ----------
    .. [1] ISO 13528, on statistical methods for proficiency testing, followed at second hand.

    Examples
    --------
    >>> import sunconic
    >>> values = {"A": 94.0, "B": 94.2, "C": 94.1, "D": 99.0}
    >>> result = sunconic.compare([sunconic.LabValue(lab, x, 0.35) for lab, x in values.items()])
    >>> result.outcome, round(result.assigned_value, 2)
    ('majority', 94.1)
    >>> result.labs[3].lab, round(result.labs[3].deviation, 2), result.labs[3].signal
    ('D', 4.9, 'action')
    """
    if isinstance(labs, str | PathLike | bytes | Frame) or hasattr(labs, "read"):
        table = interlab.read_lab_table(cast(File, labs))
        labs = table.only_cell("Use compare_cells, which compares each by itself.").values
        _issue(table.warnings)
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
    _issue(comparison.warnings)
    if sigma_pt:
        _issue(oversize_warnings(values, "A sigma_pt", sigma_pt))
    return comparison


def compare_cells(
    table: File,
    *,
    consensus: str = "majority",
    sigma_pt: float | None = None,
    extra_uncertainty: float = 0.0,
    columns_are: str = "",
) -> tuple[interlab.CellComparison, ...]:
    """Compare the labs in a table, separately for each sample and condition.

    Parameters
    ----------
    table : path, file, bytes or DataFrame
        The labs' results in any one unit: a row for each value, with columns such as ``lab``,
        ``sample``, ``incidence_deg``, ``value`` and ``uncertainty``, or a column for each lab,
        sample, spot or condition.
    consensus : str, default "majority"
        The estimator of each cell's assigned value, as for `compare`. "robust" is recommended.
    sigma_pt : float, optional
        Standard deviation for proficiency assessment in every cell, in the table's unit.
    extra_uncertainty : float, default 0.0
        Standard uncertainty (k = 1) of every sample itself, in the table's unit.
    columns_are : {"", "labs", "samples", "spots"}, optional
        What the columns of values stand for. By default their headings decide.

    Returns
    -------
    tuple of CellComparison
        One for each sample and condition, in the table's order. A cell that only one lab has
        measured has the outcome "one_lab", and no scores.

    Raises
    ------
    ReadError
        If the table cannot be read, or holds expanded uncertainties without a coverage factor.
    InputError
        If an option is unknown or out of range.

    Warns
    -----
    InputWarning
        As `compare` does, and for each cell that has one lab only.

    Examples
    --------
    >>> import pandas as pd
    >>> import sunconic
    >>> table = pd.DataFrame({"lab": ["A", "B"], "glass": [94, 96], "film": [90, 92]})
    >>> [(cell.sample, cell.comparison.assigned_value) for cell in sunconic.compare_cells(table)]
    [('glass', 95.0), ('film', 91.0)]
    """
    labs = interlab.read_lab_table(table, columns_are=columns_are)
    cells, notes = compare_each(
        labs.cells, consensus=consensus, sigma_pt=sigma_pt, extra_uncertainty=extra_uncertainty
    )
    _issue([*labs.warnings, *notes])
    return tuple(cells)


def _series(spectrum: Spectrum) -> Series:
    """Return the spectrum as a reflectance series, with its own warnings and its file's."""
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
    """Return a series of bare numbers. They state no unit, so they must be nm and fractions."""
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
