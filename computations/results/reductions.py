"""The reduction of what an entry has sent of a sample to rows of results and fits."""

from dataclasses import asdict, dataclass
from typing import Any

from computations.results.carried_certificates import add_stack_uncertainty
from computations.results.derived import DERIVATIONS
from computations.results.models import Fit, Origin, Reduction, Result
from computations.results.rows import UnsavedFits, record_of, rows_of
from labs.models import Condition, Entry, MaterialKind, Sample
from sitekit.jobs.digests import METHOD_VERSION, digest
from spectra.models import ReportedValue, Spectrum
from sunconic.optics import Cover
from sunconic.reduction import FitRecord, ReducedValue, reduce_sample
from sunconic.reduction.specularity import specularity_of

MIRROR_OF_KIND = {
    MaterialKind.SILVERED_GLASS: "silvered-glass",
    MaterialKind.COATED_GLASS: "silvered-glass",
    MaterialKind.SILVERED_POLYMER: "silvered-polymer",
    MaterialKind.ALUMINIUM: "aluminium",
    MaterialKind.COLLECTOR_COVER: None,
    MaterialKind.OTHER: "silvered-glass",
}
ASSUMED_STACK = "The material is of no modelled type, so it is assumed to be silvered glass."


@dataclass(frozen=True)
class UnsavedReduction:
    reduction: Reduction
    results: list[Result]
    fits: UnsavedFits

    def save(self) -> None:
        earlier = Reduction.objects.filter(entry=self.reduction.entry, sample=self.reduction.sample)
        earlier.filter(is_current=True).update(is_current=False)
        self.reduction.save()
        Result.objects.bulk_create(self.results)
        self.fits.save()


def reduce_if_changed(
    entry: Entry, sample: Sample, spectra: list[Spectrum], reported: list[ReportedValue]
) -> UnsavedReduction | None:
    """Return a new reduction, or None if the current one was made from the same input."""
    campaign = sample.campaign
    conditions = {str(condition.id): condition for condition in campaign.conditions.all()}
    targets = [condition.target for condition in conditions.values()]
    optics = optics_of(sample)
    settings = {**optics, "tolerance": campaign.tolerance, "model": entry.model or None}
    holds_spectra = entry.spectra_from_id is None
    further = [sample.material.kind, *(derivation.inputs(sample) for derivation in DERIVATIONS)]
    sent = sorted(spectrum.id for spectrum in spectra), sorted(value.id for value in reported)
    input_digest = digest(sent, targets, settings, further)
    if entry.reductions.filter(sample=sample, is_current=True, input_digest=input_digest).exists():
        return None

    method_digest = digest(optics)
    measurements = [spectrum.measurement for spectrum in spectra]
    readings = [value.reading for value in reported]
    # One instrument is tested once, however many entries borrow its spectra.
    is_tested = holds_spectra and optics["mirror"] is not None
    specularity = specularity_of(measurements, readings) if is_tested else None
    reduced = reduce_sample(
        measurements,
        targets,
        reported=readings,
        fits=holds_spectra,  # TIS_E at each setting is the same for entries that borrow spectra
        known_fits=_known_fits(entry, sample, method_digest) if holds_spectra else (),
        **settings,
    )
    reduction = Reduction(
        entry=entry,
        sample=sample,
        input_digest=input_digest,
        method_version=METHOD_VERSION,
        missing=reduced.missing,
        cones=[asdict(cone) for cone in reduced.cones],
        specularity=specularity and asdict(specularity),
    )
    results = [_result(reduction, conditions[value.target_key], value) for value in reduced.values]
    add_stack_uncertainty(results, spectra, targets, campaign.weighting)
    results += [new for each in DERIVATIONS for new in each.derive(reduction, results)]
    fits = rows_of(reduced.fits, reduction=reduction, method_digest=method_digest)
    return UnsavedReduction(reduction, results, fits)


def optics_of(sample: Sample) -> dict[str, Any]:
    """Return all that a fit depends on besides its spectra, as the library's keyword arguments."""
    material = sample.material
    return {
        "weighting": sample.campaign.weighting,
        "mirror": MIRROR_OF_KIND[MaterialKind(material.kind)],
        "cover": Cover(material.cover_index, material.cover_thickness_mm),
    }


def _known_fits(entry: Entry, sample: Sample, method_digest: str) -> list[FitRecord]:
    fits = Fit.objects.filter(
        reduction__entry=entry,
        reduction__sample=sample,
        reduction__is_current=True,
        method_digest=method_digest,
        joint=False,
    )
    return [record_of(fit) for fit in fits.prefetch_related("curves")]


def _result(reduction: Reduction, condition: Condition, reduced: ReducedValue) -> Result:
    assumed = (
        reduced.origin == Origin.MODELLED and reduction.sample.material.kind == MaterialKind.OTHER
    )
    return Result(
        reduction=reduction,
        key=reduced.target_key,
        label=str(condition),
        quantity=condition.quantity,
        incidence_deg=condition.incidence_deg,
        acceptance_mrad=condition.acceptance_mrad,
        at_wavelength_nm=condition.wavelength_nm,
        band=condition.band,
        value=reduced.value,
        standard_uncertainty=reduced.standard_uncertainty,
        origin=reduced.origin,
        model_uncertainty=reduced.model_uncertainty,
        partial=reduced.partial,
        poor_fit=reduced.poor_fit,
        extrapolated=reduced.extrapolated,
        replicates=reduced.replicate_values,
        specimens=reduced.specimens,
        spectrum_ids=reduced.measurement_keys,
        warnings=[*reduced.warnings, ASSUMED_STACK] if assumed else reduced.warnings,
        wavelength_nm=reduced.wavelength_nm,
        reflectance=reduced.spectrum,
    )
