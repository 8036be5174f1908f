"""A lab member at the upload page, and at the route for batches."""

import io
import zipfile

from django.core.files.uploadedfile import SimpleUploadedFile

PAGE = "/campaigns/rr/upload/"


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path, content in files.items():
            archive.writestr(path, content)
    return packed.getvalue()


def _uploads(files):
    return [SimpleUploadedFile(name, content) for name, content in files.items()]


def send_batch(lab, files, **fields):
    return lab.api.post("/api/v1/campaigns/rr/batches/", {"files": _uploads(files), **fields})


class Preview:
    def __init__(self, lab):
        self.browser = lab.browser

    def post(self, route, **fields):
        return self.browser.post(f"{PAGE}{route}/", fields, headers={"Accept": "text/plain"})

    def drop(self, files):
        return self.post("files", files=_uploads(files))

    @property
    def verdicts(self):
        return {str(line.verdict.row): line.verdict for line in self.page.context["lines"]}

    @property
    def states(self):
        return [verdict.state for verdict in self.verdicts.values()]

    @property
    def page(self):
        return self.browser.get(PAGE)

    def edit(self, *names, **changes):
        """The rows of these names, or all."""
        rows = [each.row.id for name, each in self.verdicts.items() if name in names or not names]
        return self.post("rows", rows=rows, **changes)

    def confirm(self):
        return self.post("confirm", rows=self.page.context["ready"])
