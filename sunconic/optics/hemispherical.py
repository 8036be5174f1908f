"""A mirror's hemispherical spectrum at any incidence angle."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from sunconic.arrays import FloatArray
from sunconic.errors import InputError
from sunconic.optics.equivalent import MIRROR_TYPES, CalibratedStack, Cover, MirrorType, calibrate
from sunconic.optics.rival_stacks import RivalStacks, film_rivals, silver_rivals, split_rivals
from sunconic.optics.sampling import covers
from sunconic.optics.scan import Scan, check_angles, same_incidence
from sunconic.optics.stack import cos_in_cover
from sunconic.optics.weighting import STANDARD_WEIGHTING, Weighting, solar_weighted_many

LARGEST_INCIDENCE_DEG = 85.0
_DARKEST_MIRROR = 0.5


class Hemispherical:
    """A mirror's hemispherical reflectance spectrum at any incidence angle.

    Angles that were not measured are predicted by the mirror stack, up to 85 degrees.

    Parameters
    ----------
    scans : Scan or sequence of Scan
        One or more hemispherical spectra, each at its own incidence angle. The stack is calibrated
        on the one nearest to normal incidence.
    mirror : {"silvered-glass", "silvered-polymer", "aluminium"}, default "silvered-glass"
        The type of mirror. It sets the metal, and the cover's default refractive index: 1.52, 1.49
        and 1.46 in this order.
    cover : Cover, optional
        What is known of the layer over the metal. None, the default, means that nothing is.
    rivals : bool, default True
        If False, model uncertainties leave out thin films and, in a `Mirror`, the rival causes of
        loss. They are then too small; this serves only to reproduce those of release 0.1.0.

    Attributes
    ----------
    scans : list of Scan
        The scans, in order of incidence angle.
    mirror : str
        The type of mirror.
    cover : Cover
        The cover that was given, or an empty `Cover`.
    rivals : bool
        As given.

    Raises
    ------
    InputError
        If the type of mirror is unknown, or there is no scan.

    Notes
    -----
    The stack is air, a thick cover and a metal [1]_, added incoherently for s and p separately::

        R = R1 + (1 - R1)² R2 t / (1 - R1 R2 t)

    R1 and R2 are the Fresnel reflectances of the front face and of the metal [2]_, and t is the
    cover's two-way transmittance on the slanted path. At each wavelength, t and the metal's loss
    are set to reproduce the measurement.

    Where there are scans at larger angles, the stack's error at those angles is subtracted from the
    prediction. That error is interpolated linearly in the path length through the cover, and held
    constant beyond the largest measured angle.

    One spectrum does not show how the loss divides between cover and metal. So rival stacks that
    match it equally well are calibrated too, and their spread gives `model_uncertainty`. For
    aluminium the rivals are thin films of silica and titania, whose interference the stack lacks.

    References
    ----------
    .. [1] F. Sutter et al., "The effect of incidence angle on the reflectance of solar mirrors",
       Solar Energy Materials and Solar Cells, 2018.
    .. [2] Rakić, Djurišić, Elazar and Majewski, "Optical properties of metallic films for
       vertical-cavity optoelectronic devices", Applied Optics 37, 5271, 1998.

    Examples
    --------
    >>> import sunconic
    >>> whole = sunconic.Hemispherical(sunconic.scan("sphere.csv", 8), "silvered-polymer")
    >>> at_60 = whole.at(60)
    >>> round(sunconic.weigh((at_60.wavelength_nm, at_60.value)).value, 3)
    0.918
    >>> round(whole.model_uncertainty(60), 3)
    0.003
    """

    def __init__(
        self,
        scans: Scan | Sequence[Scan],
        mirror: MirrorType = "silvered-glass",
        cover: Cover | None = None,
        *,
        rivals: bool = True,
    ) -> None:
        if mirror not in MIRROR_TYPES:
            raise InputError(f"the mirror must be one of {', '.join(MIRROR_TYPES)}")
        if not scans:
            raise InputError("a hemispherical spectrum is needed")
        given = [scans] if isinstance(scans, Scan) else scans
        self.scans = sorted(given, key=lambda scan: scan.incidence_deg)
        self.mirror = mirror
        self.cover = cover or Cover()
        self.rivals = rivals
        self._shifts_by_angle: dict[float, FloatArray] = {}

    @cached_property
    def _stacks(self) -> list[CalibratedStack]:
        return calibrate(self.scans[0], self.mirror, self.cover)

    @property
    def stack(self) -> CalibratedStack:
        """The best calibrated stack, without its rivals. Its type is internal and may change."""
        return self._stacks[0]

    def measured_at(self, incidence_deg: float) -> Scan | None:
        """Return the measured scan that counts for an incidence angle, if there is one.

        Parameters
        ----------
        incidence_deg : float
            Incidence angle. [degrees]

        Returns
        -------
        Scan or None
            The nearest of the scans that count as measured at this angle, or None. A scan counts if
            the two angles are within 1 degree, or both are at most 15 degrees.
        """
        alike = [scan for scan in self.scans if same_incidence(scan.incidence_deg, incidence_deg)]
        return min(alike, key=lambda scan: abs(scan.incidence_deg - incidence_deg), default=None)

    def at(self, incidence_deg: float) -> Scan:
        """Return the spectrum at an incidence angle: measured if possible, and otherwise predicted.

        Parameters
        ----------
        incidence_deg : float
            Incidence angle. [degrees]

        Returns
        -------
        Scan
            The result of `measured_at`, which keeps its own incidence angle, or else of `predict`.

        Raises
        ------
        InputError
            If the angle was not measured and lies outside 0 to 85 degrees.
        """
        return self.measured_at(incidence_deg) or self.predict(incidence_deg)

    def predict(self, incidence_deg: float) -> Scan:
        """Predict the unpolarised spectrum with the stack, even at an angle that was measured.

        Parameters
        ----------
        incidence_deg : float
            Incidence angle, from 0 to 85. [degrees]

        Returns
        -------
        Scan
            The spectrum, with the wavelengths and the stated uncertainty of the scan nearest to
            normal incidence. That uncertainty does not include `model_uncertainty`.

        Raises
        ------
        InputError
            If the angle lies outside 0 to 85 degrees.
        """
        base = self.scans[0]
        corrections = self._corrections(incidence_deg)
        value = self.stack.reflectance(incidence_deg)
        for scan, share in corrections:
            measured = np.interp(base.wavelength_nm, scan.wavelength_nm, scan.value)
            value -= share * (self.stack.reflectance(scan.incidence_deg) - measured)
        return Scan(base.wavelength_nm, value, incidence_deg, None, base.standard_uncertainty)

    def polarised(self, incidence_deg: float) -> FloatArray:
        """Predict the s and p spectra, whose mean is the spectrum of `predict`.

        Parameters
        ----------
        incidence_deg : float
            Incidence angle, from 0 to 85. [degrees]

        Returns
        -------
        numpy.ndarray
            Reflectance as a fraction in two rows, s and then p, at ``scans[0].wavelength_nm``.

        Raises
        ------
        InputError
            If the angle lies outside 0 to 85 degrees.
        """
        s_and_p = self.stack.polarised(incidence_deg)
        return s_and_p + self.predict(incidence_deg).value - s_and_p.mean(axis=0)

    def model_uncertainty(
        self, incidence_deg: float, weighting: Weighting = STANDARD_WEIGHTING
    ) -> float:
        """Return the uncertainty that the stack adds to the solar-weighted value of `predict`.

        Parameters
        ----------
        incidence_deg : float
            Incidence angle, from 0 to 85. [degrees]
        weighting : Weighting, optional
            The solar weighting. The default is ASTM G173 direct from 320 to 2500 nm.

        Returns
        -------
        float
            Standard uncertainty (k = 1) as a fraction: the solar-weighted `rival_shifts`, added in
            quadrature. It does not include the uncertainty of the measurement.

        Raises
        ------
        InputError
            If the angle lies outside 0 to 85 degrees, or the spectrum cannot be solar-weighted.
        """
        shifts = self.rival_shifts(incidence_deg, self.stack.wavelength_nm)
        weighted = solar_weighted_many(self.stack.wavelength_nm, shifts, weighting)
        return float(np.linalg.norm(weighted.values))

    def too_dark(self, weighting: Weighting = STANDARD_WEIGHTING) -> list[str]:
        """Return a warning if the sample reflects too little for the models of a mirror to apply.

        Parameters
        ----------
        weighting : Weighting, optional
            The solar weighting. The default is ASTM G173 direct from 320 to 2500 nm.

        Returns
        -------
        list of str
            One sentence if the scan nearest to normal incidence weighs to less than 0.5, else none.

        Raises
        ------
        InputError
            If that scan cannot be solar-weighted.
        """
        base = self.scans[0]
        (level,) = solar_weighted_many(base.wavelength_nm, [base.value], weighting).values
        if level >= _DARKEST_MIRROR:
            return []
        return [f"The models are those of a mirror, and this sample reflects {100 * level:.1f} %."]

    def rival_shifts(self, incidence_deg: float, wavelength_nm: FloatArray) -> FloatArray:
        """Return the differences between the rival stacks' spectra and the best stack's.

        Parameters
        ----------
        incidence_deg : float
            Incidence angle, from 0 to 85. [degrees]
        wavelength_nm : numpy.ndarray
            The wavelengths to interpolate to. [nm]

        Returns
        -------
        numpy.ndarray
            Differences of reflectance as fractions, one row for each independent way in which the
            rivals differ. They are scaled so that they add in quadrature to a standard uncertainty.

        Raises
        ------
        InputError
            If the angle lies outside 0 to 85 degrees.
        """
        if incidence_deg not in self._shifts_by_angle:
            shifts, corrections = self._rival_stacks.shifts, self._corrections(incidence_deg)
            known = sum(share * shifts(scan.incidence_deg) for scan, share in corrections)
            self._shifts_by_angle[incidence_deg] = shifts(incidence_deg) - known
        rows = self._shifts_by_angle[incidence_deg]
        return np.array([np.interp(wavelength_nm, self.stack.wavelength_nm, row) for row in rows])

    def unmeasured_shifts(self, incidence_deg: float, wavelength_nm: FloatArray) -> FloatArray:
        """Return the `rival_shifts` of the spectrum that `at` gives: zero where that is measured.

        Parameters
        ----------
        incidence_deg : float
            Incidence angle. [degrees]
        wavelength_nm : numpy.ndarray
            The wavelengths to interpolate to. [nm]

        Returns
        -------
        numpy.ndarray
            Differences of reflectance as fractions, with the rows of `rival_shifts`.

        Raises
        ------
        InputError
            If the angle was not measured and lies outside 0 to 85 degrees.
        """
        # Rivals agree at the angle of calibration, as they must wherever a scan is used.
        measured = self.measured_at(incidence_deg)
        return self.rival_shifts(
            self.scans[0].incidence_deg if measured else incidence_deg, wavelength_nm
        )

    @property
    def mean_shift(self) -> FloatArray:
        """The weights that turn the rows of `rival_shifts` into the rivals' mean difference."""
        return self._rival_stacks.mean

    @cached_property
    def _rival_stacks(self) -> RivalStacks:
        if not self.rivals:
            return split_rivals(self._stacks)
        if self.mirror == "aluminium":
            return film_rivals(self.stack, self.scans[0])
        return silver_rivals(self._stacks, self.scans[0], self.mirror, self.cover)

    def _corrections(self, incidence_deg: float) -> list[tuple[Scan, FloatArray]]:
        """Return each off-normal scan, and the share of a stack's error there to take off here."""
        check_angles(incidence_deg)
        if incidence_deg > LARGEST_INCIDENCE_DEG:
            raise InputError(
                f"the mirror stack predicts up to {LARGEST_INCIDENCE_DEG:g} degrees, "
                f"not {incidence_deg:g}"
            )
        angles_deg = [incidence_deg, *(scan.incidence_deg for scan in self.scans)]
        path, *measured_paths = 1 / cos_in_cover(angles_deg, self.stack.cover_index.mean())
        corrections = []
        for scan, only_this in zip(self.scans[1:], np.eye(len(self.scans))[1:], strict=True):
            known = covers(scan.wavelength_nm, self.stack.wavelength_nm)
            corrections.append((scan, np.interp(path, measured_paths, only_this) * known))
        return corrections
