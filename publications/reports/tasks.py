"""The job that makes a publication's files, and the receiver that requests it."""

from typing import Any

from django.dispatch import receiver

from computations.comparisons.models import Publication
from computations.comparisons.signals import published
from publications.reports.frozen_setup import setup_of
from publications.reports.models import FileBatch
from sitekit.jobs.kinds import Store, job


def batch_subject(publication: Publication, batch: str) -> str:
    """Return the `Job.subject` for one batch of a publication's files."""
    return f"{publication.id} {batch}"


@job("make-files", queue="heavy")
def make_files(subject: str) -> Store:
    # Imported here, so that no web process loads Matplotlib and Typst at its start.
    from publications.reports.outputs import make_batch

    publication_id, batch = subject.split()
    return make_batch(Publication.objects.get(id=publication_id), FileBatch(batch)).save


@receiver(published)
def request_files(publication: Publication, **_: Any) -> None:
    setup_of(publication)
    for batch in FileBatch:
        make_files.request(batch_subject(publication, batch))
