"""A batch's rows: one for each series in its files, read again when a change affects its curve."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.text import capfirst

from labs.models import Campaign, Entry, Quantity, Sample, User
from spectra.batches.sources import series_of, sources_in
from spectra.certificates import Light
from spectra.files import File, printable
from spectra.models import DraftFile, DraftRow, InputRole, Polarisation, Use
from spectra.plan_fit import PlanFit
from spectra.readings import Reading, read_reflectance
from spectra.relative import made_absolute
from sunconic.checks import Cause, curve_concerns, data_digest, weighing_concerns
from sunconic.errors import InputError
from sunconic.optics import Weighting, solar_weighted
from sunconic.readers import Series
from sunconic.readers.guessing import Planned, Proposal, from_the_plan, propose
from sunconic.readers.manifests import read_manifest
from sunconic.readers.names import Expected
from sunconic.reduction import Target

MOST_ROWS = 500
MOST_BYTES = 100_000_000
MOST_POINTS = 3_000_000

PLANNED_FIELDS = ("sample", "quantity", "incidence_deg", "acceptance_mrad")
"""The fields that the plan may leave no choice about."""
PROPOSED_FIELDS = (*PLANNED_FIELDS, "specimen", "polarisation", "replicate")

_UNSTATED = (None, "", Polarisation.UNPOLARISED)
_UNITS = ("value_unit", "axis_unit")
_CHANGES_THE_CURVE = {*_UNITS, "reference", "zero", "full"}


@dataclass
class UploadBatch:
    entry: Entry
    by: User
    files: list[DraftFile] = field(default_factory=list)
    rows: list[DraftRow] = field(default_factory=list)
    takes_above_100: bool = False
    """Whether values above 100 % are stored with a warning, as the API does, or held back."""

    @property
    def campaign(self) -> Campaign:
        return self.entry.participation.campaign

    @cached_property
    def by_coordinator(self) -> bool:
        return not self.entry.participation.lab.members.contains(self.by)

    @cached_property
    def weighting(self) -> Weighting:
        return self.campaign.weighting

    @cached_property
    def samples(self) -> dict[str, Sample]:
        samples = self.campaign.samples.select_related("material").prefetch_related("specimens")
        return {sample.code: sample for sample in samples}

    @cached_property
    def expected(self) -> Expected:
        return Expected(
            list(self.samples),
            [condition.target for condition in self.campaign.conditions.all()],
            {code: [s.label for s in each.specimens.all()] for code, each in self.samples.items()},
            self.entry.tests_homogeneity,
        )

    @cached_property
    def fit(self) -> PlanFit:
        return PlanFit(self.expected.plan, self.campaign.tolerance, self.weighting)

    @property
    def manifests(self) -> list[DraftFile]:
        return [file for file in self.files if file.is_manifest]

    @property
    def warnings(self) -> list[str]:
        """What was left out of the lists of files, such as a column that is not understood."""
        return [
            f"{file.path}: {warning}"
            for file in self.manifests
            if (manifest := read_manifest(file.file.content, file.name, self.expected))
            for warning in manifest.warnings
        ]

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


def read_batch(entry: Entry, by: User, files: Iterable[File]) -> UploadBatch:
    """Return an unsaved batch with a row for each series in the files.

    A file's name may be a path, and an archive is replaced by its members.
    """
    batch = UploadBatch(entry, by)
    size_bytes = points = 0
    for source in (
        each
        for file in files
        for each in sources_in(file, entry, by_coordinator=batch.by_coordinator)
    ):
        batch.files.append(source)
        found = series_of(source, batch.expected)
        size_bytes += source.size_bytes
        points += sum(series.value.size for series in found)
        rowless = len(batch.unread) + len(batch.manifests)
        require_room(len(batch.rows) + rowless + len(found), size_bytes, points)
        has_reflectance = any(series.quantity == "reflectance" for series in found)
        for number, series in enumerate(found, start=1):
            row = _row(source, number, series, propose(source.path, series, batch.expected))
            # Alone, such a label is often an instrument's word for reflectance. Here it is meant.
            if has_reflectance and series.quantity == "transmittance" and not row.is_baseline:
                row.use, row.guessed["use"] = Use.SKIP, "column title"
            _read_again(batch, row)
            batch.rows.append(row)
    _pair_rs_with_rp(batch)
    apply_manifests(batch, batch.manifests, batch.rows)
    return batch


def _pair_rs_with_rp(batch: UploadBatch) -> None:
    """Take Rs in a file's name for s-polarised if a file with Rp in its place came with it."""
    partners = {
        row.source.path.replace("Rp", "Rs") for row in batch.rows if row.polarisation == "p"
    }
    for row in batch.rows:
        if row.source.path in partners and "Rs" in row.source.path:
            _take_hints(row, "file name", {"polarisation": "s"})


def apply_manifests(
    batch: UploadBatch, manifests: Iterable[DraftFile], rows: list[DraftRow]
) -> list[DraftRow]:
    """Describe the rows by lists of files, unsaved, and return the rows that a list names.

    A list is one more source beside a file's own. What a user has set stays as it is.
    """
    named = []
    for source in manifests:
        manifest = read_manifest(source.file.content, source.name, batch.expected)
        for row in rows:
            if manifest and (hints := manifest.about(row.source.path)):
                before = _carried_for(batch, row)
                _take_hints(row, "list of files", hints)
                _follow_the_plan(batch, row)
                if before != _carried_for(batch, row):
                    _read_again(batch, row)
                named.append(row)
    return named


def change_rows(
    batch: UploadBatch, rows: list[DraftRow], changes: Mapping[str, Any]
) -> list[DraftRow]:
    """Apply the user's changes to the rows, unsaved, and return the rows that were read again.

    What the plan then leaves no choice about is filled in.
    """
    changed = set() if _CHANGES_THE_CURVE.isdisjoint(changes) else set(rows)
    turned = set()
    for row in rows:
        before = _carried_for(batch, row)
        is_other_quantity = changes.get("quantity", row.quantity) != row.quantity
        if is_other_quantity and row.guessed.get("incidence_deg") == "plan":
            _set(row, "incidence_deg", None)
        for name, value in changes.items():
            if not (row.is_baseline and name in InputRole.values):
                _set(row, name, value)
        _follow_the_plan(batch, row)
        if before != _carried_for(batch, row):
            turned.add(row)
    affected = [row for row in batch.rows if row in turned or changed & {row, row.zero, row.full}]
    for row in affected:
        _read_again(batch, row)
    return affected


def reading_of(batch: UploadBatch, row: DraftRow) -> Reading:
    """Read the row's series, made absolute with its baselines and reference mirror if any."""
    weighting, bands = batch.weighting, {each.band for each in batch.expected.plan if each.band}

    def read(each: DraftRow) -> Reading:
        # A baseline for which no units are given takes the scan's.
        units = {name: getattr(each, name) or getattr(row, name) for name in _UNITS}
        return read_reflectance(
            each.source.file, weighting, series=each.series, bands=bands, **units
        )

    given = {InputRole.ZERO.value: row.zero, InputRole.FULL.value: row.full}
    baselines = {role: read(baseline) for role, baseline in given.items() if baseline}
    return made_absolute(read(row), weighting, row.reference, baselines, *_carried_for(batch, row))


def planned_for(batch: UploadBatch, row: DraftRow) -> Planned:
    """Return what the plan fills in for the row, given what its file and the user have stated."""
    stated = (name for name in PROPOSED_FIELDS if row.guessed.get(name) != "plan")
    known = {name: value for name in stated if (value := getattr(row, name)) not in _UNSTATED}
    return from_the_plan(row.source.path, row.series, known, row.disputes, batch.expected)


def _carried_for(batch: UploadBatch, row: DraftRow) -> tuple[Light | None, list[Target]]:
    """Return the light to carry the row's certificate to, and the narrow conditions there."""
    if row.reference_id is None or row.incidence_deg is None or not 0 <= row.incidence_deg < 90:
        return None, []
    setting = row.quantity, row.incidence_deg, row.acceptance_mrad
    return (row.incidence_deg, row.polarisation), batch.fit.narrow_targets_at(setting)


def _take_hints(row: DraftRow, source: str, hints: Mapping[str, Any]) -> None:
    open_ = {name for name in hints if name in row.guessed or getattr(row, name) in _UNSTATED}
    values = {name: getattr(row, name) for name in open_ if name in row.guessed}
    proposal = Proposal(values, row.guessed, row.disputes)
    proposal.add(source, {name: hints[name] for name in open_})
    for name in open_:
        setattr(row, name, values.get(name, getattr(DraftRow(), name)))


def _follow_the_plan(batch: UploadBatch, row: DraftRow) -> None:
    if not row.is_baseline:
        planned = planned_for(batch, row)
        for name in planned.withheld:
            _set(row, name, None)
        for name, value in planned.values.items():
            setattr(row, name, value)
            row.guessed[name] = "plan"
    if row.quantity == Quantity.HEMISPHERICAL:
        _set(row, "acceptance_mrad", None)


def _set(row: DraftRow, name: str, value: Any) -> None:
    setattr(row, name, value)
    row.guessed.pop(name, None)
    row.disputes.pop(name, None)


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


def _read_again(batch: UploadBatch, row: DraftRow) -> None:
    row.faults, row.warnings, row.solar_weighted = {}, [], None
    try:
        reading = reading_of(batch, row)
    except ValidationError as error:
        row.faults = {
            name: printable(_without_name(texts[0], row.source))
            for name, texts in error.message_dict.items()
        }
        return
    curve = reading.series.wavelength_nm, reading.series.value
    row.digest, (row.wavelength_nm, row.value) = reading.digest, curve
    concerns = (
        *curve_concerns(*curve, batch.weighting, batch.expected.plan),
        *weighing_concerns(*curve, batch.weighting, batch.expected.plan),
    )
    doubts = reading.certificate.doubts if reading.certificate else ()
    causes = dict.fromkeys(doubts, Cause.CERTIFICATE)
    row.warnings = [
        *((causes.get(text, Cause.READING), printable(text)) for text in reading.warnings),
        *((concern.cause, concern.text) for concern in concerns),
    ]
    with suppress(InputError):  # a few wavelengths, or the ultraviolet alone
        row.solar_weighted = solar_weighted(*curve, batch.weighting).value


def _without_name(refusal: str, source: DraftFile) -> str:
    """Return the message without its leading file name, which the row shows already."""
    cause = refusal.removeprefix(f"{source.name}: ")
    return refusal if cause == refusal else str(capfirst(cause))
