"""Tests of one entry's solar-weighted values against the other labs'.

A stated uncertainty does not say how much of it is shared between cells. So each test assumes the
sharing that would most easily fool it.
"""

import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np
from scipy import special

from sunconic.arrays import FloatArray
from sunconic.interlab.estimators import scaled_mad
from sunconic.interlab.findings.evidence import (
    Evidence,
    above_or_below,
    cell_in_words,
    points,
    quantity_in_words,
    signed_points,
    two_sided,
)
from sunconic.interlab.findings.table import Mask, Residuals

LARGEST_UNSHARED = 0.5
"""The most of a lab's variance that is ever taken to average out over samples."""
CORRELATION_IN_SAMPLE = 0.5
CLEAR_Z = 2.0
"""The z below which a test stops early, since it can reach no level of significance."""


def unshared_variance(entries: Sequence[Residuals]) -> float:
    """Return the share of the stated variance that is seen to change from sample to sample."""
    means = (entry.by_sample(entry.known) for entry in entries)
    shares = [mean.var(ddof=1) / (u**2).mean() for _, mean, u in means if mean.size > 1]
    return min(float(np.median(shares)), LARGEST_UNSHARED) if shares else 0.0


def systematic_offset(entry: Residuals, cells: Mask, unshared: float) -> Iterator[Evidence]:
    """Test the mean residual over samples, if three quarters of them lie on its side."""
    rows, mean, u = entry.by_sample(cells)
    if rows.size < 2:
        return
    weight = u**-2 / (u**-2).sum()
    offset = float(weight @ mean)
    model = entry.sample_means(np.hypot(entry.own_model, entry.others_model), cells)
    z = offset / _uncertainty_of_mean(weight, u, unshared * (u**2 - model**2))
    if abs(z) < CLEAR_Z or np.mean(mean * offset > 0) < 0.75:
        return
    best = entry.largest(entry.value * offset, cells)
    statement = (
        f"Its {quantity_in_words(best)} reflectance lies {points(offset)} {above_or_below(offset)} "
        f"the other labs' on average over {rows.size} samples "
        f"(from {signed_points(mean.min())} to {signed_points(mean.max())})."
    )
    yield Evidence("systematic_offset", best, offset, two_sided(z), statement, z)


def sample_specific(entry: Residuals, cells: Mask, named: Collection[str]) -> Iterator[Evidence]:
    """Test for samples that are off both from the other labs and from the entry's other samples.

    Those already `named` are no part of that baseline, which must hold half of all samples.
    """
    rows, mean, u = entry.by_sample(cells)
    ordinary = np.array([entry.samples[row] not in named for row in rows], dtype=bool)
    for index in np.flatnonzero(np.abs(mean) > CLEAR_Z * u):
        rest = ordinary & (rows != rows[index])
        if 2 * rest.sum() < rows.size:
            continue
        size, baseline = float(mean[index]), float(mean[rest].mean())
        baseline_u = float(np.linalg.norm(u[rest]) / rest.sum())
        contrast = np.sign(size) * (size - baseline) / math.hypot(u[index], baseline_u)
        z = max(0.0, min(contrast, abs(size) / u[index])) / _excess_scatter(mean[rest] / u[rest])
        best = entry.largest(entry.value * size, cells & entry.only(rows[index]))
        statement = (
            f"On {best.sample} its {quantity_in_words(best)} reflectance lies {points(size)} "
            f"{above_or_below(size)} the other labs', against {signed_points(baseline)} on its "
            f"other {'samples' if rest.sum() > 1 else 'sample'}."
        )
        p_value = two_sided(z, rows.size)
        yield Evidence("sample_specific", best, size, p_value, statement, z, best.sample)


def angular_trend(entry: Residuals) -> Iterator[Evidence]:
    """Test the residuals' slope against incidence: over all samples, or on the clearest one.

    The entry's own model uncertainty is left out. A trend that its model causes is real, and
    explains why the entry deviates, even where that uncertainty covers it.
    """
    series = entry.known & (entry.known.sum(axis=-1, keepdims=True) > 1)
    if not series.any():
        return
    rows, slope, u, model = _slopes(entry, series)
    weight = u**-2 / (u**-2).sum()
    pooled = float(weight @ slope)
    steepest = int(np.argmax(np.abs(slope) / u))
    z_pooled = abs(pooled) / _uncertainty_of_mean(weight, u, u**2 - model**2)
    z_single = abs(slope[steepest]) / u[steepest]
    if max(z_pooled, z_single) < CLEAR_Z:
        return
    if overall := rows.size > 1 and z_pooled > z_single:
        steepest = int(np.argmax(slope * pooled))
    _, near_normal, near_normal_u = entry.by_sample(entry.known & ~entry.off_normal)
    excess = _excess_scatter(near_normal / near_normal_u)
    # Half the level goes to the pooled slope, and half to the samples between them.
    p_value = min(two_sided(z_pooled / excess, 2), two_sided(z_single / excess, 2 * rows.size))

    cells = series & entry.only(rows[steepest])
    angles = entry.incidence_deg[cells.any(axis=(0, 1))]
    most, mean = float(slope[steepest] * np.ptp(angles)), float(pooled * np.ptp(angles))
    best = entry.largest(np.broadcast_to(entry.incidence_deg, cells.shape), cells)
    statement = (
        f"From {angles[0]:g}° to {angles[-1]:g}° of incidence its {quantity_in_words(best)} "
        f"reflectance {'rises' if most > 0 else 'falls'} against the other labs', by "
        f"{points(most)} on {best.sample}"
        + (f" and {points(mean)} on average over {rows.size} samples." if overall else ".")
    )
    z, size = float(max(z_pooled, z_single) / excess), mean if overall else most
    allowed = 2 * math.hypot(u[steepest] * np.ptp(angles), best.model_uncertainty)
    covered = best.model_uncertainty > 0 and abs(most) <= allowed
    yield Evidence("angular_trend", best, size, p_value, statement, z, within_model=covered)


def uncertainty_too_small(entry: Residuals, cells: Mask) -> Iterator[Evidence]:
    """Test the residuals' chi-squared about their own mean, as a bias is a finding of its own.

    With one sample no bias can be told, so the residuals are taken about zero, as one result.
    """
    per_sample = cells.sum(axis=(1, 2))
    residual, variance = entry.value[cells], entry.variance[cells]
    if np.count_nonzero(per_sample) > 1:
        centre = float(np.average(residual, weights=1 / variance))
        mean_square = ((residual - centre) ** 2 / variance).sum() / (residual.size - 1)
        # Satterthwaite's degrees of freedom for cells that are correlated within a sample.
        count = per_sample[per_sample > 0]
        freedom = (count / (1 + (count - 1) * CORRELATION_IN_SAMPLE**2)).sum() - 1
    elif residual.size and entry.known.any(axis=(1, 2)).sum() == 1:
        mean_square, freedom = (residual**2 / variance).mean(), 1
    else:
        return
    if mean_square <= 1:
        return
    own = entry.own_variance[cells].mean()
    factor = math.sqrt(1 + (mean_square - 1) * variance.mean() / own)
    best = entry.largest(np.abs(entry.value) / np.sqrt(entry.variance), cells)
    statement = (
        f"Its {quantity_in_words(best)} results stray from the other labs' {factor:.1f} times as "
        f"far as its standard uncertainty of {points(math.sqrt(own))} allows, most of all on "
        f"{cell_in_words(best)}."
    )
    p_value = float(special.chdtrc(freedom, freedom * mean_square))
    yield Evidence("uncertainty_too_small", best, factor, p_value, statement, factor)


def _uncertainty_of_mean(weight: FloatArray, u: FloatArray, unshared: FloatArray) -> float:
    """Return the uncertainty of a weighted mean in which only the `unshared` variances average."""
    shared = np.sqrt(np.maximum(u**2 - unshared, 0))
    return math.sqrt((weight @ shared) ** 2 + weight**2 @ unshared)


def _slopes(
    entry: Residuals, series: Mask
) -> tuple[np.ndarray, FloatArray, FloatArray, FloatArray]:
    """Return the samples' rows, their slopes per degree, and two standard uncertainties of those.

    Each is the weighted least-squares slope, averaged over acceptance angles. The first uncertainty
    is all but the entry's own model's. The second is the part of it from the other labs' models.
    """
    used = series.any(axis=-1)
    weight = series[used] / (entry.variance - entry.own_model**2)[used]
    centre = weight @ entry.incidence_deg / weight.sum(axis=-1)
    lever = entry.incidence_deg - centre[:, None]
    information = (weight * lever**2).sum(axis=-1)
    slope = (weight * lever * entry.value[used]).sum(axis=-1) / information
    rows, sample = np.unique(np.argwhere(used)[:, 0], return_inverse=True)
    total = np.bincount(sample, information)
    # An error at one incidence may be the same at every acceptance angle.
    u = np.bincount(sample, np.sqrt(information)) / total
    of_models = np.linalg.norm(weight * lever * entry.others_model[used], axis=-1)
    model = np.bincount(sample, of_models) / total
    return rows, np.bincount(sample, information * slope) / total, u, model


def _excess_scatter(z: FloatArray) -> float:
    """Return the factor, at least 1, by which these z scatter more than they should.

    A lab that scatters everywhere must stand out from its own scatter to show a pattern.
    """
    return max(1.0, scaled_mad(z)) if z.size > 2 else 1.0
