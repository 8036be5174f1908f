"""The files of a publication that a visitor may download, and whether they are ready."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Literal

from django.http import Http404
from django.urls import reverse
from django.utils import timezone

from computations.comparisons.models import Publication
from labs.visibility import Visitor
from publications.reports.files import PUBLIC_FILES, File, sheet_for
from publications.reports.models import FileBatch, Output
from publications.reports.tasks import batch_subject, make_files
from publications.reports.visibility import consent_digest, labs_with_visible_sheets
from sitekit.jobs.models import Job, JobQuerySet, Status

REST_AFTER_FAILURE = timedelta(minutes=10)

Readiness = Literal["pending", "done", "failed"]


@dataclass(frozen=True)
class Download:
    publication: Publication
    file: File
    status: Readiness
    output: Output | None
    """The stored file, or None until the status is `done`."""

    @property
    def url(self) -> str:
        place = [self.publication.campaign.slug, self.publication.version, self.file.name]
        return reverse("api-publication-file", args=place)


def downloads_for(user: Visitor, publication: Publication) -> list[Download]:
    """Return the public files and then the sheets that the user may download, with their status.

    It queues a job for any file that is missing, or was made under a consent that has since
    changed.
    """
    files = [*PUBLIC_FILES, *map(sheet_for, labs_with_visible_sheets(user, publication))]
    # Read the jobs first: if one is done, whatever is read afterwards is its result or newer.
    jobs = {job.subject: job for job in jobs_of(publication)}
    valid = publication.outputs.filter(consent_digest=consent_digest(publication.campaign))
    outputs = {output.name: output for output in valid.defer("content")}
    lacking = {batch_subject(publication, f.batch) for f in files if f.name not in outputs}
    progress = {
        subject: _request_if_needed(subject, jobs.get(subject)) for subject in sorted(lacking)
    }

    def download(file: File) -> Download:
        if output := outputs.get(file.name):
            return Download(publication, file, "done", output)
        return Download(publication, file, progress[batch_subject(publication, file.batch)], None)

    return [download(file) for file in files]


def download_for(user: Visitor, publication: Publication, name: str) -> Download:
    """Return the download with this file name, or raise Http404 if it is hidden or absent."""
    for download in downloads_for(user, publication):
        if download.file.name == name:
            return download
    raise Http404


def jobs_of(publication: Publication, *batches: FileBatch) -> JobQuerySet:
    """Return the jobs that make these batches of a publication's files, by default all batches."""
    subjects = [batch_subject(publication, batch) for batch in batches or FileBatch]
    return Job.objects.filter(kind=make_files.name, subject__in=subjects)


def _request_if_needed(subject: str, job: Job | None) -> Readiness:
    failed_at = job.finished_at if job and job.status == Status.FAILED else None
    if failed_at and timezone.now() < failed_at + REST_AFTER_FAILURE:
        return "failed"
    if job is None or not job.is_unfinished:
        make_files.request(subject)
    return "pending"
