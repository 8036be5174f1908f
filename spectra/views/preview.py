"""A draft's rows as the table shows them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from labs.models import Quantity
from spectra.batches.review import RowState, Verdict
from spectra.models import DraftRow, Polarisation, Use
from spectra.readings import AXIS_UNITS, VALUE_UNITS
from sunconic.optics import is_discrete

Choices = Sequence[tuple[str, Any]]

_THUMBNAIL_POINTS = 64
_THUMBNAIL_NM = (280, 2520)
_UNITS = {"value_unit": ("Values are in", VALUE_UNITS), "axis_unit": ("The axis is in", AXIS_UNITS)}
_BADGES = {
    RowState.READY: "good",
    RowState.OPEN: "warning",
    RowState.EXISTS: "warning",
    RowState.REFUSED: "failed",
    RowState.BASELINE: "info",
}


@dataclass(frozen=True)
class Control:
    name: str
    label: str
    value: str
    choices: Choices
    guessed_from: str
    invalid: bool
    disabled: bool


@dataclass(frozen=True)
class Line:
    verdict: Verdict
    badge: str
    thumbnail: str
    """An SVG path, in a box of 100 by 30."""
    controls: list[Control]
    questions: list[Control]
    remarks: list[str]

    @property
    def path_parts(self) -> list[str]:
        """The file's path, split where a long name may wrap."""
        return re.split(r"(?<=[_/])|(?=\.\D)", self.verdict.row.source.path)


def preview_lines(verdicts: list[Verdict], samples: Choices) -> list[Line]:
    columns: dict[str, tuple[str, Choices]] = {
        "sample": ("Sample", samples),
        "quantity": ("Quantity", Quantity.choices),
        "incidence_deg": ("Incidence angle, °", ()),
        "acceptance_mrad": ("Acceptance angle, mrad", ()),
        "polarisation": ("Polarisation", Polarisation.choices),
        "replicate": ("Replicate", ()),
        "use": ("Action", Use.choices),
    }
    return [
        Line(
            verdict,
            _BADGES.get(verdict.state, ""),
            _thumbnail(verdict.row),
            [_control(verdict, name, *column) for name, column in columns.items()],
            [
                _control(verdict, name, *unit)
                for name, unit in _UNITS.items()
                if name in verdict.notes or getattr(verdict.row, name)
            ],
            _remarks(verdict.row),
        )
        for verdict in verdicts
    ]


def _control(verdict: Verdict, name: str, label: str, choices: Choices) -> Control:
    row = verdict.row
    value = getattr(row, name)
    idle = row.is_baseline or row.use == Use.SKIP
    return Control(
        name,
        label,
        f"{value:.10g}" if isinstance(value, float) else str(value or ""),
        choices,
        row.guessed.get(name, ""),
        invalid=verdict.is_held_back and name in verdict.notes,
        disabled=(idle and name not in ("use", *_UNITS))
        or (name == "acceptance_mrad" and row.quantity == Quantity.HEMISPHERICAL),
    )


def _remarks(row: DraftRow) -> list[str]:
    """Return a sentence for each of the row's settings that has no column in the table."""
    remarks = {
        "Reference mirror": row.reference,
        "0 % baseline": row.zero,
        "100 % baseline": row.full,
        "Uncertainty": row.uncertainty and f"{100 * row.uncertainty:g} %-p",
        "Coverage factor": row.coverage_factor and f"{row.coverage_factor:g}",
        "Beam divergence": row.beam_divergence_mrad and f"{row.beam_divergence_mrad:g} mrad",
        "Specimen": row.specimen,
    }
    return [f"{label}: {value}." for label, value in remarks.items() if value]


def _thumbnail(row: DraftRow) -> str:
    """Return the row's curve as an SVG path.

    All share the solar range and one reflectance scale, so that a short or low curve stands out.
    """
    shown = np.unique(np.linspace(0, row.value.size - 1, _THUMBNAIL_POINTS).astype(int))
    x = np.interp(row.wavelength_nm[shown], _THUMBNAIL_NM, (0, 100))
    y = np.interp(row.value[shown], (0, 1.15), (29, 1))
    points = [f"{across:.1f} {down:.1f}" for across, down in zip(x, y, strict=True)]
    if is_discrete(row.wavelength_nm):
        return "".join(f"M{point}h1" for point in points)
    return "M" + "L".join(points)
