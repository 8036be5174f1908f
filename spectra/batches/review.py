"""The review of a batch: what would become of each row, given the others and the stored spectra."""

from collections import defaultdict
from dataclasses import dataclass, field, fields, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import get_text_list

from labs.models import Quantity, Specimen
from spectra.batches.consequences import Consequence, Prospects
from spectra.batches.replicates import ReplicateSlots, SlotTaken
from spectra.batches.rows import UploadBatch, planned_for
from spectra.description import Description
from spectra.models import ChainInput, DraftRow, InputRole, Spectrum, Use
from spectra.uploads import unsaved_spectrum
from sunconic.checks import Cause, Concern, check_repeats, setting_concerns, uncertainty_warning
from sunconic.optics import is_discrete
from sunconic.optics.weighting import solar_weights

_UNUSED_BASELINE = (
    "No row uses it. Choose it for the scans, unless the instrument has applied it already."
)
_ABOVE_100 = Consequence(
    "Above 100 %",
    "No mirror reflects more than 100 %. If the scan is relative, register its reference mirror "
    "and choose it for this row. Otherwise check the values and their unit.",
)
_OTHER_MIRROR = "It was not stored with this reference mirror. Choose “Replace” to apply it."
_TRANSMITTANCE = (
    "It is labelled as transmittance, and the file holds reflectance beside it, so it is left out."
)
_MOST_WEIGHT_ABOVE_100 = 0.1  # less may be noise or a spike, which get a warning
NAMES = {
    "sample": "the sample",
    "quantity": "the quantity",
    "incidence_deg": "the incidence angle",
    "acceptance_mrad": "the acceptance angle",
}
"""The fields that a row needs, as sentences name them."""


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
    concerns: list[Concern] = field(default_factory=list)
    consequences: list[Consequence] = field(default_factory=list)
    """Why a row that can be stored will not count, or only in part, the gravest first."""
    description: Description | None = None
    spectrum: Spectrum | None = None
    """The spectrum that the row is stored as, by this upload or an earlier one."""

    @property
    def warnings(self) -> list[str]:
        return [*(each.text for each in self.concerns), *(each.text for each in self.consequences)]

    @property
    def label(self) -> str:
        """The row's state in a few words. A row with a consequence is never just "Ready"."""
        return self.consequences[0].summary if self.consequences else str(self.state.label)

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
    spectra = batch.entry.spectra.select_related("sample", "specimen", "file")
    stored = list(spectra.defer("file__content"))
    verdicts = [_describe(batch, row) for row in batch.rows]
    inputs = ChainInput.objects.filter(spectrum__entry=batch.entry, role=InputRole.REFERENCE)
    slots = ReplicateSlots(stored, dict(inputs.values_list("spectrum", "mirror")), if_existing)
    # Numbered rows first, so that none without a number takes theirs.
    for verdict in sorted(verdicts, key=lambda each: each.row.replicate is None):
        _place(verdict, slots)
    _check(batch, verdicts, stored)
    applied = {baseline for row in batch.rows for baseline in (row.zero, row.full)}
    for verdict in verdicts:
        if verdict.state == RowState.BASELINE and verdict.row not in applied:
            verdict.concerns.append(Concern(Cause.OTHER, _UNUSED_BASELINE))
    return verdicts


def _describe(batch: UploadBatch, row: DraftRow) -> Verdict:
    if row.use == Use.SKIP:
        is_proposed = "use" in row.guessed
        return Verdict(row, RowState.SKIPPED, {"use": _TRANSMITTANCE} if is_proposed else {})
    if row.is_baseline:
        return Verdict(row, RowState.BASELINE, dict(row.faults))
    if "file" in row.faults:
        return Verdict(row, RowState.REFUSED, dict(row.faults))
    verdict = Verdict(row, RowState.OPEN, row.faults | row.disputes, row.concerns)
    stated: dict[str, Any] = {f.name: getattr(row, f.name, None) for f in fields(Description)}
    is_cone = row.quantity not in ("", Quantity.HEMISPHERICAL)
    needed = [name for name in NAMES if is_cone or name != "acceptance_mrad"]
    unstated = [name for name in needed if stated[name] in (None, "")]
    request = f"Give {get_text_list([NAMES[name] for name in unstated], 'and')}."
    withheld = planned_for(batch, row).withheld if unstated else {}
    lacking = dict.fromkeys(unstated, " ".join([*dict.fromkeys(withheld.values()), request]))
    samples = {code.casefold(): code for code in batch.samples}
    stated["sample"] = sample = samples.get(row.sample.strip().casefold(), "")
    if row.sample and not sample:
        lacking["sample"] = f"There is no sample “{row.sample}”: {', '.join(samples.values())}."
    elif sample and row.specimen and not _specimen(batch, sample, row.specimen):
        lacking["specimen"] = f"Sample {sample} has no specimen “{row.specimen}”."
    try:
        description = None if lacking else Description(**stated)
    except ValidationError as error:
        lacking = {name: texts[0] for name, texts in error.message_dict.items()}
    verdict.notes = lacking | verdict.notes
    if not (row.faults or batch.takes_above_100) and _is_above_100(batch, row):
        verdict.notes["reference"] = _ABOVE_100.text
        verdict.concerns = [each for each in row.concerns if each.cause != Cause.OUTSIDE_LIMITS]
    if not verdict.notes:
        verdict.state, verdict.description = RowState.READY, description
    return verdict


def _specimen(batch: UploadBatch, sample: str, label: str) -> Specimen | None:
    specimens = batch.samples[sample].specimens.all()
    return next((s for s in specimens if s.label.casefold() == label.strip().casefold()), None)


def _is_above_100(batch: UploadBatch, row: DraftRow) -> bool:
    """Return whether a value that would count, or much of the spectrum, lies above 100 %."""
    if not (above := row.value > 1).any():
        return False
    narrow = {each.light(batch.weighting) for each in batch.fit.plan if not each.is_solar_weighted}
    covered = (light for light in narrow if light.is_covered_by(row.wavelength_nm))
    if any(light.read(row.wavelength_nm, row.value).value > 1 for light in covered):
        return True
    if row.solar_weighted is None:
        return is_discrete(row.wavelength_nm) or bool(above.mean() > _MOST_WEIGHT_ABOVE_100)
    weight_above = solar_weights(row.wavelength_nm, batch.weighting)[above].sum()
    return row.solar_weighted > 1 or bool(weight_above > _MOST_WEIGHT_ABOVE_100)


def _place(verdict: Verdict, slots: ReplicateSlots) -> None:
    row, description = verdict.row, verdict.description
    if verdict.state not in (RowState.READY, RowState.OPEN):
        return
    if twin := slots.twin_of(row, description):
        verdict.state, verdict.notes, verdict.concerns = RowState.KNOWN, {"use": _known(twin)}, []
        verdict.spectrum = twin if isinstance(twin, Spectrum) else None
        if slots.brings_another_mirror(row, twin):
            verdict.notes["use"] += f" {_OTHER_MIRROR}"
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
    """Add what the ready rows would get once stored beside the entry's other spectra."""
    ready = [(v, v.description) for v in verdicts if v.state == RowState.READY and v.description]
    replaced = {description.replaces for _, description in ready}
    kept = [(s, s.file.name) for s in stored if s.is_current and s.id not in replaced]
    new = [(_as_spectrum(batch, v.row, description), str(v.row)) for v, description in ready]
    by_sample = defaultdict(list)
    for spectrum, _ in (*kept, *new):
        by_sample[spectrum.sample.code].append(spectrum.measurement)
    side_by_side = {
        key: concerns
        for sample in {description.sample for _, description in ready}
        for key, concerns in setting_concerns(by_sample[sample], batch.weighting).items()
    }
    repeats = check_repeats(
        {str(s.id): (s.digest, name) for s, name in (*kept, *new) if not s.is_discrete}
    )
    prospects = Prospects(batch, by_sample)
    for (verdict, _), (spectrum, _) in zip(ready, new, strict=True):
        key = str(spectrum.id)
        if _is_above_100(batch, verdict.row):
            verdict.consequences.append(_ABOVE_100)
        for doubt in [each for each in verdict.concerns if each.cause == Cause.CERTIFICATE]:
            verdict.concerns.remove(doubt)
            verdict.consequences.append(Consequence("Check the reference mirror", doubt.text))
        for concern in side_by_side.get(key, ()):
            if concern.cause == Cause.UNPAIRED:
                verdict.consequences.append(Consequence("Needs both s and p", concern.text))
            else:
                verdict.concerns.append(concern)
        verdict.consequences += prospects.of(spectrum.sample.code, spectrum.measurement)
        if warning := uncertainty_warning(spectrum.stated_uncertainty or 0):
            verdict.concerns.append(Concern(Cause.UNCERTAINTY, warning))
        if key in repeats:
            verdict.concerns.append(Concern(Cause.SAME_NUMBERS, repeats[key]))


def _as_spectrum(batch: UploadBatch, row: DraftRow, description: Description) -> Spectrum:
    return unsaved_spectrum(
        batch.entry,
        description,
        row.wavelength_nm,
        row.value,
        row.digest,
        id=row.id,
        sample=batch.samples[description.sample],
        specimen=_specimen(batch, description.sample, description.specimen),
    )
