import csv
import io
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import matplotlib
import pytest

from computations.comparisons.publication import publish
from computations.plants.reference_fields import add_reference_field
from computations.plants.spec import FieldSpec
from labs.campaigns import start_correction
from labs.models import Campaign, Lab
from labs.plans import change_method
from publications.reports.pdf.document import Column, Document, Paragraph, Table, as_pdf
from publications.reports.pdf.drawing import as_svg
from sitekit.pagekit.charts import Chart, Trace
from tests.publications.reports.conftest import (
    LEVELS,
    fetch,
    measured,
    pages_of,
    sheets_of,
    text_of,
    unzipped,
)
from tests.support.fields import ALMERIA, measure
from tests.support.rounds import run_jobs

MARKUP = '=1+1 Łódź Ελλάδα Москва #panic("x") *b* _i_ $x$ <a> @b \\ // `c` [d]'


def test_the_report_and_the_sheet_give_the_values_and_the_signal(rr, client):
    rr.publish()
    delta = rr.labs[3]
    report = text_of(fetch(client, "report.pdf"))
    assert "Hemispherical, 8° 94.10 0.40 3 of 4" in report  # U = 2 * 0.35 / sqrt(3)
    scores = "En +6.06 (94.10; 0.81) z +9.70 (94.15; 0.50)"  # 0.81 = 0.7 sqrt(1 + 1 / 3)
    assert f"{delta.entry.code} [99.00 ± 0.70] +4.90 {scores} action" in report
    assert f"{delta.entry.code} 0 of 1 outside the consistent majority (1)" in report
    assert "Simulated" not in report
    sheet = text_of(fetch(delta.api, f"sheet-{delta.participation.code}.pdf"))
    assert f"Your code is {delta.participation.code}." in sheet
    assert "99.00 0.70 94.10 0.40 +4.90 +6.06 +9.70 Action" in sheet


def test_the_summary_and_the_sheet_both_count_the_signals_of_derived_values(rr, client):
    for lab, level in zip(rr.labs, LEVELS.values(), strict=True):
        measure(lab, dict.fromkeys((10, 30, 60), level))
    add_reference_field(rr.campaign, rr.coordinator.user, "Trough", FieldSpec.of(ALMERIA))
    rr.publish()
    summary = pages_of(fetch(client, "report.pdf"))[0]
    assert "Scoring gave no warnings and 4 action signals" in summary  # delta, in each condition
    assert "derived from these results add no warnings and 2 action signals." in summary
    delta = rr.labs[3]
    sheet = text_of(fetch(delta.api, f"sheet-{delta.participation.code}.pdf"))
    assert "with no warnings and 6 action signals" in sheet


def test_the_csv_has_fractions_and_the_workbook_percent(rr, client):
    rr.publish()
    (row,) = csv.DictReader(io.StringIO(fetch(client, "assigned-values.csv").decode("utf-8-sig")))
    assert float(row["assigned_value"]) == pytest.approx(0.941)
    headings, *rows = sheets_of(fetch(client, "tables.xlsx"))["Results"]
    by_lab = {row[2]: dict(zip(headings, row, strict=True)) for row in rows}
    delta = by_lab[rr.labs[3].entry.code]
    assert [delta["Value"], delta["U"], delta["Deviation"]] == pytest.approx([99, 0.7, 4.9])
    assert delta["Signal"] == "action"


def test_simulated_data_say_so_on_every_page_even_of_a_single_lab(db, client):
    rr = measured({"alpha": 0.9}, is_simulated=True)
    rr.publish()
    report = pages_of(fetch(client, "report.pdf"))
    sheet = pages_of(fetch(rr.labs[0].api, f"sheet-{rr.labs[0].participation.code}.pdf"))
    assert len(report) > 1
    assert all("Simulated data" in page for page in report + sheet)
    assert "No result could be scored" in report[0]
    for rows in sheets_of(fetch(client, "tables.xlsx")).values():
        assert rows[0][0].startswith("Simulated data")


def test_users_text_stays_text(db, client):
    rr = measured({"alpha": 0.9}, open_names=True)
    Campaign.objects.update(title=MARKUP)
    Lab.objects.update(name=MARKUP)
    rr.publish()
    assert MARKUP in pages_of(fetch(client, "report.pdf"))[0]
    workbook = fetch(client, "tables.xlsx")
    assert ["Title", MARKUP] in sheets_of(workbook)["About"]
    assert not any(b"<f>" in part for part in unzipped(workbook).values())
    assert MARKUP in unzipped(fetch(client, "archive.zip"))["CITATION.txt"].decode()


def test_a_correction_shows_its_reason_and_the_change_of_method(rr, client):
    rr.publish()
    start_correction(rr.campaign, rr.coordinator.user, "The rule was wrong.")
    change_method(rr.campaign, rr.coordinator.user, "As agreed.", rule="5nm")
    run_jobs()
    publish(rr.campaign, rr.coordinator.user, "Sums replace the trapezoid rule.")
    rr.campaign.publications.get(version=1).outputs.all().delete()
    first, second = (text_of(fetch(client, "report.pdf", version)) for version in (1, 2))
    for words in ("Sums replace the trapezoid rule.", "Plain sums", "As agreed."):
        assert words in second
        assert words not in first
    assert "has been corrected" in client.get("/publications/rr/1/").text


@pytest.mark.parametrize(("paragraphs", "rows"), [(0, 46), (21, 20), (34, 5), (34, 20)])
def test_a_page_break_never_parts_a_table_from_its_note(paragraphs, rows):
    table = Table("Values", [Column("Lab", 1)], [["A cell"]] * rows, note="The note. " * 30)
    body = [*[Paragraph("Words.")] * paragraphs, table]
    pdf = as_pdf(Document("Sheet", "", "", "", False, [], body), datetime.now(UTC))
    (noted,) = (page for page in pages_of(pdf) if "The note." in page)
    assert "A cell" in noted


def test_charts_drawn_in_threads_are_alike_and_leave_the_style_alone():
    chart = Chart("c", "Title", "$x$ <&>", "y", (Trace("a", [0, 1], [1, 2], error=[0.1, 0.2]),))
    before = matplotlib.rcParams["font.size"]
    with ThreadPoolExecutor(4) as pool:
        (svg,) = set(pool.map(lambda _: as_svg(chart, 3, 2), range(4)))
    assert "$x$ &lt;&amp;&gt;" in svg
    assert matplotlib.rcParams["font.size"] == before
