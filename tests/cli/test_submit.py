import subprocess
import sys

import pytest

from labs.models import User
from labs.tokens import create_token
from spectra.models import Spectrum
from tests.support.batches import zipped
from tests.support.rounds import Round, table


@pytest.fixture
def submit(sunconic, live_server, monkeypatch):
    lab = Round.create().labs[0]
    monkeypatch.setenv("SUNCONIC_URL", live_server.url)
    monkeypatch.setenv("SUNCONIC_TOKEN", create_token(lab.user, "submit"))
    return lambda *arguments: sunconic("submit", "--campaign", "rr", *arguments)


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "results/glass").mkdir(parents=True)
    (tmp_path / "results/glass/hemi.csv").write_bytes(table(0.95))
    (tmp_path / "results/.DS_Store").write_bytes(b"\0")
    (tmp_path / "results/Łódź.zip").write_bytes(zipped({"polymer_30deg.csv": table(0.9)}))
    return tmp_path / "results"


def test_a_folder_is_tried_then_sent_then_sent_again(submit, folder):
    tried = submit(folder, "--dry-run")
    assert (tried.code, Spectrum.objects.count()) == (0, 0)
    assert "2 ready" in tried.out
    assert "15*" in tried.out
    assert "2 stored" in submit(folder).out
    again = submit(folder, "--json")
    assert (again.code, [row["state"] for row in again.json["rows"]]) == (0, ["known", "known"])

    (folder / "scan.csv").write_bytes(table(0.8))
    incomplete = submit(folder)
    assert (incomplete.code, Spectrum.objects.count()) == (1, 2)
    assert "results/scan.csv: Give the sample, the quantity and" in incomplete.err


def test_a_coordinator_sends_a_folder_for_a_lab_and_learns_what_will_not_count(submit, folder):
    token = create_token(User.objects.get(is_coordinator=True), "submit")
    (folder / "glass_45deg_15mrad.csv").write_bytes(table(0.92))
    sent = submit(folder, "--token", token, "--lab", "lab beta")
    assert "2 stored" in sent.out
    assert "1 stored (off the plan)" in sent.out
    assert Spectrum.objects.filter(entry__participation__lab__name="Lab beta").count() == 3


def test_a_refusal_is_one_plain_message(submit, folder):
    for arguments, cause in {
        ("--token", "wrong"): "does not accept the token",
        ("--campaign", "other"): "no such campaign",
        ("--reference", "RM"): "reference: Name one of the lab's reference mirrors",
        ("--lab", "Lab beta"): "lab: You cannot send data for “Lab beta”",
        ("--url", "rrt"): "must start with https://",
        (folder / "absent",): "absent: No such file",
    }.items():
        refused = submit(folder, *arguments)
        assert (refused.code, refused.out, refused.err.count("\n")) == (1, "", 1)
        assert cause in refused.err


def test_it_needs_no_django():
    code = "import sys, portal.cli.submission, portal.cli.commands.submit as _\n"
    subprocess.run([sys.executable, "-c", code + "assert 'django' not in sys.modules"], check=True)


def test_a_pattern_is_expanded_and_a_stray_number_is_explained(submit, folder):
    (folder / "glass/hemi_45.csv").write_bytes(table(0.9))
    sent = submit(folder / "gl*")
    assert (sent.code, Spectrum.objects.get().incidence_deg) == (1, 8)
    assert "glass/hemi_45.csv: The number 45 in the file name could be an angle" in sent.err
