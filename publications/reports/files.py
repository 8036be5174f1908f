"""The files that a publication has."""

from dataclasses import dataclass
from pathlib import PurePath

from django.db.models import QuerySet

from computations.comparisons.models import Publication
from labs.models import Participation
from publications.reports.models import FileBatch
from sunconic.archive import layout

_CONTENT_TYPES = {
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".csv": "text/csv",
    ".zip": "application/zip",
}
CONTENT_TYPES = tuple(_CONTENT_TYPES.values())


@dataclass(frozen=True)
class File:
    name: str
    batch: FileBatch
    title: str
    description: str

    @property
    def content_type(self) -> str:
        return _CONTENT_TYPES[PurePath(self.name).suffix]

    @property
    def format(self) -> str:
        return PurePath(self.name).suffix[1:].upper()


REPORT = File("report.pdf", FileBatch.REPORT, "Report", "Method, results, figures and findings")
WORKBOOK = File("tables.xlsx", FileBatch.TABLES, "Workbook", "All tables, in percent")
ASSIGNED_VALUES = File(
    layout.ASSIGNED_VALUES, FileBatch.TABLES, "Assigned values", "For scripts, as fractions"
)
RESULTS = File(layout.RESULTS, FileBatch.TABLES, "Results and scores", "For scripts, as fractions")
ARCHIVE = File(
    "archive.zip",
    FileBatch.ARCHIVE,
    "Archive",
    "Results and shared spectra, to deposit or recompute",
)
PUBLIC_FILES = (REPORT, WORKBOOK, ASSIGNED_VALUES, RESULTS, ARCHIVE)


def participants(publication: Publication) -> QuerySet[Participation]:
    """Return the participations of the labs that have a result in the publication."""
    scored = publication.evaluation.cells.values("scores__entry__participation")
    return Participation.objects.filter(id__in=scored).select_related("lab")


def sheet_for(participation: Participation) -> File:
    name, title = f"sheet-{participation.code}.pdf", f"Sheet of {participation.lab}"
    return File(name, FileBatch.SHEETS, title, "Its code and scores. Confidential")
