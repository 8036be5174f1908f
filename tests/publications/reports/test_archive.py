"""The site's own archive, recomputed. tests/cli/test_reproduce.py tampers with one."""

import numpy as np

from computations.comparisons.models import ReferenceValue
from labs.enrolment import add_entry
from labs.models import Entry, Material
from labs.signals import setup_changed
from spectra.models import Spectrum
from sunconic.archive import reproduce
from sunconic.readers import read
from tests.publications.reports.conftest import fetch, text_of, unzipped
from tests.support.rounds import scattered, table


def test_models_replicates_a_reference_and_drift_recompute_after_the_plan_moves_on(
    rr, client, tmp_path
):
    alpha, beta, gamma, _ = rr.labs
    rr.campaign.participations.exclude(id=gamma.participation.id).update(shares_spectra=True)
    add_entry(alpha.participation, "Model", model="tis_e", spectra_from=alpha.entry)
    few_nm = np.array([450.0, 550, 650])
    alpha.upload_conic(table(scattered(0.94, 8, wavelength_nm=few_nm), few_nm))
    beta.upload(table(0.944), replicate=2)
    beta.upload_conic(table(0.93), polarisation="s")
    beta.upload_conic(table(0.91), polarisation="p")
    later = add_entry(gamma.participation, "After the round", repeats=gamma.entry)
    gamma.upload(table(0.938), entry=later.code)
    ReferenceValue.objects.create(
        sample=rr.campaign.samples.get(code="glass"),
        key=rr.campaign.conditions.get(incidence_deg=10).id,
        value=0.92,
        standard_uncertainty=0.002,
        source="A certificate",
        author=rr.coordinator.user,
    )
    setup_changed.send(None, campaign=rr.campaign)
    publication = rr.publish()
    assert publication.evaluation.cells.filter(reference__isnull=False, extra_uncertainty__gt=0)

    Entry.objects.update(model="")
    Material.objects.update(kind="aluminium", cover_index=1.8)
    Spectrum.objects.update(withdrawn_at=publication.created_at)
    rr.campaign.conditions.filter(incidence_deg=60).delete()
    (tmp_path / "a.zip").write_bytes(fetch(client, "archive.zip"))
    found = reproduce(tmp_path / "a.zip")
    assert found.differences == ()
    report = text_of(fetch(client, "report.pdf"))
    assert "15 mrad A certificate" in report
    assert "Hemispherical, 8° −0.30 0.35" in report  # the drift, and U = 2 * 0.3 / sqrt(3)
    assert found.results_from_spectra == 8  # alpha 1, its model 4, beta 2, delta 1


def test_a_shared_spectrum_is_a_table_that_sunconic_reads(rr, client, tmp_path):
    rr.campaign.participations.filter(id=rr.labs[3].participation.id).update(shares_spectra=True)
    rr.publish()
    files = unzipped(fetch(client, "archive.zip"))
    (content,) = (files[name] for name in files if name.startswith("spectra/"))
    (tmp_path / "spectrum.csv").write_bytes(content)
    (series,) = read(tmp_path / "spectrum.csv").series
    np.testing.assert_allclose(series.value, 0.99)
