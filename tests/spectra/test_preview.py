import io
import zipfile
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from sitekit.jobs.models import Job
from spectra.batches import rows
from spectra.models import DraftFile, DraftRow, Spectrum
from spectra.tasks import clear_drafts
from tests.support.batches import PAGE, Preview, zipped
from tests.support.rounds import run_jobs, table

FOLDER = {
    "glass_hemi.csv": table(0.95),
    "glass_30deg_15mrad_s_2.asc": table(0.93),
    "glass_30deg_15mrad_p_2.asc": table(0.91),
}


def stored(*fields):
    return sorted(Spectrum.objects.current().values_list(*fields))


def test_nothing_counts_until_it_is_confirmed(preview):
    preview.drop(FOLDER)
    assert preview.states == ["ready"] * 3
    assert preview.verdicts["glass_hemi.csv"].row.solar_weighted == pytest.approx(0.95)
    assert 'title="From the plan, which leaves no choice"' in preview.page.text
    assert not Spectrum.objects.exists()
    assert not Job.objects.filter(kind="reduce").exists()
    assert "/progress/" in preview.confirm().url
    assert stored("incidence_deg", "polarisation", "replicate") == [
        (8, "unpolarised", 1),
        (30, "p", 2),
        (30, "s", 2),
    ]
    assert not DraftFile.objects.exists()


def test_a_bad_file_and_an_unanswered_row_do_not_hold_up_the_others(preview):
    members = {**FOLDER, "report.pdf": b"%PDF-1.7", "scan7.csv": table(0.8), "old.zip": zipped({})}
    preview.drop({"all.zip": zipped(members), "cut.zip": zipped(FOLDER)[:-30]})
    assert preview.page.text.count("</strong> is left out") == 3
    preview.confirm()
    assert len(stored("id")) == 3
    assert preview.states == ["open"]
    assert (
        preview.verdicts["scan7.csv"].notes["sample"]
        == "Give the sample, the quantity and the incidence angle."
    )


def test_many_rows_are_edited_at_once_and_are_then_no_longer_guesses(preview):
    preview.drop({"a_10deg.csv": table(0.9), "b_30deg.csv": table(0.8), "c.csv": table(0.7)})
    preview.edit(sample="polymer", quantity="sun_conic", acceptance_mrad="14,8")
    preview.edit("c.csv", use="skip")
    assert list(preview.verdicts["b_30deg.csv"].row.guessed) == ["incidence_deg"]
    preview.confirm()
    assert stored("sample__code", "incidence_deg", "acceptance_mrad") == [
        ("polymer", 10, 14.8),
        ("polymer", 30, 14.8),
    ]


@pytest.mark.parametrize(
    "change",
    [{"incidence_deg": "nan"}, {"replicate": 10**30}, {"specimen": "\0"}, {"zero": "x"}],
)
def test_an_odd_edit_is_refused(preview, change):
    preview.drop(FOLDER)
    assert preview.edit(**change).status_code == 400
    assert preview.post("rows", rows="no id").status_code == 400


def test_an_open_unit_must_be_answered(preview):
    preview.drop({"glass_hemi.csv": table(0.02).replace(b"%R", b"R")})
    assert list(preview.verdicts["glass_hemi.csv"].notes) == ["value_unit"]
    preview.edit(value_unit="percent")
    preview.confirm()
    assert Spectrum.objects.get().value[0] == pytest.approx(0.02)


def test_dropping_a_folder_again_adds_nothing_even_where_guesses_were_corrected(preview):
    preview.drop(FOLDER)
    preview.edit("glass_hemi.csv", incidence_deg=6)
    preview.drop(FOLDER)
    assert preview.verdicts["glass_hemi.csv"].row.incidence_deg == 6
    preview.confirm()
    preview.drop({**FOLDER, "glass_30deg_15mrad_s_2 (1).asc": table(0.93)})
    preview.edit(use="replicate")
    assert preview.states == ["known"] * 4


@pytest.mark.parametrize(("use", "levels"), [("replace", [0.94]), ("replicate", [0.95, 0.94])])
def test_new_data_of_a_stored_measurement_waits_for_a_choice(lab, preview, use, levels):
    lab.upload(table(0.95))
    preview.drop({"glass_hemi.csv": table(0.94)})
    assert preview.states == ["exists"]
    preview.edit(use=use)
    preview.confirm()
    current = Spectrum.objects.current().order_by("replicate")
    assert [each.value[0] for each in current] == pytest.approx(levels)
    preview.drop({"glass_hemi.csv": table(0.95)})
    assert preview.states == ["known"]


def test_one_of_several_replicates_is_replaced_only_by_its_number(lab, preview):
    lab.upload(table(0.95), name="one.csv")
    lab.upload(table(0.96), name="two.csv")
    preview.drop({"glass_hemi.csv": table(0.94)})
    preview.edit(use="replace")
    assert preview.states == ["exists"]
    preview.edit(replicate=2)
    preview.confirm()
    assert stored("replicate", "file__name") == [(1, "one.csv"), (2, "glass_hemi.csv")]


def test_a_stored_file_can_be_described_anew(lab, preview):
    lab.upload(table(0.95), name="polymer_hemi.csv")
    preview.drop({"polymer_hemi.csv": table(0.95)})
    preview.edit(use="replace")
    preview.confirm()
    assert stored("sample__code") == [("polymer",)]


def test_mistakes_are_shown_before_confirming(lab, preview):
    lab.upload(table(0.90))
    preview.drop({"glass_10deg_15mrad_s.csv": table(0.93), "polymer_hemi.csv": table(0.90)})
    conic, copy = (" ".join(each.warnings) for each in preview.verdicts.values())
    assert "above the hemispherical reflectance by 3.0" in conic
    assert "has no p spectrum" in conic
    assert "exactly those of scan.csv" in copy


def test_only_the_rows_that_were_shown_are_confirmed(preview):
    preview.drop(FOLDER)
    shown = preview.page.context["ready"]
    preview.drop({"polymer_hemi.csv": table(0.9)})
    for _ in range(2):
        preview.post("confirm", rows=shown)
    assert (len(stored("id")), preview.states) == (3, ["ready"])


def test_a_draft_is_private_to_its_lab(rr, lab, preview):
    preview.drop(FOLDER)
    ids, other = preview.page.context["ready"], Preview(rr.labs[1])
    assert other.verdicts == {}
    assert other.post("rows", rows=ids, use="skip").status_code == 400
    other.post("confirm", rows=ids)
    other.post("discard")
    assert other.browser.get(f"{PAGE}?entry={lab.entry.code}").status_code == 404
    assert preview.states == ["ready"] * 3


def test_a_closed_campaign_takes_no_draft(rr, preview):
    preview.drop(FOLDER)
    ids = preview.page.context["ready"]
    rr.close()
    assert "takes no uploads" in preview.drop({"late.csv": table(0.9)}).text
    preview.post("confirm", rows=ids)
    assert not Spectrum.objects.exists()


def test_a_draft_is_bounded_and_cleared_when_forgotten(preview, monkeypatch):
    monkeypatch.setattr(rows, "MOST_ROWS", 3)
    preview.drop(FOLDER)
    assert "up to 3 series" in preview.drop({"more.csv": table(0.9)}).text
    for days, left in ((13, 3), (15, 0)):
        DraftFile.objects.update(touched_at=timezone.now() - timedelta(days=days))
        clear_drafts.request("")
        run_jobs()
        assert DraftRow.objects.count() == left


def test_the_table_needs_no_more_queries_for_more_rows(preview):
    counts = []
    for numbers in (range(1, 3), range(3, 10)):
        preview.drop({f"glass_hemi_{n}.csv": table(0.9 + n / 1000) for n in numbers})
        with CaptureQueriesContext(connection) as queries:
            assert preview.states[-1] == "ready"
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_typed_values_become_rows_and_a_slip_is_named_in_the_box(lab, preview):
    typed = "nm; glass 10deg 15mrad; glass 30deg 15mrad\r\n550; 93,2; 92,8\r\n660; 94,1; 93,9"
    assert "line 3" in lab.browser.post(PAGE, {"values": typed.replace("94,1", "9a,1")}).text
    lab.browser.post(PAGE, {"values": typed})
    preview.confirm()
    spectrum = Spectrum.objects.get(incidence_deg=30, acceptance_mrad=15)
    assert spectrum.wavelength_nm.tolist() == [550, 660]
    assert spectrum.value == pytest.approx([0.928, 0.939])


def filled_in(workbook, columns):
    """The workbook with two rows of numbers written into its own XML."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    added = "".join(
        f'<row r="{line}">'
        + "".join(f'<c r="{name}{line}"><v>{v[line - 2]}</v></c>' for name, v in columns.items())
        + "</row>"
        for line in (2, 3)
    )
    sheet = "xl/worksheets/sheet2.xml"
    parts[sheet] = parts[sheet].replace(b"</sheetData>", f"{added}</sheetData>".encode())
    return zipped(parts)


def test_the_workbook_uploads_back_each_time_more_is_filled_in(rr, lab, preview):
    rr.campaign.title = "=SUM(1,2) at 45 deg"
    rr.campaign.save()
    workbook = lab.browser.get(f"{PAGE}workbook/").content
    columns = {"E": (550, 660), "F": (93, 94)}
    preview.drop({"measurements.xlsx": filled_in(workbook, columns)})
    preview.confirm()
    preview.drop(
        {"measurements.xlsx": filled_in(workbook, columns | {"I": (550, 660), "J": (91, 92)})}
    )
    assert preview.states == ["known", "ready"]
    preview.confirm()
    assert stored("sample__code", "quantity", "incidence_deg", "acceptance_mrad") == [
        ("glass", "sun_conic", 30, 15),
        ("polymer", "hemispherical", 8, None),
    ]
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())
