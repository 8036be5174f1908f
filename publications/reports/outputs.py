"""The generation and storage of a publication's files, one batch at a time."""

import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from computations.comparisons.models import Publication
from publications.reports import files
from publications.reports.archive import archive_of
from publications.reports.edition import Edition
from publications.reports.files import File
from publications.reports.models import FileBatch, Output
from publications.reports.pdf.report import report_of
from publications.reports.pdf.sheet import sheet_of
from publications.reports.tables import assigned_values_csv, results_csv
from publications.reports.visibility import consent_digest
from publications.reports.workbook import workbook_of

Made = Iterator[tuple[File, bytes]]


@dataclass(frozen=True)
class UnsavedBatch:
    publication: Publication
    batch: FileBatch
    outputs: list[Output]

    def save(self) -> None:
        self.publication.outputs.filter(batch=self.batch).delete()
        for output in self.outputs:
            output.save()


def make_batch(publication: Publication, batch: FileBatch) -> UnsavedBatch:
    # Take the digest first: if a consent changes meanwhile, these files count as outdated.
    made_under = consent_digest(publication.campaign)
    outputs = [
        Output(
            publication=publication,
            batch=batch,
            name=file.name,
            consent_digest=made_under,
            sha256=hashlib.sha256(content).hexdigest(),
            size_bytes=len(content),
            content=content,
        )
        for file, content in _MAKERS[batch](Edition(publication))
    ]
    return UnsavedBatch(publication, batch, outputs)


def _tables(edition: Edition) -> Made:
    yield files.WORKBOOK, workbook_of(edition)
    yield files.ASSIGNED_VALUES, assigned_values_csv(edition)
    yield files.RESULTS, results_csv(edition)


def _report(edition: Edition) -> Made:
    yield files.REPORT, report_of(edition)


def _archive(edition: Edition) -> Made:
    yield files.ARCHIVE, archive_of(edition)


def _sheets(edition: Edition) -> Made:
    for participation in files.participants(edition.publication):
        yield files.sheet_for(participation), sheet_of(edition, participation)


_MAKERS: dict[FileBatch, Callable[[Edition], Made]] = {
    FileBatch.TABLES: _tables,
    FileBatch.REPORT: _report,
    FileBatch.ARCHIVE: _archive,
    FileBatch.SHEETS: _sheets,
}
