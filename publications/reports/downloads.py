"""Which of a publication's files a visitor gets, and whether they are ready."""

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
from publications.reports.visibility import consent_digest, labs_with_open_sheets
from sitekit.jobs.models import Job, JobQuerySet, Status

REST_AFTER_FAILURE = timedelta(minutes=10)

Readiness = Literal["pending", "done", "failed"]


@dataclass(frozen=True)
class Download:
    publication: Publication
    file: File
    status: Readiness
    output: Output | None
    """Set once it is done."""

    @property
    def url(self) -> str:
        place = [self.publication.campaign.slug, self.publication.version, self.file.name]
        return reverse("api-publication-file", args=place)


def downloads_for(user: Visitor, publication: Publication) -> list[Download]:
    """Asks for whatever is missing, or was made under a consent that has changed since."""
    files = [*PUBLIC_FILES, *map(sheet_for, labs_with_open_sheets(user, publication))]
    # Jobs first: once one reads as done, what is read after it is that job's result or newer.
    jobs = {job.subject: job for job in jobs_of(publication)}
    valid = publication.outputs.filter(consent_digest=consent_digest(publication.campaign))
    outputs = {output.name: output for output in valid.defer("content")}
    lacking = {batch_subject(publication, f.batch) for f in files if f.name not in outputs}
    progress = {subject: _see_to(subject, jobs.get(subject)) for subject in sorted(lacking)}

    def download(file: File) -> Download:
        if output := outputs.get(file.name):
            return Download(publication, file, "done", output)
        return Download(publication, file, progress[batch_subject(publication, file.batch)], None)

    return [download(file) for file in files]


def download_for(user: Visitor, publication: Publication, name: str) -> Download:
    for download in downloads_for(user, publication):
        if download.file.name == name:
            return download
    raise Http404


def jobs_of(publication: Publication, *batches: FileBatch) -> JobQuerySet:
    subjects = [batch_subject(publication, batch) for batch in batches or FileBatch]
    return Job.objects.filter(kind=make_files.name, subject__in=subjects)


def _see_to(subject: str, job: Job | None) -> Readiness:
    failed_at = job.finished_at if job and job.status == Status.FAILED else None
    if failed_at and timezone.now() < failed_at + REST_AFTER_FAILURE:
        return "failed"
    if job is None or not job.is_unfinished:
        make_files.request(subject)
    return "pending"
