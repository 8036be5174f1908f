"""The ZIP file of a publication. `sunconic.archive` defines its format, and reads it."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any
from uuid import UUID

from django.template.loader import render_to_string

from computations.comparisons.blinded_records import ShownCell, ShownEntry, ShownScore
from computations.comparisons.models import AssignedSurface
from publications.reports.edition import Edition
from publications.reports.tables import assigned_values_csv, results_csv, surface_csv
from publications.reports.visibility import (
    visible_instrument,
    visible_model,
    visible_spectra_source,
    visible_surface_labs,
)
from sitekit.pagekit.downloads import csv_bytes
from spectra.models import Spectrum
from sunconic import __version__
from sunconic.archive import layout
from sunconic.archive.container import pack
from sunconic.archive.layout import ListedSpectrum, Point
from sunconic.archive.tables import as_rows


def archive_of(edition: Edition) -> bytes:
    publication = edition.publication
    folder = f"{publication.campaign.slug}-v{publication.version}"
    return pack(folder, _files(edition), publication.created_at)


def _files(edition: Edition) -> Iterator[tuple[str, bytes]]:
    metadata = json.dumps(_metadata(edition), indent=2, ensure_ascii=False, allow_nan=False)
    yield "README.txt", render_to_string("reports/README.txt", {"edition": edition}).encode()
    yield "CITATION.txt", f"{edition.citation}\n".encode()
    yield layout.METADATA, f"{metadata}\n".encode()
    yield layout.ASSIGNED_VALUES, assigned_values_csv(edition)
    yield layout.RESULTS, results_csv(edition)
    if edition.has_surfaces:
        yield layout.SURFACE, surface_csv(edition)
    listed: list[ListedSpectrum] = []
    specimens: dict[tuple[UUID, UUID], dict[UUID, int]] = defaultdict(dict)
    for number, spectrum in enumerate(_shared_spectra(edition), start=1):
        known = specimens[spectrum.entry_id, spectrum.sample_id]
        piece = spectrum.specimen_id
        specimen = known.setdefault(piece, len(known) + 1) if piece else None
        listed.append(_listed(spectrum, number, specimen))
        points = map(Point, spectrum.wavelength_nm.tolist(), spectrum.value.tolist(), strict=True)
        yield listed[-1].file, csv_bytes(as_rows(Point, points))
    yield layout.SPECTRA, csv_bytes(as_rows(ListedSpectrum, listed))


def _shared_spectra(edition: Edition) -> Iterator[Spectrum]:
    """Return the published spectra of the labs that share them.

    Their order says nothing of when they were uploaded.
    """
    sources = {visible_spectra_source(edition.setup, entry) for entry in edition.entries} - {None}
    campaign, published = edition.publication.campaign, set(edition.setup.spectrum_ids)
    spectra = Spectrum.objects.filter(sample__campaign=campaign, entry__code__in=sources)
    setting = ("quantity", "incidence_deg", "acceptance_mrad", "replicate", "polarisation", "id")
    ordered = spectra.select_related("entry", "sample").order_by("entry", "sample", *setting)
    return (each for each in ordered.iterator(chunk_size=100) if str(each.id) in published)


def _listed(spectrum: Spectrum, number: int, specimen: int | None) -> ListedSpectrum:
    lab, sample = spectrum.entry.code, spectrum.sample.code
    return ListedSpectrum(
        file=f"spectra/{lab}/{number:05}-{sample}-{spectrum.quantity}.csv",
        lab=lab,
        sample=sample,
        quantity=spectrum.quantity,
        incidence_deg=spectrum.incidence_deg,
        acceptance_mrad=spectrum.acceptance_mrad,
        beam_divergence_mrad=spectrum.beam_divergence_mrad,
        polarisation=spectrum.polarisation,
        replicate=spectrum.replicate,
        standard_uncertainty=spectrum.standard_uncertainty,
        specimen=str(specimen or ""),
    )


def _metadata(edition: Edition) -> dict[str, Any]:
    publication = edition.publication
    surfaces = [_surface(edition, each) for each in edition.surfaces]
    tests = [
        {"sample": each.sample, "condition": each.label, **asdict(each.figures)}
        for each in edition.homogeneity
    ]
    return {
        "format": layout.FORMAT,
        "format_version": layout.FORMAT_VERSION,
        "sunconic_version": __version__,
        "campaign": publication.campaign.slug,
        "title": edition.setup.title,
        "version": publication.version,
        "published_at": publication.created_at.isoformat(timespec="seconds"),
        "reason": edition.reason,
        "simulated": edition.simulated,
        "citation": edition.citation,
        "method": publication.evaluation.method,
        "changes": [{"date": date, "text": text} for date, text in edition.amendments()],
        "conditions": edition.setup.conditions,
        "reference_fields": [
            {"name": name, "description": text} for name, text in edition.reference_fields.items()
        ],
        "samples": [{"code": s.code, "name": s.name, **s.setup} for s in edition.samples],
        "entries": [_entry(edition, entry) for entry in edition.entries],
        "labs_taken_out": edition.setup.labs_taken_out,
        "exclusions": _decisions(edition.exclusions),
        "admissions": _decisions(edition.admissions),
        "findings": [
            {"cell": f.cell.position + 1, "lab": f.entry.code, "kind": f.kind, "text": f.text}
            for f in edition.findings
        ],
        **({"homogeneity": tests} if tests else {}),
        **({"surfaces": surfaces} if edition.has_surfaces else {}),
    }


def _surface(edition: Edition, surface: AssignedSurface) -> dict[str, Any]:
    made = surface.grid is not None
    labs = visible_surface_labs(edition.setup, edition.entries, surface) if made else None
    return {"sample": surface.sample.code, "made": made, "labs": labs}


def _decisions(decided: list[tuple[ShownCell, ShownScore, str]]) -> list[dict[str, Any]]:
    return [
        {"cell": each.cell.position + 1, "lab": score.entry.code, "reason": reason}
        for each, score, reason in decided
    ]


def _entry(edition: Edition, entry: ShownEntry) -> dict[str, Any]:
    return {
        "code": entry.code,
        "lab": entry.lab_code,
        "name": entry.name,
        "instrument": visible_instrument(edition.setup, entry),
        "counts": any(score.in_consensus for score in edition.scores_of(entry)),
        "model": visible_model(edition.setup, entry),
        "spectra_of": visible_spectra_source(edition.setup, entry),
    }
