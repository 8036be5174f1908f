import json
import stat
import threading
from datetime import UTC, datetime
from zipfile import ZipFile

import numpy as np
import pytest
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.db import connection

from labs.models import Lab, User
from portal.operations.backups import back_up, reader, restore, writer
from portal.operations.models import Tally
from sitekit.jobs.models import Job
from spectra.models import Spectrum, StoredFile
from sunconic.errors import InputError
from tests.support.rounds import scattered, table

pytestmark = pytest.mark.django_db(transaction=True)

AWKWARD = np.array([0.1 + 0.2, -0.0, 5e-324, np.nan, np.inf])
MOMENT = datetime(2024, 2, 29, 23, 59, 59, 999_999, UTC)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "site.zip"


def every_row():
    """By plain SQL, and so by none of the code that is tested."""
    with connection.cursor() as cursor:
        names = set(connection.introspection.table_names())
        return {
            name: sorted(map(repr, cursor.execute(f'SELECT * FROM "{name}"').fetchall()))
            for name in names - {"django_migrations", "django_session"}
        }


def empty_the_site():
    call_command("flush", interactive=False)


def rewritten(path, change):
    with ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    change(members)
    with ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)


def test_a_published_site_comes_back_bit_for_bit(rr, path):
    for lab in rr.labs:
        lab.upload(table(0.94), name="Łódź \u2028 'scan'.csv")
        lab.upload_conic(table(scattered(0.94, 8)))
    rr.publish()
    Spectrum.objects.update(value=AWKWARD, created_at=MOMENT, header={"a\n": [0.1, None]})
    StoredFile.objects.update(content=bytes(range(256)))
    before = every_row()

    back_up(path)
    empty_the_site()
    restore(path)

    assert every_row() == before
    spectrum = Spectrum.objects.first()
    assert (spectrum.value.tobytes(), spectrum.created_at) == (AWKWARD.tobytes(), MOMENT)
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    assert not Session.objects.exists()
    assert rr.labs[0].api.get("/api/v1/campaigns/rr/spectra/").status_code == 200
    rr.campaign.coordinators.add(rr.labs[0].user)  # a numbered row, so its sequence is right


def test_a_backup_is_of_one_moment_and_holds_up_no_upload(rr, path, monkeypatch):
    dump_rows, answers = writer.dump_rows, []

    def upload():
        answers.append(rr.labs[0].upload(table(0.9)).status_code)
        connection.close()

    def upload_between_spectra_and_their_files(model):
        if model._meta.db_table == StoredFile._meta.db_table:
            (thread := threading.Thread(target=upload)).start()
            thread.join(10)
            assert answers == [201]
        return dump_rows(model)

    monkeypatch.setattr(writer, "dump_rows", upload_between_spectra_and_their_files)
    rows = {each.name: each.rows for each in back_up(path).tables}
    assert (rows["spectra_spectrum"], rows["spectra_storedfile"]) == (0, 0)
    assert StoredFile.objects.count() == 1


def test_a_backup_from_an_earlier_schema_is_restored_and_upgraded(rr, path):
    call_command("migrate", "operations", "zero", verbosity=0)
    assert Tally._meta.db_table not in [each.name for each in back_up(path).tables]
    empty_the_site()
    restore(path)
    assert (Lab.objects.count(), Tally.objects.count()) == (2, 0)


def test_a_site_with_accounts_is_refused_and_a_backup_is_never_overwritten(rr, path):
    back_up(path)
    with pytest.raises(InputError, match="in use: it has accounts"):
        restore(path)
    with pytest.raises(InputError, match="exists already"):
        back_up(path)
    assert User.objects.count() == 3


def test_a_damaged_or_newer_backup_changes_nothing(rr, path, monkeypatch):
    def from_the_future(members):
        manifest = json.loads(members["manifest.json"])
        manifest["migrations"].append("labs.9999_later")
        members["manifest.json"] = json.dumps(manifest)

    def without_accounts(members):
        members["tables/labs_user.jsonl"] = b""

    back_up(path)
    sound = path.read_bytes()
    empty_the_site()
    Job.objects.create(kind="was here before", due_at=MOMENT)
    before = every_row()

    def assert_refused(cause):
        with pytest.raises(InputError, match=cause):
            restore(path)
        assert every_row() == before

    path.write_bytes(sound[: len(sound) // 2])
    assert_refused("cut short")
    for change, cause in [
        (dict.clear, "not a backup"),
        (from_the_future, "labs.9999_later"),
        (without_accounts, "labs_user does not match its checksum"),
    ]:
        path.write_bytes(sound)
        rewritten(path, change)
        assert_refused(cause)
    monkeypatch.setattr(reader, "_check_sums", lambda *_: None)  # now it fails at the very end
    assert_refused("the database refuses a row")


def test_a_failed_backup_leaves_no_file(rr, path, monkeypatch):
    def full_disk(_):
        raise OSError("No space left on device")

    monkeypatch.setattr(writer, "dump_rows", full_disk)
    with pytest.raises(OSError, match="No space"):
        back_up(path)
    assert list(path.parent.iterdir()) == []
