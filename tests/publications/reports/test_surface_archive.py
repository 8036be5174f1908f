"""The surface in the site's own archive, recomputed and tampered with."""

import csv
import io
import json

import pytest
from django.utils import timezone

from labs.enrolment import set_consent
from sunconic.archive import reproduce
from sunconic.archive.container import pack
from sunconic.errors import ReadError
from tests.publications.reports.conftest import fetch, unzipped
from tests.support.apertures import as_before_surfaces, measure_at, measured_round
from tests.support.rounds import Round
from tests.support.snapshots import built_once


@pytest.fixture
@built_once
def sharing(db):
    """All three labs share their spectra. The first and the last have several apertures."""
    rr = measured_round()
    for lab in rr.labs:
        set_consent(lab.participation, lab.user, shares_spectra=True)
    rr.publish()
    return rr


@pytest.fixture
def reproduced(tmp_path):
    """Recomputes an archive's files, under mended checksums."""

    def run(files):
        kept = [(name, content) for name, content in files.items() if name != "SHA256SUMS"]
        (tmp_path / "a.zip").write_bytes(pack("rr-v1", kept, timezone.now()))
        return reproduce(tmp_path / "a.zip")

    return run


def files_of(client):
    return unzipped(fetch(client, "archive.zip"))


def withdraw(lab):
    set_consent(lab.participation, lab.user, shares_spectra=False)


def with_rows(files, edit):
    rows = list(csv.DictReader(io.StringIO(files["surface.csv"].decode("utf-8-sig"))))
    table = csv.DictWriter(text := io.StringIO(), list(rows[0]))
    table.writeheader()
    table.writerows(edit(rows))
    return {**files, "surface.csv": text.getvalue().encode()}


def scaled(*columns, by=1.001):
    def edit(rows):
        rows[3].update({name: by * float(rows[3][name]) for name in columns})
        return rows

    return edit


def with_listing(files, **changed):
    metadata = json.loads(files["publication.json"])
    metadata["surfaces"][0].update(changed)
    return {**files, "publication.json": json.dumps(metadata).encode()}


def test_it_is_recomputed_wholly_only_while_all_labs_share(sharing, client, sunconic, tmp_path):
    def checked():
        (tmp_path / "a.zip").write_bytes(archive := fetch(client, "archive.zip"))
        run, files = sunconic("reproduce", tmp_path / "a.zip"), unzipped(archive)
        assert run.code == 0, run.out
        (listed,) = json.loads(files["publication.json"])["surfaces"]
        return run.out, listed["labs"], files["surface.csv"]

    said, labs, table = checked()
    assert "1 from spectra, 0 in their level only" in said
    assert labs == sorted(lab.entry.code for lab in sharing.labs[::2])
    withdraw(sharing.labs[1])  # it has one aperture, which a list of the others would show
    said, labs, table_now = checked()
    assert "0 from spectra, 1 in their level only" in said
    assert (labs, table_now) == (None, table)


def test_the_table_holds_what_the_api_gives(sharing, client):
    files = files_of(client)
    rows = list(csv.DictReader(io.StringIO(files["surface.csv"].decode("utf-8-sig"))))
    surface = client.get("/api/v1/materials/rr-glass/").json()["surface"]
    for name in ("reflectance", "standard_uncertainty", "ratio"):
        assert [float(row[name]) for row in rows] == [v for row in surface[name] for v in row]
    assert {row["simulated"] for row in rows} == {"true"}
    assert b"surface.csv" in files["README.txt"]


@pytest.mark.parametrize("wholly", [True, False])
def test_tampering_is_named(sharing, client, reproduced, wholly):
    if not wholly:
        withdraw(sharing.labs[0])
    files = files_of(client)
    edits = [
        (scaled("reflectance"), "glass, surface at 10 degrees and 6 mrad: reflectance is"),
        (scaled("standard_uncertainty", by=0.5), "standard_uncertainty is published as"),
        (scaled("level_uncertainty", by=0.5), "level_uncertainty is published as"),
        (scaled("change_uncertainty", by=0.5), "uncertainty is published as"),
        (scaled("ratio", by=0), "6 mrad: r"),
        (scaled("measured_to_mrad", by=2), "measured_to_mrad is published as 80"),
        (lambda rows: rows[1:], "glass, surface: its rows"),
        (lambda rows: [*rows, rows[0]], "glass, surface: its rows"),
        (lambda rows: [row for row in rows if row["incidence_deg"] == "10.0"], "angles"),
        (lambda rows: [], "glass, surface: it is missing"),
        (lambda rows: [*rows, {**rows[0], "sample": "polymer"}], "polymer: it has a surface"),
    ]
    for edit, named in edits:
        assert named in " ".join(reproduced(with_rows(files, edit)).differences)
    assert "none is due" in reproduced(with_listing(files, made=False)).differences[0]
    del files["surface.csv"]
    with pytest.raises(ReadError, match=r"surface\.csv: it is missing"):
        reproduced(files)


def test_the_spectra_show_a_changed_shape_or_list_of_labs(sharing, client, reproduced):
    files, alpha = files_of(client), sharing.labs[0].entry.code
    for changed, named in [
        (with_rows(files, scaled("reflectance", "ratio")), "but the spectra give"),
        (with_listing(files, labs=[alpha]), "but the spectra give"),
        (with_listing(files, labs=[alpha, "Z0"]), "it names Z0"),
    ]:
        assert named in reproduced(changed).differences[0]


def test_a_lab_that_measured_only_off_the_plan_is_never_named(db, client, reproduced):
    rr = Round.create()
    rr.campaign.participations.update(shares_spectra=True)
    measure_at(rr.labs[0], [15])
    measure_at(rr.labs[1], [9, 27])
    rr.publish()
    found = reproduced(files_of(client))
    assert (found.differences, found.surfaces, found.surfaces_from_spectra) == ((), 1, 0)


def test_cones_narrower_than_the_sun_give_no_surface_and_no_failure(db, client, reproduced):
    rr = Round.create()
    rr.campaign.conditions.filter(quantity="sun_conic").update(acceptance_mrad=3)
    measure_at(rr.labs[0], [3], gain=0.4)
    rr.publish()
    files = files_of(client)
    assert json.loads(files["publication.json"])["surfaces"] == []
    assert reproduced(files).differences == ()


def test_an_earlier_publications_archive_gains_no_surface(sharing, client, reproduced):
    as_before_surfaces(sharing)
    files = files_of(client)
    assert not any(b"surface" in content for content in files.values())
    found = reproduced(files)
    assert (found.differences, found.surfaces) == ((), 0)
