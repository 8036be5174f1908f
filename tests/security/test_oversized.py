"""Input past each stated limit, sent to a real server whose memory and CPU time are capped."""

import http.client
import io
import os
import re
import sys
import zipfile
from pathlib import Path

import pytest
import requests

from tests.support.batches import zipped

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="caps another process"),
]

MORE_BYTES, MORE_CPU_S = 1_000_000_000, 15
CAMPAIGN = "/api/v1/campaigns/demo-open"


@pytest.fixture
def site(demo):
    """Past a cap the request fails or the server dies. Neither depends on how busy the host is."""
    import resource

    pid = demo.process.pid
    figures = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    used_s = (int(figures[11]) + int(figures[12])) // os.sysconf("SC_CLK_TCK")
    status = Path(f"/proc/{pid}/status").read_text()
    held_bytes = 1024 * int(re.search(r"VmData:\s*(\d+)", status)[1])
    resource.prlimit(pid, resource.RLIMIT_DATA, (held_bytes + MORE_BYTES, resource.RLIM_INFINITY))
    resource.prlimit(pid, resource.RLIMIT_CPU, (used_s + MORE_CPU_S, resource.RLIM_INFINITY))
    return demo


def grid(rows, columns):
    head = b"nm" + b",%R" * (columns - 1) + b"\n"
    tail = b",90" * (columns - 1) + b"\n"
    return head + b"".join(b"%.3f" % (300 + row * 2000 / rows) + tail for row in range(rows))


def inflating(name, megabytes):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("[Content_Types].xml", "")
        archive.writestr("xl/workbook.xml", "")
        with archive.open(name, "w") as member:
            for _ in range(megabytes):
                member.write(b" " * 1_000_000)
    return packed.getvalue()


def refusal(answer):
    assert answer.status_code == 400, answer.text[:500]
    return answer.text


SPECTRA = {
    "50,000,000 bytes|50 MB": lambda: b"1" * 50_000_001,
    "1,000 series": lambda: grid(20, 1002),
    "200,000 points": lambda: grid(200_001, 2),
    "1,000,000 rows": lambda: b"1,2\n" * 12_000_000,
    "20,000 columns": lambda: b"1," * 24_000_000,
    "5,000,000 cells": lambda: (b"1," * 999 + b"1\n") * 24_000,
    "5,000 separate runs": lambda: b"scan\n300,90\n400,91\n500,92\n" * 5001,
    "200,000,000 bytes when unpacked": lambda: inflating("xl/worksheets/sheet1.xml", 201),
}


@pytest.mark.parametrize("limit", SPECTRA)
def test_a_spectrum(site, limit):
    described = {"sample": "glass", "quantity": "hemispherical", "incidence_deg": 8}
    assert re.search(limit, refusal(site.upload("lab_a", "big", SPECTRA[limit](), **described)))


BATCHES = {
    "2,000 members": lambda: [zipped({f"{n}.csv": b"" for n in range(2001)})],
    "when unpacked": lambda: [inflating("scan.csv", 201)],
    "500": lambda: [grid(20, 502)],
    "too many files": lambda: [grid(20, 2)] * 101,
}


@pytest.mark.parametrize("limit", BATCHES)
def test_a_batch(site, limit):
    files = [("files", ("many.zip", content)) for content in BATCHES[limit]()]
    answer = site.call("lab_a", f"{CAMPAIGN}/batches/", "POST", files=files)
    assert limit in (answer.json()["unread"][0]["error"] if answer.ok else refusal(answer))


HEADINGS = b"lab,sample,quantity,incidence_deg,value\n"
READING = b"A,glass,hemispherical,8,0.9\n"
RESULTS = {
    "10,000,000 bytes": lambda: b"1" * 10_000_001,
    "200,000 cells": lambda: HEADINGS + READING * 350_000,
    "1,000 columns": lambda: b"sample" + b",spot" * 1000 + b"\nglass" + b",0.9" * 1000,
    "20,000 rows": lambda: HEADINGS + READING * 20_001,
    "10,000 readings": lambda: HEADINGS + READING * 10_001,
    "200 separate tables": lambda: (HEADINGS + READING + b"\n") * 201,
    "when unpacked": lambda: inflating("xl/worksheets/sheet1.xml", 201),
}


@pytest.mark.parametrize("limit", RESULTS)
def test_a_table_of_results(site, limit):
    sent = {"file": ("big", RESULTS[limit]())}
    assert limit in refusal(site.call("lab_a", f"{CAMPAIGN}/results/", "POST", files=sent))


@pytest.mark.parametrize(("part", "most"), [("samples", 200), ("conditions", 500), ("labs", 112)])
def test_a_plan(site, part, most):
    plan = {"title": "Big", part: [{}] * 500_000}
    assert str(most) in refusal(site.call("coordinator", "/api/v1/campaigns/", "POST", json=plan))


VISITORS_FILES = {
    "10 MB": ("field-files", lambda: b"1" * 10_000_001),
    "200,000 allowed": ("field-files", lambda: b"x,y\n" + b"100,100\n" * 200_001),
    "1,000,000 rows": ("field-files", lambda: b"x,y\n" + b"1,2\n" * 2_400_000),
    "when unpacked": ("field-files", lambda: inflating("xl/worksheets/sheet1.xml", 201)),
    "100,000 bytes": ("modifier", lambda: b"1" * 99_000_000),
    "1,000 rows": ("modifier", lambda: b"incidence_deg,reflectance\n" + b"10,0.1\n" * 1001),
}


@pytest.mark.parametrize("limit", VISITORS_FILES)
def test_a_visitors_file(site, limit):
    route, content = VISITORS_FILES[limit]
    sent = {"data": {"kind": "layout"}, "files": {"file": ("big", content())}}
    assert limit in refusal(requests.post(f"{site.url}/api/v1/{route}/", **sent, timeout=120))


def test_an_accounts_file(site):
    sent = {"data": {"kind": "weather"}, "files": {"file": ("big", b"1" * 25_000_001)}}
    assert "25 MB" in refusal(site.call("developer", "/api/v1/field-files/", "POST", **sent))


@pytest.mark.parametrize(
    "kind", ["application/json", "application/*", "application/x-www-form-urlencoded"]
)
def test_text_that_would_fill_the_memory_once_parsed(site, kind):
    sent = {"data": b"[" + b"[]," * 30_000_000, "headers": {"Content-Type": kind}}
    assert "too large" in refusal(
        requests.post(f"{site.url}/api/v1/modifier/", **sent, timeout=120)
    )


def test_a_request_past_100_mb_is_refused_before_its_body_is_sent(site):
    connection = http.client.HTTPConnection(site.url.removeprefix("http://"), timeout=60)
    connection.request("POST", "/api/v1/modifier/", headers={"Content-Length": "100000001"})
    assert connection.getresponse().status == 413
    connection.close()
