import io
import shutil
import subprocess
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from tests.support.rounds import Round, run_jobs, table
from tests.support.servers import unavailable
from tests.support.snapshots import built_once

LEVELS = {"alpha": 0.940, "beta": 0.942, "gamma": 0.941, "delta": 0.990}


def measured(levels=LEVELS, consensus="majority", **settings):
    """The three that agree assign 94.1 %, and delta, 4.9 %-p above, gets an action signal."""
    rr = Round.create(labs=levels, consensus=consensus, sigma_pt=0.005, **settings)
    for lab, (name, level) in zip(rr.labs, levels.items(), strict=True):
        lab.upload(table(level), name=f"scan-of-{name}.csv")
    return rr


@pytest.fixture
@built_once
def rr(db):
    return measured()


def get(client, name, version=1):
    return client.get(f"/api/v1/campaigns/rr/publications/{version}/files/{name}")


def listed(client):
    return client.get("/api/v1/campaigns/rr/publications/").json()["results"]


def fetch(client, name, version=1):
    """Look first, as a visitor does: that is what has an outdated file made again."""
    listed(client)
    run_jobs()
    response = get(client, name, version)
    assert response.status_code == 200
    return response.content


def sheets_of(workbook):
    book = CalamineWorkbook.from_filelike(io.BytesIO(workbook))
    return {
        name: book.get_sheet_by_name(name, load_merged_cells=False).to_python()
        for name in book.sheet_names
    }


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name.partition("/")[2]: archive.read(name) for name in archive.namelist()}


def pages_of(pdf):
    """Each page's words, as Poppler reads them."""
    if not shutil.which("pdftotext"):
        unavailable("pdftotext is not installed")
    command = ["pdftotext", "-layout", "-", "-"]
    text = subprocess.run(command, input=pdf, capture_output=True, check=True).stdout.decode()
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def text_of(pdf):
    return " ".join(pages_of(pdf))
