"""A chart as plain data. The browser draws it, and the same numbers download as CSV."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from sunconic.arrays import FloatArray
from sunconic.optics import is_discrete
from sunconic.plotting import PALETTE

Style = Literal["line", "dashed", "points", "line+points", "bars", "band"]


@dataclass(frozen=True)
class Trace:
    label: str
    x: ArrayLike
    y: ArrayLike
    colour: int | None = 0
    """An index into the palette, or None for the text colour."""
    style: Style = "line"
    error: ArrayLike | None = None
    """Half the length of each point's error bar, or half the width of a band; NaN for none."""
    hollow: bool | Sequence[bool] = False
    """Open markers, for all points or for each."""

    def hollow_rows(self) -> list[bool]:
        """Return whether each of `rows` has an open marker."""
        x = np.asarray(self.x, float)
        hollow = np.broadcast_to(np.asarray(self.hollow, bool), x.shape)
        return list(hollow[np.argsort(x, kind="stable")].tolist())

    def rows(self) -> Iterator[tuple[float, float | None, float | None]]:
        x, y = np.asarray(self.x, float), np.asarray(self.y, float)
        error = np.full_like(y, np.nan) if self.error is None else np.asarray(self.error, float)
        for index in np.argsort(x, kind="stable"):
            yield float(x[index]), _finite(y[index]), _finite(error[index])


@dataclass(frozen=True)
class Band:
    """A horizontal line across the whole chart, with an optional band around it."""

    label: str
    level: float
    half_width: float = 0.0


@dataclass(frozen=True)
class Chart:
    id: str
    """The chart's anchor and its value of `?csv=`. It must be unique on the page."""
    title: str
    x_label: str
    y_label: str
    traces: tuple[Trace, ...]
    bands: tuple[Band, ...] = ()
    categories: tuple[str, ...] = ()
    """Labels for x = 0, 1, 2..., in place of a numeric axis."""
    note: str = ""
    decimals: int = 2

    def as_json(self) -> dict[str, Any]:
        return {
            "xLabel": self.x_label,
            "yLabel": self.y_label,
            "decimals": self.decimals,
            "categories": self.categories,
            "bands": [
                {"label": band.label, "level": band.level, "halfWidth": band.half_width}
                for band in self.bands
            ],
            "traces": [
                {
                    "label": trace.label,
                    "colour": None if trace.colour is None else colour_of(trace.colour),
                    "style": trace.style,
                    "hollow": [row for row, is_open in enumerate(trace.hollow_rows()) if is_open],
                    "points": [[_short(cell) for cell in row] for row in trace.rows()],
                }
                for trace in self.traces
            ],
        }

    def as_table(self) -> Iterator[list[str | float | None]]:
        yield ["Series", self.x_label, self.y_label, "Plus or minus"]
        for trace in self.traces:
            for x, y, error in trace.rows():
                yield [trace.label, self.categories[round(x)] if self.categories else x, y, error]
        for band in self.bands:
            yield [band.label, None, band.level, band.half_width]


def spectrum_trace(
    label: str,
    wavelength_nm: FloatArray,
    fraction: FloatArray,
    colour: int | None,
    style: Style = "line",
) -> Trace:
    """Return a spectrum as a trace in percent.

    A few discrete wavelengths are drawn as points, since a line would imply values between them.
    """
    style = "points" if is_discrete(wavelength_nm) else style
    return Trace(label, wavelength_nm, 100 * fraction, colour, style)


def colour_of(place: int) -> str:
    return PALETTE[place % len(PALETTE)]


def _finite(number: float) -> float | None:
    return float(number) if math.isfinite(number) else None


def _short(number: float | None) -> float | None:
    return None if number is None else float(f"{number:.7g}")
