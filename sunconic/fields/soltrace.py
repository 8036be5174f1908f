"""A mirror in a field as an optics file of the ray tracer SolTrace, and as a plain table."""

import unicodedata

import numpy as np

from sunconic.fields.breakdown import effective_by_incidence, reflectance_by_incidence
from sunconic.fields.cleanliness import Cleanliness
from sunconic.fields.distribution import AngleDistribution
from sunconic.fields.effective import surface_for
from sunconic.fields.slope_error import combined_slope_error_mrad
from sunconic.fields.surface import ReflectanceModel
from sunconic.fields.table import ReflectanceTable
from sunconic.fields.weighting import field_reflectance

ROWS_DEG = np.linspace(0, 90, 181)
DEFAULT_NAME = "Sunconic mirror"
LONGEST_NAME = 100  # SolTrace splits a line of over 1,022 bytes, and each element repeats the name


def soltrace_optics(
    table: ReflectanceTable,
    distribution: AngleDistribution,
    model: ReflectanceModel | None = None,
    *,
    cleanliness: Cleanliness | float | None = None,
    name: str = DEFAULT_NAME,
) -> str:
    """Format a mirror's effective reflectance as a file for Import on SolTrace's Optics page.

    Parameters
    ----------
    table : ReflectanceTable
        The mirror's solar-weighted reflectance. `read_curve` makes one from a file.
    distribution : AngleDistribution
        The field's angles, from `angle_distribution`. The file holds for this field only.
    model : callable, optional
        ``model(incidence_deg, acceptance_mrad)`` gives a reflectance for one pair of numbers.
        Outside the measured angles the reflectance follows its shape, not its level.
    cleanliness : Cleanliness or float, optional
        A reading of the soiled mirror over the clean one. By default the mirror is clean.
    name : str, default "Sunconic mirror"
        The name in SolTrace's list of optics. It is reduced to one line of 100 ASCII characters.

    Returns
    -------
    str
        One optical pair. The front has the effective reflectance for every half degree of
        incidence, in mrad and as a fraction from 0 to 1, and the year's value as its constant
        reflectivity. The back absorbs.

    Raises
    ------
    InputError
        If `cleanliness` is no fraction above 0, or `model` gives a negative or non-finite value,
        or zero at the edge of the measurements.

    Notes
    -----
    The file carries the Gaussian slope error that the values go with, with the collector's
    tracking and shape errors in it. Its specularity error is 0, because the loss to scatter is in
    the reflectance. Trace with sun shape and optical errors switched on.

    SolTrace does not interpolate: a ray takes the mean of the two rows around its angle. So each
    row holds the value at its own angle, and the rows lie close together.

    Examples
    --------
    >>> import sunconic
    >>> sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36), step_minutes=60)
    >>> angles = sunconic.angle_distribution(sunconic.EUROTROUGH, sky)
    >>> flat = sunconic.ReflectanceTable([0, 30, 60, 90], 0.94)
    >>> lines = sunconic.soltrace_optics(flat, angles, name="Glass").splitlines()
    >>> lines[0].split("\\t"), lines[2:4]
    (['OPTICAL PAIR', 'Glass'], ['0.000 0.940000', '8.727 0.940000'])
    """
    year = field_reflectance(table, distribution, model, cleanliness=cleanliness)
    by_angle = effective_by_incidence(table, distribution, ROWS_DEG, model, cleanliness=cleanliness)
    rows = [
        f"{angle_mrad:.3f} {fraction:.6f}"
        for angle_mrad, fraction in zip(
            1000 * np.radians(ROWS_DEG), by_angle.clip(0, 1), strict=True
        )
    ]
    reflectivity = min(max(year.effective_reflectance, 0.0), 1.0)
    slope_error_mrad = combined_slope_error_mrad(distribution.collector)
    front, back = _face(reflectivity, slope_error_mrad, len(rows)), _face(0.0, 0.0, 0)
    return "\n".join([f"OPTICAL PAIR\t{_one_line(name)}", front, *rows, back, ""])


def _face(reflectivity: float, slope_error_mrad: float, rows: int) -> str:
    """Return one face's line, in the order of `SurfaceOptic::Read` in SolTrace's project.cpp."""
    columns = {
        "format": "OPTICAL.v2",
        "error distribution": "g",
        "aperture stop, surface number, diffraction order: SolTrace's defaults": "3\t1\t4",
        "reflectivity": f"{reflectivity:.6f}",
        "transmissivity": "0",
        "slope error": f"{slope_error_mrad:.3f}",
        "specularity error": "0",
        "refractive index and grating: defaults, unused": "1.1\t1.2\t1.1\t1.2\t1.3\t1.4",
        "has a table": "1" if rows else "0",
        "rows": str(rows),
    }
    return "\t".join(columns.values())


def _one_line(name: str) -> str:
    """Return the name as printable ASCII, since SolTrace decodes it by the computer's locale."""
    letters = [c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c)]
    words = "".join(c if c.isprintable() else " " for c in letters).split()
    return " ".join(words).encode("ascii", "replace").decode()[:LONGEST_NAME] or DEFAULT_NAME


def soltrace_table(
    table: ReflectanceTable, distribution: AngleDistribution, model: ReflectanceModel | None = None
) -> str:
    """Format the angle-weighted reflectance against incidence as comma-separated text.

    SolTrace cannot load this table: `soltrace_optics` writes the file that it imports.

    Parameters
    ----------
    table : ReflectanceTable
        The mirror's solar-weighted reflectance. `read_curve` makes one from a file.
    distribution : AngleDistribution
        The field's angles, from `angle_distribution`.
    model : callable, optional
        ``model(incidence_deg, acceptance_mrad)`` gives a reflectance for one pair of numbers.
        Outside the measured angles the reflectance follows its shape, not its level. By default
        the reflectance is held constant there.

    Returns
    -------
    str
        Lines of "incidence angle in mrad,reflectance as a fraction", without a header. They run
        from 0 to 90 degrees through every measured angle. Reflectance is clipped to 0 to 1.

    Raises
    ------
    InputError
        If `model` gives a negative or non-finite value, or zero at the edge of the measurements.

    Notes
    -----
    Reflectance is averaged over the field's acceptance angles, as in the field's `reflectance`. It
    is not the effective reflectance, and holds no cleanliness.

    Examples
    --------
    >>> import sunconic
    >>> sky = sunconic.clear_sky(sunconic.Site(37.09, -2.36), step_minutes=60)
    >>> angles = sunconic.angle_distribution(sunconic.EUROTROUGH, sky)
    >>> table = sunconic.ReflectanceTable([10, 60], [0.94, 0.92])
    >>> print(sunconic.soltrace_table(table, angles))
    0.000,0.940000
    174.533,0.940000
    1047.198,0.920000
    1570.796,0.920000
    """
    surface = surface_for(table, distribution, model)
    incidence_deg = np.union1d(surface.incidence_deg, [0.0, 90.0])
    reflectance = reflectance_by_incidence(surface, distribution, incidence_deg).clip(0, 1)
    return "".join(
        f"{angle_mrad:.3f},{fraction:.6f}\n"
        for angle_mrad, fraction in zip(1000 * np.radians(incidence_deg), reflectance, strict=True)
    )
