"""Storage of the files that labs upload."""

from labs.models import Lab
from spectra.files import File
from spectra.models import StoredFile


def keep_file(lab: Lab, file: File) -> StoredFile:
    """Return the lab's stored file with this name and content, storing it first if it is new.

    A file is thus kept once, however many of its series are used.
    """
    identity = {"lab": lab, "sha256": file.sha256, "name": file.name}
    kept = StoredFile.objects.filter(**identity).defer("content").first()
    return kept or StoredFile.objects.create(**identity, content=file.content)
