"""The review of a batch: what would become of each row, given the others and the stored spectra."""

from collections import defaultdict
from dataclasses import dataclass, field, fields, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.template.defaultfilters import pluralize
from django.utils.text import get_text_list

from labs.models import Quantity
from spectra.batches.replicates import ReplicateSlots, SlotTaken
from spectra.batches.rows import UploadBatch
from spectra.description import Description
from spectra.models import DraftRow, Spectrum, Use
from spectra.relative import certificate_warnings
from spectra.uploads import OFF_THE_PLAN, unsaved_spectrum
from sunconic.checks import check_repeats, check_settings, uncertainty_warning
from sunconic.reduction import match_target

_UNUSED_BASELINE = (
    "No row uses it. Choose it for the scans, unless the instrument has applied it already."
)
_ESSENTIALS = {
    "sample": "the sample",
    "quantity": "the quantity",
    "incidence_deg": "the incidence angle",
}
_OF_CONES = {"acceptance_mrad": "the acceptance angle"}


class RowState(models.TextChoices):
    READY = "ready"
    STORED = "stored"
    KNOWN = "known", "Uploaded before"
    OPEN = "open", "Needs an answer"
    EXISTS = "exists", "Exists already"
    REFUSED = "refused", "Cannot be used"
    SKIPPED = "skipped"
    BASELINE = "baseline"


@dataclass
class Verdict:
    """The outcome of the review for one row."""

    row: DraftRow
    state: RowState
    notes: dict[str, str] = field(default_factory=dict)
    """What holds the row back, or what confirming it does, keyed by field name."""
    warnings: list[str] = field(default_factory=list)
    description: Description | None = None
    spectrum: Spectrum | None = None
    """The spectrum that the row is stored as, by this upload or an earlier one."""

    @property
    def sentences(self) -> list[str]:
        """The texts of the notes without duplicates, since several fields may share one."""
        return list(dict.fromkeys(self.notes.values()))

    @property
    def is_held_back(self) -> bool:
        return self.state in (RowState.OPEN, RowState.EXISTS, RowState.REFUSED)


def review(batch: UploadBatch, if_existing: str = Use.ADD) -> list[Verdict]:
    """Return a verdict for each row of the batch, without storing anything.

    `if_existing` applies to the rows that do not say whether they replace or replicate.
    """
    campaign = batch.entry.participation.campaign
    samples = {sample.code.casefold(): sample.code for sample in campaign.samples.all()}
    stored = list(batch.entry.spectra.select_related("sample", "file").defer("file__content"))
    verdicts = [_describe(row, samples) for row in batch.rows]
    slots = ReplicateSlots(stored, if_existing)
    # Numbered rows first, so that none without a number takes theirs.
    for verdict in sorted(verdicts, key=lambda each: each.row.replicate is None):
        _place(verdict, slots)
    _check(batch, verdicts, stored)
    applied = {baseline for row in batch.rows for baseline in (row.zero, row.full)}
    for verdict in verdicts:
        if verdict.state == RowState.BASELINE and verdict.row not in applied:
            verdict.warnings.append(_UNUSED_BASELINE)
    return verdicts


def _describe(row: DraftRow, samples: dict[str, str]) -> Verdict:
    if row.use == Use.SKIP:
        return Verdict(row, RowState.SKIPPED)
    if row.is_baseline:
        return Verdict(row, RowState.BASELINE, dict(row.faults))
    if "file" in row.faults:
        return Verdict(row, RowState.REFUSED, dict(row.faults))
    verdict = Verdict(row, RowState.OPEN, row.faults | row.disputes, list(row.warnings))
    stated: dict[str, Any] = {f.name: getattr(row, f.name, None) for f in fields(Description)}
    needed = _ESSENTIALS | (_OF_CONES if row.quantity not in ("", Quantity.HEMISPHERICAL) else {})
    unstated = [name for name in needed if stated[name] in (None, "")]
    request = f"Give {get_text_list([needed[name] for name in unstated], 'and')}."
    lacking = dict.fromkeys(unstated, request)
    stated["sample"] = samples.get(row.sample.strip().casefold())
    if row.sample and stated["sample"] is None:
        lacking["sample"] = f"There is no sample “{row.sample}”: {', '.join(samples.values())}."
    try:
        description = None if lacking else Description(**stated)
    except ValidationError as error:
        lacking = {name: texts[0] for name, texts in error.message_dict.items()}
    verdict.notes = lacking | verdict.notes
    if not verdict.notes:
        verdict.state, verdict.description = RowState.READY, description
    return verdict


def _place(verdict: Verdict, slots: ReplicateSlots) -> None:
    row, description = verdict.row, verdict.description
    if verdict.state not in (RowState.READY, RowState.OPEN):
        return
    if twin := slots.twin_of(row, description):
        verdict.state, verdict.notes, verdict.warnings = RowState.KNOWN, {"use": _known(twin)}, []
        verdict.spectrum = twin if isinstance(twin, Spectrum) else None
    elif description:
        try:
            number, replaced = slots.take(row, description)
        except SlotTaken as taken:
            verdict.state, verdict.notes = RowState.EXISTS, {"use": str(taken)}
            return
        replaces = replaced.id if replaced else None
        verdict.description = replace(description, replicate=number, replaces=replaces)
        if replaced:
            verdict.notes["use"] = f"It replaces {replaced.file.name}."
        elif number != (row.replicate or 1):
            verdict.notes["use"] = f"It becomes replicate {number}."


def _known(twin: Spectrum | DraftRow) -> str:
    if isinstance(twin, DraftRow):
        return f"It is a copy of {twin}, and is left out."
    if twin.is_current:
        return f"It is stored as {twin.sample}: {twin}, and is left out."
    fate = "withdrawn" if twin.withdrawn_at else "replaced"
    return f"It was uploaded and then {fate}, and is left out. “Replace” brings it back."


def _check(batch: UploadBatch, verdicts: list[Verdict], stored: list[Spectrum]) -> None:
    """Add the warnings that the ready rows would get once stored beside the entry's spectra."""
    campaign, weighting = batch.entry.participation.campaign, batch.weighting
    plan = [condition.target for condition in campaign.conditions.all()]
    ready = [(v, v.description) for v in verdicts if v.state == RowState.READY and v.description]
    replaced = {description.replaces for _, description in ready}
    named = [
        (s, s.sample.code, s.file.name) for s in stored if s.is_current and s.id not in replaced
    ]
    questioned = defaultdict(list)
    for verdict, description in ready:
        row = verdict.row
        spectrum = unsaved_spectrum(
            batch.entry, description, row.wavelength_nm, row.value, row.digest
        )
        spectrum.id = row.id
        named.append((spectrum, description.sample, str(row)))
        if warning := uncertainty_warning(spectrum.standard_uncertainty or 0):
            questioned[warning].append(verdict)
    # One figure usually serves a whole batch, so only the first row that has it is told.
    for warning, (first, *others) in questioned.items():
        more = f" The same holds for {len(others)} more row{pluralize(others)}." if others else ""
        first.warnings.append(warning + more)
    by_sample = defaultdict(list)
    for spectrum, sample, _ in named:
        by_sample[sample].append(spectrum.measurement)
    side_by_side = {
        key: warnings
        for sample in {description.sample for _, description in ready}
        for key, warnings in check_settings(by_sample[sample], weighting).items()
    }
    repeats = check_repeats({str(s.id): (s.digest, n) for s, _, n in named if not s.is_discrete})
    for verdict, description in ready:
        key, angles = str(verdict.row.id), (description.incidence_deg, description.acceptance_mrad)
        verdict.warnings += [
            *certificate_warnings(
                verdict.row.reference, description.incidence_deg, description.polarisation
            ),
            *side_by_side.get(key, ()),
            *([repeats[key]] if key in repeats else []),
        ]
        if match_target(description.quantity, *angles, plan, campaign.tolerance) is None:
            verdict.warnings.append(OFF_THE_PLAN)
