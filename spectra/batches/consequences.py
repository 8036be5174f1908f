"""Why a spectrum that can be stored will not count, or will count only in part."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.text import get_text_list

from labs.models import Band, Entry, MaterialKind, Quantity
from spectra.batches.rows import UploadBatch
from spectra.uploads import OFF_THE_PLAN
from sunconic.interlab.completion import can_complete, consequence
from sunconic.optics import is_discrete, solar_weighted
from sunconic.optics.light import Sunlight
from sunconic.optics.sampling import ascending, covers
from sunconic.reduction import Measurement, Target, match_target
from sunconic.reduction.matching import same_light

WILL_NOT_COUNT = "Will not count"
COUNTS_IN_PART = "Counts in part"
_MODEL_ONLY = "Counts by the model"


@dataclass(frozen=True)
class Consequence:
    summary: str
    """A few words, shown in place of "Ready"."""
    text: str


_NEEDS_A_MODEL = Consequence(
    "Needs a model",
    "A few wavelengths cannot be solar-weighted, so they count only once the entry has a scatter "
    "model and a hemispherical spectrum.",
)
_NEEDS_A_SPECTRUM = Consequence(
    WILL_NOT_COUNT, "A few wavelengths cannot be solar-weighted. Measure a whole spectrum."
)
_NEEDS_HEMISPHERICAL = Consequence(
    "Needs a hemispherical spectrum",
    "It can count only through the scatter model, which needs a hemispherical spectrum of the "
    "sample.",
)
_SERVES_THE_MODEL = Consequence(
    _MODEL_ONLY, f"{OFF_THE_PLAN} It serves only the entry's scatter model."
)
_MODELLED_INSTEAD = Consequence(
    _MODEL_ONLY,
    "Its range is partial, so the value that counts comes from the scatter model fitted to it.",
)
_PASSED_OVER = Consequence(
    WILL_NOT_COUNT, "Its range is partial, so it is left out beside a whole replicate."
)
_NO_UNCERTAINTY = Consequence(
    "No uncertainty",
    "No uncertainty is stated, so it gets no En score. Give one with its coverage factor.",
)
_NO_SPECIMEN = Consequence(
    "No specimen", "No specimen is named, so it takes no part in the test of homogeneity."
)
_BESIDE_UNLABELLED = Consequence(
    "Averaged with another",
    "The same measurement is there both with and without a specimen's label, and both count. If "
    "one corrects the other, withdraw the earlier one.",
)


class Prospects:
    """What the reduction and the evaluation will make of an entry's measurements."""

    def __init__(self, batch: UploadBatch, by_sample: dict[str, list[Measurement]]) -> None:
        """`by_sample` holds the stored measurements and those to be stored, by sample code."""
        self._batch, self._by_sample = batch, by_sample
        users = [batch.entry, *batch.entry.borrowers.all()]
        self._scored = next((entry for entry in users if entry.counts), batch.entry)
        self._lights = {target: target.light(batch.weighting) for target in batch.expected.plan}
        self._sunlight = Sunlight(batch.weighting)
        self._covered: dict[tuple[object, bytes], bool] = {}
        self._alike: dict[tuple[object, ...], list[Measurement]] = defaultdict(list)
        for sample, measurements in by_sample.items():
            for each in measurements:
                self._alike[sample, *_setting(each)].append(each)

    def of(self, sample: str, measurement: Measurement) -> list[Consequence]:
        """Return what keeps one of the measurements from counting in full, the gravest first."""
        found = [*self._in_the_plan(sample, measurement), *_of_entry(self._scored)]
        is_pilot = self._batch.entry.tests_homogeneity
        if is_pilot and not measurement.specimen:
            found.append(_NO_SPECIMEN)
        elif len({bool(each.specimen) for each in self._alike[sample, *_setting(measurement)]}) > 1:
            found.append(_BESIDE_UNLABELLED)
        if measurement.standard_uncertainty is None and (self._scored.counts or not is_pilot):
            found.append(_NO_UNCERTAINTY)
        return found

    def _in_the_plan(self, sample: str, measurement: Measurement) -> Iterator[Consequence]:
        targets = self._targets_of(measurement)
        if not targets:
            off_plan = Consequence("Off the plan", OFF_THE_PLAN)
            yield _SERVES_THE_MODEL if self._has_model(sample) else off_plan
            return
        missed = [target for target in targets if not self._covers(measurement, target)]
        served = [target for target in targets if target not in missed]
        narrow = [target for target in missed if not target.is_solar_weighted]
        if not is_discrete(measurement.wavelength_nm):
            if len(narrow) < len(missed):
                yield self._of_partial(sample, measurement, served)
            if narrow:
                yield _not_covered(narrow, counts_elsewhere=len(narrow) < len(targets))
        elif served:
            return
        elif len(narrow) == len(targets):
            yield _not_covered(narrow, counts_elsewhere=False)
        elif measurement.quantity == Quantity.HEMISPHERICAL or not self._is_mirror(sample):
            yield _NEEDS_A_SPECTRUM
        elif not self._has_model(sample):
            yield _NEEDS_A_MODEL
        elif not self._hemispherical(sample):
            yield _NEEDS_HEMISPHERICAL

    def _of_partial(
        self, sample: str, measurement: Measurement, served: Sequence[Target]
    ) -> Consequence:
        """Return what becomes of a spectrum at a solar-weighted condition that it does not fill."""
        wavelength_nm, value = ascending(measurement.wavelength_nm, measurement.value)
        weighting = self._batch.weighting
        if not weighting.power(covers(wavelength_nm, weighting.grid[0])).any():
            found = Consequence(WILL_NOT_COUNT, "It gives no solar-weighted value.")
        elif any(
            each.specimen == measurement.specimen
            and each.polarisation == measurement.polarisation
            and self._covers(each)
            for each in self._alike[sample, *_setting(measurement)]
        ):
            found = _PASSED_OVER
        elif self._has_model(sample) and any(map(self._covers, self._hemispherical(sample))):
            found = _MODELLED_INSTEAD
        else:
            weighted = solar_weighted(wavelength_nm, value, weighting)
            summary = "Counts once completed" if can_complete(weighted) else WILL_NOT_COUNT
            found = Consequence(summary, consequence(weighted))
        if served and found.summary == WILL_NOT_COUNT:
            return Consequence(COUNTS_IN_PART, f"{found.text} It does count for {_named(served)}.")
        return found

    def _targets_of(self, measurement: Measurement) -> list[Target]:
        plan, tolerance = self._batch.expected.plan, self._batch.campaign.tolerance
        at = measurement.quantity, measurement.incidence_deg, measurement.acceptance_mrad
        lights = {(target.wavelength_nm, target.band): target for target in plan}
        nearest = (match_target(*at, same_light(one, plan), tolerance) for one in lights.values())
        return [target for target in nearest if target]

    def _covers(self, measurement: Measurement, target: Target | None = None) -> bool:
        """Return whether it covers the target's light, by default the sun's."""
        light = self._lights[target] if target else self._sunlight
        wavelength_nm, _ = ascending(measurement.wavelength_nm, measurement.value)
        if (key := (target, wavelength_nm.tobytes())) not in self._covered:  # most share a grid
            self._covered[key] = light.is_covered_by(wavelength_nm)
        return self._covered[key]

    def _hemispherical(self, sample: str) -> list[Measurement]:
        return [
            each
            for each in self._by_sample[sample]
            if each.quantity == Quantity.HEMISPHERICAL and not is_discrete(each.wavelength_nm)
        ]

    def _is_mirror(self, sample: str) -> bool:
        return self._batch.samples[sample].material.kind != MaterialKind.COLLECTOR_COVER

    def _has_model(self, sample: str) -> bool:
        return bool(self._scored.model) and self._is_mirror(sample)


def _of_entry(entry: Entry) -> Iterator[Consequence]:
    if entry.counts:
        return
    if entry.tests_homogeneity:
        text = "This entry tests the samples' homogeneity, and is not scored."
        yield Consequence("For homogeneity only", text)
    else:
        text = "This is not the lab's entry that counts, so it stays out of the assigned values."
        yield Consequence("Entry does not count", text)


def _setting(measurement: Measurement) -> tuple[object, ...]:
    return measurement.quantity, measurement.incidence_deg, measurement.acceptance_mrad


def _not_covered(targets: Sequence[Target], *, counts_elsewhere: bool) -> Consequence:
    text = f"The plan asks for {_named(targets)} at these angles, which it does not cover."
    return Consequence(COUNTS_IN_PART if counts_elsewhere else WILL_NOT_COUNT, text)


def _named(targets: Sequence[Target]) -> str:
    names = [Band(t.band).label if t.band else f"{t.wavelength_nm:g} nm" for t in targets]
    return str(get_text_list([*names], "and"))
