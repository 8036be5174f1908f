"""A batch's rows: one for each series in its files, read again when a change affects its curve."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.text import capfirst

from labs.models import Entry, Quantity
from spectra.files import File, printable
from spectra.models import DraftFile, DraftRow, InputRole, Use
from spectra.readings import Reading, read_reflectance
from spectra.relative import made_absolute
from sunconic.checks import check_curve, data_digest
from sunconic.errors import ReadError
from sunconic.optics import Weighting, is_discrete, solar_weighted
from sunconic.readers import Series, is_archive, unpack
from sunconic.readers.guessing import Proposal, propose

MOST_ROWS = 500
MOST_BYTES = 100_000_000
MOST_POINTS = 3_000_000

_UNITS = ("value_unit", "axis_unit")
_CHANGES_THE_CURVE = {*_UNITS, "reference", "zero", "full"}


@dataclass
class UploadBatch:
    entry: Entry
    files: list[DraftFile] = field(default_factory=list)
    rows: list[DraftRow] = field(default_factory=list)

    @property
    def weighting(self) -> Weighting:
        return self.entry.participation.campaign.weighting

    @property
    def unread(self) -> list[DraftFile]:
        return [file for file in self.files if file.error]


def require_room(rows: int, size_bytes: int, points: int = 0) -> None:
    """Raise `ValidationError` if a batch of this size would exceed the limits."""
    if rows > MOST_ROWS or size_bytes > MOST_BYTES or points > MOST_POINTS:
        text = (
            f"One batch holds up to {MOST_ROWS} series, {MOST_BYTES // 10**6} MB and "
            f"{MOST_POINTS:,} points. Send the files in parts."
        )
        raise ValidationError({"files": text})


def read_batch(entry: Entry, files: Iterable[File]) -> UploadBatch:
    """Return an unsaved batch with a row for each series in the files.

    A file's name may be a path, and an archive is replaced by its members.
    """
    batch, campaign = UploadBatch(entry), entry.participation.campaign
    weighting = campaign.weighting
    samples = list(campaign.samples.values_list("code", flat=True))
    plan = [condition.target for condition in campaign.conditions.all()]
    size_bytes = points = 0
    for source in (source for file in files for source in _sources(entry, file)):
        batch.files.append(source)
        found = _series_of(source)
        size_bytes += source.size_bytes
        points += sum(series.value.size for series in found)
        require_room(len(batch.rows) + len(batch.unread) + len(found), size_bytes, points)
        for number, series in enumerate(found, start=1):
            row = _row(source, number, series, propose(source.path, series, samples, plan))
            _read_again(row, weighting)
            batch.rows.append(row)
    return batch


def change_rows(
    batch: UploadBatch, rows: list[DraftRow], changes: Mapping[str, Any]
) -> list[DraftRow]:
    """Apply the user's changes to the rows, unsaved, and return the rows that were read again."""
    for row in rows:
        for name, value in changes.items():
            if not (row.is_baseline and name in InputRole.values):
                _set(row, name, value)
        if row.quantity == Quantity.HEMISPHERICAL:
            _set(row, "acceptance_mrad", None)
    if _CHANGES_THE_CURVE.isdisjoint(changes):
        return []
    changed, weighting = set(rows), batch.weighting
    affected = [row for row in batch.rows if changed & {row, row.zero, row.full}]
    for row in affected:
        _read_again(row, weighting)
    return affected


def reading_of(row: DraftRow, weighting: Weighting) -> Reading:
    """Read the row's series, made absolute with its baselines and reference mirror if any."""

    def read(each: DraftRow) -> Reading:
        # A baseline for which no units are given takes the scan's.
        units = {name: getattr(each, name) or getattr(row, name) for name in _UNITS}
        return read_reflectance(each.source.file, weighting, series=each.series, **units)

    given = {InputRole.ZERO.value: row.zero, InputRole.FULL.value: row.full}
    baselines = {role: read(baseline) for role, baseline in given.items() if baseline}
    return made_absolute(read(row), weighting, row.reference, baselines)


def _set(row: DraftRow, name: str, value: Any) -> None:
    setattr(row, name, value)
    row.guessed.pop(name, None)
    row.disputes.pop(name, None)


def _sources(entry: Entry, file: File) -> Iterator[DraftFile]:
    def source(path: str, content: bytes, error: str = "") -> DraftFile:
        path = printable(path).replace("\\", "/").strip("/")[-500:] or "upload"
        draft = DraftFile(entry=entry, path=path, content=content, size_bytes=len(content))
        draft.error, draft.sha256 = printable(error), draft.file.sha256
        return draft

    if not is_archive(file.content):
        yield source(file.name, file.content)
        return
    try:
        for path, content in unpack(file.content, file.name):
            nested = "it is an archive inside an archive. Unpack it first."
            yield source(path, content, nested if is_archive(content) else "")
    except ReadError as error:
        yield source(file.name, b"", error.cause)


def _series_of(source: DraftFile) -> tuple[Series, ...]:
    try:
        if not source.error:
            return source.file.parse({}).series
    except ReadError as error:
        source.error = printable(f"line {error.line}: {error.cause}" if error.line else error.cause)
    source.content, source.size_bytes = b"", 0
    return ()


def _row(source: DraftFile, number: int, series: Series, proposal: Proposal) -> DraftRow:
    def by_field(given: dict[str, Any]) -> dict[str, Any]:
        return {"use" if name == "baseline" else name: value for name, value in given.items()}

    return DraftRow(
        source=source,
        number=number,
        series=series.name,
        guessed=by_field(proposal.sources),
        disputes=by_field(proposal.disputes),
        digest=data_digest(series.wavelength_nm, series.value),
        wavelength_nm=series.wavelength_nm,
        value=series.value,
        **{"use": Use.ADD, **by_field(proposal.values)},
    )


def _read_again(row: DraftRow, weighting: Weighting) -> None:
    row.faults, row.warnings, row.solar_weighted = {}, [], None
    try:
        reading = reading_of(row, weighting)
    except ValidationError as error:
        row.faults = {
            name: printable(_without_name(texts[0], row.source))
            for name, texts in error.message_dict.items()
        }
        return
    curve = reading.series.wavelength_nm, reading.series.value
    row.digest, (row.wavelength_nm, row.value) = reading.digest, curve
    row.warnings = [*map(printable, reading.warnings), *check_curve(*curve, weighting.range_nm)]
    if not is_discrete(row.wavelength_nm):
        weighted = solar_weighted(*curve, weighting)
        row.solar_weighted = weighted.value
        row.warnings += weighted.warnings


def _without_name(refusal: str, source: DraftFile) -> str:
    """Return the message without its leading file name, which the row shows already."""
    cause = refusal.removeprefix(f"{source.name}: ")
    return refusal if cause == refusal else str(capfirst(cause))
