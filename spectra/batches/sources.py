"""The files of a batch: archives unpacked, and each file read or left out with its cause."""

from collections.abc import Iterator

from labs.models import Entry
from spectra.files import File, printable
from spectra.models import DraftFile
from spectra.models.drafts import HOLDS_RESULTS
from sunconic.errors import ReadError
from sunconic.readers import Series, is_archive, unpack
from sunconic.readers.layout import NO_SPECTRUM
from sunconic.readers.manifests import read_manifest
from sunconic.readers.names import Expected
from sunconic.results_table import TableResult, read_results_table


def sources_in(file: File, entry: Entry, *, by_coordinator: bool) -> Iterator[DraftFile]:
    """Yield the file as an unsaved draft's file, or each of its members if it is an archive."""

    def source(path: str, content: bytes, error: str = "") -> DraftFile:
        path = printable(path).replace("\\", "/").strip("/")[-500:] or "upload"
        draft = DraftFile(entry=entry, path=path, content=content, size_bytes=len(content))
        draft.error, draft.sha256 = printable(error), draft.file.sha256
        draft.by_coordinator = by_coordinator
        return draft

    if not is_archive(file.content):
        yield source(file.name, file.content)
        return
    try:
        for path, content in unpack(file.content, file.name):
            nested = "it is an archive inside an archive. Unpack it first."
            yield source(path, content, nested if is_archive(content) else "")
    except ReadError as error:
        yield source(file.name, b"", error.cause)


def series_of(source: DraftFile, expected: Expected) -> tuple[Series, ...]:
    """Return the file's spectra. If it has none, mark it as a list of files or give it an error."""
    if not source.error:
        try:
            source.is_manifest = bool(read_manifest(source.file.content, source.name, expected))
            if source.is_manifest:
                return ()
            if not _would_lose_results(source.file):
                return source.file.parse({}).series
            source.error = HOLDS_RESULTS
        except ReadError as error:
            cause = f"line {error.line}: {error.cause}" if error.line else error.cause
            source.error = HOLDS_RESULTS if holds_results(source.file, error) else printable(cause)
    source.content, source.size_bytes = b"", 0
    return ()


def holds_results(file: File, refusal: ReadError) -> bool:
    """Return whether a file that was refused as spectra is a table of results by sample.

    A spectrum with a faulty line may read as one too, and keeps the error that names the line.
    """
    return refusal.cause == NO_SPECTRUM and bool(_results(file))


def _would_lose_results(file: File) -> bool:
    """Return whether a file's "spectra" are only those of its results that name a wavelength."""
    if any(series.value.size > 1 for series in file.parse({}).series):
        return False
    return len({each.wavelength_nm is None for each in _results(file)}) > 1


def _results(file: File) -> list[TableResult]:
    try:
        return [each for each in read_results_table(file.content, file.name).results if each.sample]
    except ReadError:
        return []
