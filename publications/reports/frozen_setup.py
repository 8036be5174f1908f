"""The snapshot of a campaign's setup at publication, from which its files can be made again."""

from typing import Any

from computations.comparisons.models import Publication
from computations.results.reductions import optics_of
from labs.models import Campaign, Condition, Entry, Sample
from publications.reports.models import Setup
from spectra.models import Spectrum


def setup_of(publication: Publication) -> Setup:
    """Return a publication's frozen setup. The first call, made on publishing, stores it."""
    if setup := Setup.objects.filter(publication=publication).first():
        return setup
    as_it_is = _as_it_is(publication.campaign)
    return Setup.objects.get_or_create(publication=publication, defaults=as_it_is)[0]


def _as_it_is(campaign: Campaign) -> dict[str, Any]:
    entries = Entry.objects.filter(participation__campaign=campaign)
    spectra = Spectrum.objects.filter(sample__campaign=campaign).current()
    return {
        "title": campaign.title,
        "coordinators": sorted(user.name for user in campaign.coordinators.exclude(name="")),
        "conditions": list(campaign.conditions.values(*Condition.SETTING_FIELDS)),
        "samples": {str(s.id): _sample(s) for s in campaign.samples.select_related("material")},
        "entries": {
            entry.code: _entry(entry)
            for entry in entries.select_related("instrument", "spectra_from")
        },
        "reference_fields": dict(campaign.reference_fields.values_list("name", "description")),
        "labs_taken_out": campaign.participations.exclude(taken_out_at=None).count(),
        "spectrum_ids": [str(id_) for id_ in spectra.values_list("id", flat=True)],
    }


def _sample(sample: Sample) -> dict[str, Any]:
    optics = optics_of(sample)
    return {
        "kind": sample.material.get_kind_display(),
        "exposure_days": sample.exposure_days,
        "mirror": optics["mirror"],
        "cover_index": optics["cover"].refractive_index,
        "cover_thickness_mm": optics["cover"].thickness_mm,
    }


def _entry(entry: Entry) -> dict[str, Any]:
    return {
        "instrument": entry.instrument.name if entry.instrument else None,
        "model": entry.model or None,
        "spectra_of": entry.source.code,
    }
