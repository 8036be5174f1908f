import json

import numpy as np

from computations.comparisons.models import Exclusion
from labs.enrolment import set_consent
from labs.models import Material
from labs.signals import setup_changed
from publications.reports import api
from tests.publications.reports.conftest import (
    LEVELS,
    fetch,
    get,
    listed,
    measured,
    text_of,
    unzipped,
)
from tests.support.rounds import Round, table


def all_that_is_public(client):
    archive = unzipped(fetch(client, "archive.zip"))
    workbook = unzipped(fetch(client, "tables.xlsx"))
    del workbook["theme/theme1.xml"]  # Excel's own, which speaks of alpha
    packed = [*archive.values(), *workbook.values()]
    page = client.get("/publications/rr/1/").text
    parts = [text_of(fetch(client, "report.pdf")), page, json.dumps(listed(client)), *archive]
    return " ".join([*parts, *(content.decode() for content in packed)])


def test_under_codes_no_file_names_a_lab_even_where_a_coordinator_does(rr, client):
    rr.campaign.participations.update(shares_spectra=True)
    Exclusion.objects.create(
        entry=rr.labs[3].entry,
        sample=rr.campaign.samples.get(code="glass"),
        key=rr.campaign.conditions.get(quantity="hemispherical").id,
        author=rr.coordinator.user,
        reason="LAB  Delta made scan-of-delta.csv of Product glass on Instrument delta, unwarmed.",
    )
    setup_changed.send(None, campaign=rr.campaign)
    rr.publish()
    public = all_that_is_public(client)
    assert "[withheld] made [withheld] of [withheld] on [withheld], unwarmed." in public
    for secret in [*LEVELS, "scan-of", "product glass", "@example.org"]:
        assert secret not in public.lower()
    sheet = text_of(fetch(rr.labs[0].api, f"sheet-{rr.labs[0].participation.code}.pdf"))
    assert [name for name in LEVELS if name in sheet] == ["alpha"]


def test_open_names_show_labs_and_instruments_but_no_files(db, client):
    measured(open_names=True).publish()
    assert "Lab delta Instrument delta" in text_of(fetch(client, "report.pdf"))
    assert "scan-of" not in all_that_is_public(client)


def test_spectra_are_in_the_archive_only_while_their_lab_consents(rr, client, monkeypatch):
    def sharing():
        files = unzipped(fetch(client, "archive.zip"))
        return [name.split("/")[1] for name in files if name.startswith("spectra/")]

    monkeypatch.setattr(api, "WAIT_FOR_FILE_S", 0)
    lab = rr.labs[1]
    set_consent(lab.participation, lab.user, shares_spectra=True)
    rr.publish()
    assert sharing() == [lab.entry.code]
    results = fetch(client, "results.csv")
    set_consent(lab.participation, lab.user, shares_spectra=False)
    assert get(client, "archive.zip").status_code == 409
    assert sharing() == []
    assert fetch(client, "results.csv") == results


def test_a_finding_on_a_spectrum_is_printed_only_with_its_labs_consent(db, client):
    rr = Round.create(labs=LEVELS)
    nm, noise = np.arange(300.0, 2501, 5), np.random.default_rng(1)
    for lab, shift_nm in zip(rr.labs, (0, 0, 0, 8), strict=True):
        mirror = 0.1 + 0.84 / (1 + np.exp((370 + shift_nm - nm) / 12))
        lab.upload(table(mirror + noise.normal(0, 0.0005, nm.size), nm))
    rr.publish()
    delta, finding = rr.labs[3], "wavelength shift."
    assert finding in text_of(fetch(delta.api, f"sheet-{delta.participation.code}.pdf"))
    assert finding not in text_of(fetch(client, "report.pdf"))
    rr.campaign.participations.update(shares_spectra=True)
    report = text_of(fetch(client, "report.pdf"))
    assert f"{delta.entry.code}: {finding}" in report
    assert "Spectra less the consensus spectrum" in report


def test_a_supplier_can_take_back_a_products_name(rr, client):
    Material.objects.update(name_is_public=True)
    rr.publish()
    assert "Product glass" in all_that_is_public(client)
    Material.objects.update(name_is_public=False)
    assert "Product glass" not in all_that_is_public(client)


def test_published_files_outlast_a_change_of_method(rr, client, monkeypatch):
    rr.publish()
    published = fetch(client, "results.csv")
    monkeypatch.setattr("sitekit.jobs.digests.METHOD_VERSION", 0)
    assert get(client, "results.csv").content == published
