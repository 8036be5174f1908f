from labs.models import Lab
from spectra.models import StoredFile
from spectra.reading import File


def keep_file(lab: Lab, file: File) -> StoredFile:
    """A lab's file is kept once, however many of its series are used."""
    identity = {"lab": lab, "sha256": file.sha256, "name": file.name}
    kept = StoredFile.objects.filter(**identity).defer("content").first()
    return kept or StoredFile.objects.create(**identity, content=file.content)
