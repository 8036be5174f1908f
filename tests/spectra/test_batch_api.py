import json

import pytest

from spectra.models import DraftFile, Spectrum
from tests.support.batches import send_batch
from tests.support.rounds import table

FILES = {"glass_hemi.csv": table(0.95), "scan.csv": table(0.9), "notes.txt": b"cleaned twice"}


def states(answer):
    return [row["state"] for row in answer.json()["rows"]]


def test_a_dry_run_says_what_would_happen_and_keeps_nothing(lab):
    answer = send_batch(lab, FILES, dry_run=True)
    assert (answer.status_code, states(answer)) == (200, ["ready", "open"])
    assert answer.json()["rows"][0]["guessed"]["incidence_deg"] == "plan"
    assert answer.json()["unread"][0]["file"] == "notes.txt"
    assert not Spectrum.objects.exists()
    assert not DraftFile.objects.exists()


def test_rows_are_described_by_name_and_sending_again_stores_nothing(rr, lab):
    rows = json.dumps([{"file": "scan.csv", "sample": "Polymer", "incidence_deg": 7}])
    first = send_batch(lab, FILES, rows=rows, quantity="hemispherical")
    assert (first.status_code, states(first)) == (201, ["stored", "stored"])
    assert Spectrum.objects.get(sample__code="polymer").incidence_deg == 7
    rr.close()
    again = send_batch(lab, FILES, rows=rows, quantity="hemispherical", if_existing="replicate")
    assert (again.status_code, states(again)) == (200, ["known", "known"])
    assert again.json()["rows"][1]["id"] == first.json()["rows"][1]["id"]


def test_a_correction_is_held_back_until_the_caller_says_so_and_is_not_undone(lab):
    old, new = {"glass_hemi.csv": table(0.95)}, {"glass_hemi_new.csv": table(0.94)}
    send_batch(lab, old)
    assert states(send_batch(lab, old | new)) == ["known", "exists"]
    assert states(send_batch(lab, old | new, if_existing="replace")) == ["known", "stored"]
    assert states(send_batch(lab, old | new, if_existing="replace")) == ["known", "known"]
    assert Spectrum.objects.current().get().value[0] == pytest.approx(0.94)


@pytest.mark.parametrize(
    "fields",
    [
        {"rows": "{"},
        {"rows": "7"},
        {"rows": '[{"file": "absent.csv"}]'},
        {"rows": '[{"file": "scan.csv", "incidence_deg": NaN}]'},
        {"reference": "absent"},
        {"zero": "absent"},
        {"entry": "absent"},
    ],
)
def test_a_wrong_field_is_named(lab, fields):
    answer = send_batch(lab, FILES, **fields)
    assert (answer.status_code, list(answer.json())) == (400, list(fields))
