"""Why a spectrum that can be stored will not count, or will count only in part."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from labs.models import Entry, MaterialKind, Quantity
from spectra.batches.rows import UploadBatch
from spectra.plan_fit import SHARED_RANGE, extent_of, lights_of, no_value_for
from sunconic.interlab.completion import can_complete, consequence
from sunconic.optics import SolarWeighted, is_discrete, solar_weighted
from sunconic.optics.light import Light, Sunlight
from sunconic.optics.sampling import ascending, covers
from sunconic.reduction import Measurement, Target
from sunconic.reduction.settings import Setting, combine

WILL_NOT_COUNT = "Will not count"
COUNTS_IN_PART = "Counts in part"
_MODEL_ONLY = "Counts by the model"


@dataclass(frozen=True)
class Consequence:
    summary: str
    """A few words, shown in place of "Ready"."""
    text: str
    is_of_range: bool = False
    """Whether it tells of a partial range, so that the checks' warning on that adds nothing."""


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
_MODELLED_INSTEAD = Consequence(
    _MODEL_ONLY,
    "Its range is partial, so the value that counts comes from the scatter model fitted to it.",
)
_PASSED_OVER = Consequence(
    WILL_NOT_COUNT, "Its range is partial, so it is left out beside a wider replicate."
)

NO_UNCERTAINTY = Consequence(
    "No uncertainty",
    "No uncertainty is stated, here or for the entry's instrument, so there is no En score.",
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
        self._lights = {target: target.light(batch.weighting) for target in batch.fit.plan}
        self._sunlight = Sunlight(batch.weighting)
        self._covered: dict[tuple[object, bytes], bool] = {}
        self._combined: dict[tuple[object, ...], list[Setting]] = {}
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
            found.append(NO_UNCERTAINTY)
        return found

    def _in_the_plan(self, sample: str, measurement: Measurement) -> Iterator[Consequence]:
        fit, setting = self._batch.fit, _setting(measurement)
        if not (targets := fit.targets_at(setting)):
            why = fit.why_off_the_plan(setting)
            if self._has_model(sample):
                yield Consequence(_MODEL_ONLY, f"{why} It serves only the entry's scatter model.")
            else:
                yield Consequence("Off the plan", why)
        elif not is_discrete(measurement.wavelength_nm):
            yield from self._of_range(sample, measurement, targets)
        elif any(self._covers(measurement, self._lights[target]) for target in targets):
            return
        elif not targets[0].is_solar_weighted:
            yield Consequence(WILL_NOT_COUNT, no_value_for(targets))
        elif measurement.quantity == Quantity.HEMISPHERICAL or not self._is_mirror(sample):
            yield _NEEDS_A_SPECTRUM
        elif not self._has_model(sample):
            yield _NEEDS_A_MODEL
        elif not self._hemispherical(sample):
            yield _NEEDS_HEMISPHERICAL

    def _of_range(
        self, sample: str, measurement: Measurement, targets: Sequence[Target]
    ) -> Iterator[Consequence]:
        """Yield one consequence for all that a spectrum's range, or its partners', leaves out."""
        means = {t: self._mean_with(sample, measurement, self._lights[t]) for t in targets}
        short = [t for t in targets if not self._covers(measurement, self._lights[t])]
        cut = [t for t, mean in means.items() if mean and not mean.complete]
        if not (missed := [t for t in targets if t in short or t in cut]):
            return
        served = [t for t in targets if t not in missed]
        narrow = [t for t in missed if not t.is_solar_weighted]
        texts = [extent_of(ascending(measurement.wavelength_nm, measurement.value)[0])]
        if any(self._has_partners(sample, measurement, means[t]) for t in cut):
            texts.append(SHARED_RANGE)
        summary = WILL_NOT_COUNT
        if missed[0].is_solar_weighted:
            in_sunlight = self._of_partial(sample, measurement, means[missed[0]])
            summary = in_sunlight.summary
            texts.append(in_sunlight.text)
        if narrow:
            texts.append(no_value_for(narrow))
        if served and summary == WILL_NOT_COUNT:
            if not served[0].is_solar_weighted:
                texts.append(f"It does count for {lights_of(served)}.")
            summary = COUNTS_IN_PART
        elif narrow and summary != WILL_NOT_COUNT:
            summary = COUNTS_IN_PART
        yield Consequence(summary, " ".join(texts), is_of_range=True)

    def _of_partial(
        self, sample: str, measurement: Measurement, mean: Setting | None
    ) -> Consequence:
        """Return what becomes of a spectrum at a solar-weighted condition that it does not fill."""
        wavelength_nm, value = ascending(measurement.wavelength_nm, measurement.value)
        weighting = self._batch.weighting
        if not weighting.power(covers(wavelength_nm, weighting.grid[0])).any():
            return Consequence(WILL_NOT_COUNT, "It gives no solar-weighted value.")
        if mean is None and self._means(sample, measurement, self._sunlight):
            return _PASSED_OVER
        spheres = self._hemispherical(sample)
        if self._has_model(sample) and any(self._covers(s, self._sunlight) for s in spheres):
            return _MODELLED_INSTEAD
        weighted = mean and mean.weighted
        return _of_gap(weighted or solar_weighted(wavelength_nm, value, weighting))

    def _mean_with(self, sample: str, measurement: Measurement, light: Light) -> Setting | None:
        """Return the one of `_means` that the measurement enters, if any."""
        means = self._means(sample, measurement, light)
        return next((mean for mean in means if measurement.key in mean.keys), None)

    def _means(self, sample: str, measurement: Measurement, light: Light) -> list[Setting]:
        """Return the means of the spectra at its setting, or nothing if all are whole."""
        if (key := (sample, *_setting(measurement), light)) not in self._combined:
            alike = self._alike[sample, *_setting(measurement)]
            spectra = [each for each in alike if not is_discrete(each.wavelength_nm)]
            is_whole = all(self._covers(each, light) for each in spectra)
            self._combined[key] = [] if is_whole else combine(spectra, light)[0]
        return self._combined[key]

    def _has_partners(self, sample: str, measurement: Measurement, mean: Setting | None) -> bool:
        """Return whether the mean holds another specimen or polarisation, with another range."""
        return mean is not None and any(
            each.key in mean.keys
            and (each.specimen, each.polarisation)
            != (measurement.specimen, measurement.polarisation)
            and not np.array_equal(each.wavelength_nm, measurement.wavelength_nm)
            for each in self._alike[sample, *_setting(measurement)]
        )

    def _covers(self, measurement: Measurement, light: Light) -> bool:
        wavelength_nm, _ = ascending(measurement.wavelength_nm, measurement.value)
        if (key := (light, wavelength_nm.tobytes())) not in self._covered:  # most share a grid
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


def _setting(measurement: Measurement) -> tuple[str, float, float | None]:
    return measurement.quantity, measurement.incidence_deg, measurement.acceptance_mrad


def _of_gap(weighted: SolarWeighted) -> Consequence:
    summary = "Counts once completed" if can_complete(weighted) else WILL_NOT_COUNT
    return Consequence(summary, consequence(weighted))
