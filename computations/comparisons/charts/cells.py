"""The charts of one cell."""

import numpy as np

from computations.comparisons.blinded_records import ShownCell, ShownScore
from computations.comparisons.charts.common import OPEN_MARKERS, label_of, reflectance_axis
from computations.comparisons.units import PERCENT
from computations.comparisons.visibility import ShownEvaluation
from sitekit.pagekit.charts import Band, Chart, Style, Trace, spectrum_trace

BAND_NAMES = {
    "ultraviolet": "Ultraviolet",
    "visible": "Visible",
    "near_infrared": "Near-infrared",
    "remainder": "Range not shared",
}
NEEDS_CONSENT = "Only labs that agreed to share their spectra are drawn."


def values_chart(shown: ShownCell) -> Chart:
    cell, unit = shown.cell, shown.cell.unit
    traces = tuple(
        Trace(
            label_of(score),
            x=[place],
            y=[unit.scaled(score.value)],
            error=[2 * unit.scaled(score.standard_uncertainty)],
            colour=score.entry.colour,
            style="points",
            hollow=not score.in_consensus,
        )
        for place, score in enumerate(shown.scores)
    )
    bands = []
    if cell.assigned_value is not None:
        half_width = 2 * unit.scaled(cell.standard_uncertainty or 0)
        bands.append(Band("Assigned value", unit.scaled(cell.assigned_value), half_width))
    return Chart(
        "values",
        "Each lab's value",
        "Lab",
        reflectance_axis(cell) if unit == PERCENT else cell.label,
        traces,
        tuple(bands),
        categories=tuple(score.entry.code for score in shown.scores),
        note="The line is the assigned value. Bars and band are expanded uncertainties (k = 2). "
        f"{OPEN_MARKERS}",
        decimals=unit.decimals,
    )


def spectra_chart(shown: ShownEvaluation, cell: ShownCell) -> Chart | None:
    traces = tuple(
        spectrum_trace(label_of(score), nm, reflectance, score.entry.colour, _style(score))
        for score, nm, reflectance in shown.curves(cell)
    )
    if not traces:
        return None
    return Chart(
        "spectra", "Spectra", "Wavelength, nm", "Reflectance, %", traces, note=_if_hidden(cell)
    )


def differences_chart(shown: ShownEvaluation, cell: ShownCell) -> Chart | None:
    """Return a chart of each visible spectrum's difference from the consensus spectrum."""
    consensus = shown.consensus_spectrum(cell)
    if consensus is None:
        return None
    grid_nm, traces = consensus.wavelength_nm, []
    for score, nm, reflectance in shown.curves(cell):
        inside = (nm >= grid_nm[0]) & (nm <= grid_nm[-1])
        if inside.any():
            difference = reflectance[inside] - np.interp(nm[inside], grid_nm, consensus.reflectance)
            look = score.entry.colour, _style(score)
            traces.append(spectrum_trace(label_of(score), nm[inside], difference, *look))
    return Chart(
        "differences",
        "Spectra less the consensus spectrum",
        "Wavelength, nm",
        "Difference, %-p",
        tuple(traces),
        (Band("Consensus", 0),),
        note=_if_hidden(cell),
    )


def bands_chart(cell: ShownCell) -> Chart | None:
    """Return a chart of each entry's deviation, split by spectral band."""
    split = [(score, score.bands) for score in cell.scores if score.bands]
    if not split:
        return None
    unshared = any(round(bands["remainder"], 4) for _, bands in split)
    names = [name for name in BAND_NAMES if unshared or name != "remainder"]
    traces = tuple(
        Trace(
            label_of(score),
            x=range(len(names)),
            y=[100 * bands[name] for name in names],
            colour=score.entry.colour,
            style="line+points",
            hollow=not score.in_consensus,
        )
        for score, bands in split
    )
    return Chart(
        "bands",
        "Where each deviation arises",
        "Spectral band",
        "Part of the deviation, %-p",
        traces,
        (Band("Consensus", 0),),
        categories=tuple(BAND_NAMES[name] for name in names),
        note="The bands meet at 400 and 780 nm. A lab's parts add up to its deviation. "
        f"{OPEN_MARKERS}",
    )


def _style(score: ShownScore) -> Style:
    return "dashed" if score.modelled else "line"


def _if_hidden(cell: ShownCell) -> str:
    return "" if all(score.entry.shows_curves for score in cell.scores) else NEEDS_CONSENT
