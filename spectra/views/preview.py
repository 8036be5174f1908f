"""A draft's rows as the table shows them."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from django.utils.text import get_text_list

from labs.models import Quantity
from spectra.batches.consequences import NO_UNCERTAINTY
from spectra.batches.review import NAMES, RowState, Verdict
from spectra.batches.rows import UploadBatch
from spectra.models import DraftRow, Polarisation, Use
from spectra.readings import AXIS_UNITS, VALUE_UNITS
from sunconic.checks import Cause, Concern
from sunconic.optics import is_discrete

Choices = Sequence[tuple[str, Any]]

_FEWEST_IN_GROUP = 3
_FIGURE = re.compile(r"\d+(?:\.\d+)?")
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
    warnings: list[str]
    """Those that are not listed under the table."""
    groups: list[Group]
    """The notes under the table that hold for it, but not for all rows."""

    @property
    def has_remarks(self) -> bool:
        verdict = self.verdict
        said = verdict.notes or verdict.warnings or self.remarks or self.questions
        return verdict.state != RowState.READY or bool(said)

    @property
    def lacks_uncertainty(self) -> bool:
        return NO_UNCERTAINTY in self.verdict.consequences

    @property
    def path_parts(self) -> list[str]:
        """The file's path, split where a long name may wrap."""
        return re.split(r"(?<=[_/])|(?=\.\D)", self.verdict.row.source.path)


@dataclass(frozen=True)
class Group:
    """A warning that many rows share, and that is said once, under the table."""

    number: int
    texts: dict[DraftRow, str]

    @property
    def text(self) -> str:
        return next(iter(self.texts.values()))

    @property
    def figures_differ(self) -> bool:
        return len(set(self.texts.values())) > 1


@dataclass(frozen=True)
class Table:
    batch: UploadBatch
    verdicts: list[Verdict]

    @cached_property
    def has_specimens(self) -> bool:
        """Whether a row names a specimen, or is of a sample that has some or of none yet."""
        specimens = self.batch.expected.specimens
        return any(
            row.specimen or specimens.get(row.sample, any(specimens.values()))
            for row in self.batch.rows
        )

    @property
    def from_the_plan(self) -> str:
        """The names of the fields that the plan has filled in, as a phrase."""
        filled = {n for row in self.batch.rows for n, by in row.guessed.items() if by == "plan"}
        return str(get_text_list([NAMES[name] for name in NAMES if name in filled], "and"))

    @property
    def lacks_uncertainty(self) -> bool:
        return any(NO_UNCERTAINTY in verdict.consequences for verdict in self.verdicts)

    @property
    def tally(self) -> list[tuple[str, int]]:
        by_state = sorted(self.verdicts, key=lambda each: RowState.values.index(each.state))
        return list(Counter(verdict.label for verdict in by_state).items())

    @cached_property
    def groups(self) -> list[Group]:
        shared: dict[tuple[str, str], dict[DraftRow, str]] = defaultdict(dict)
        for verdict in self.verdicts:
            for cause, text in _by_cause(verdict):
                shared[cause].setdefault(verdict.row, text)
        many = (texts for texts in shared.values() if len(texts) >= _FEWEST_IN_GROUP)
        return [Group(number, texts) for number, texts in enumerate(many, start=1)]

    def lines(self, samples: Choices) -> list[Line]:
        columns: dict[str, tuple[str, Choices]] = {
            "sample": ("Sample", samples),
            **({"specimen": ("Specimen", ())} if self.has_specimens else {}),
            "quantity": ("Quantity", Quantity.choices),
            "incidence_deg": ("Incidence angle, °", ()),
            "acceptance_mrad": ("Acceptance angle, mrad", ()),
            "polarisation": ("Polarisation", Polarisation.choices),
            "replicate": ("Replicate", ()),
            "use": ("Action", Use.choices),
        }
        return [self._line(verdict, columns) for verdict in self.verdicts]

    def _line(self, verdict: Verdict, columns: dict[str, tuple[str, Choices]]) -> Line:
        row = verdict.row
        groups = [group for group in self.groups if row in group.texts]
        grouped = {group.texts[row] for group in groups}
        return Line(
            verdict,
            _BADGES.get(verdict.state, ""),
            _thumbnail(row),
            [_control(verdict, name, *column) for name, column in columns.items()],
            [
                _control(verdict, name, *unit)
                for name, unit in _UNITS.items()
                if name in verdict.notes or getattr(row, name)
            ],
            _remarks(row),
            [text for _, text in _by_cause(verdict) if text not in grouped],
            [group for group in groups if len(group.texts) < len(self.verdicts)],
        )


def _by_cause(verdict: Verdict) -> Iterator[tuple[tuple[str, str], str]]:
    """Yield the row's consequences and warnings, each after a key that those of one cause share."""
    for consequence in verdict.consequences:
        yield (consequence.summary, _FIGURE.sub("", consequence.text)), consequence.text
    for concern in _further_concerns(verdict):
        is_one_cause = concern.cause not in (Cause.READING, Cause.OTHER)
        yield (concern.cause, "" if is_one_cause else _FIGURE.sub("", concern.text)), concern.text


def _further_concerns(verdict: Verdict) -> list[Concern]:
    """Return the row's warnings, without those on a gap that a consequence tells of."""
    is_told = any(each.is_of_range for each in verdict.consequences)
    told = (Cause.PARTIAL, Cause.SMALL_GAP) if is_told else ()
    return [each for each in verdict.concerns if each.cause not in told]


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
