"""A simulated site with something of every kind that users store."""

import hashlib
from datetime import date, timedelta

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone

from computations.comparisons.models import Cell, Message
from computations.comparisons.publication import publish
from computations.comparisons.review import (
    end_resubmission,
    exclude,
    set_reference,
    write_message,
)
from labs.campaigns import allow_resubmission, start_correction
from labs.invitations import invite_member
from labs.models import Step
from labs.specimens import add_specimens, record_handover
from labs.visibility import campaign_viewpoint
from tests.support.batches import Preview
from tests.support.fields import ALMERIA, FIELD, computed, on_layout, upload
from tests.support.rounds import Round, run_jobs, scattered, table

LEVELS = (0.940, 0.942, 0.975)


def fill_site():
    """Returns what the site then answers, with the token and path of each question."""
    rr = Round.create(labs=("alpha", "beta", "gamma"), is_simulated=True, sigma_pt=0.005)
    field = _prepare(rr)
    _measure(rr)
    rr.publish()
    _resubmit(rr)
    _exclude_and_publish(rr)
    computed(rr.coordinator.api, FIELD, field)
    asked = [(person.api.defaults["HTTP_AUTHORIZATION"], path) for person, path in _questions(rr)]
    return [[token, path, answer_to(token, path)] for token, path in asked]


def answer_to(token, path):
    """The JSON, or a download's checksum."""
    answer = computed(Client(headers={"Authorization": token}), path)
    assert answer.status_code == 200, (path, answer.content)
    if "Content-Disposition" in answer:
        return hashlib.sha256(answer.getvalue()).hexdigest()
    return answer.json()


def _prepare(rr):
    coordinator, glass = rr.coordinator, rr.campaign.samples.get(code="glass")
    invite_member(rr.labs[0].lab, rr.labs[0].user, "colleague@example.org")
    add_specimens([glass], ["G1"])
    viewpoint, day = campaign_viewpoint(coordinator.user, "rr"), date(2025, 3, 1)
    record_handover(viewpoint, glass.specimens.all(), Step.SENT_TO, day, "Boxed", rr.labs[0].lab)
    _ok(coordinator.api.post("/api/v1/sites/", {"name": "Almería", **ALMERIA}))
    field = on_layout(_ok(upload(coordinator.api)))
    _ok(coordinator.browser.post("/campaigns/rr/fields/new/", {"name": "Tower", **field}))
    rr.campaign.participations.update(shares_spectra=True)
    return field


def _measure(rr):
    for lab, level in zip(rr.labs, LEVELS, strict=True):
        _ok(lab.upload(table(level), name="Łódź, hemispherical.csv"))
        for angle in (10, 30, 60):
            _ok(lab.upload_conic(table(scattered(level, 8, angle)), incidence_deg=angle))

    lab = rr.labs[0]
    mirror = {"name": "RM 1", "certified_on": "2020-01-01", "incidence_deg": 8}
    certificate = SimpleUploadedFile("certificate.csv", table(0.95))
    _ok(lab.api.post("/api/v1/campaigns/rr/reference-mirrors/", {"file": certificate, **mirror}))
    relative = _ok(lab.upload(table(0.98), sample="polymer")).json()["id"]
    _ok(lab.upload(table(0.98), sample="polymer", reference="RM 1", replaces=relative))
    lone = _ok(lab.upload_conic(table(0.92), sample="polymer", polarisation="s")).json()["id"]
    _ok(lab.upload_conic(table(0.96), sample="polymer", incidence_deg=30))
    _ok(lab.api.post(f"/api/v1/spectra/{lone}/withdrawal/", {"reason": "Wrong piece"}))
    _ok(Preview(lab).drop({"unconfirmed.csv": table(0.9)}))
    run_jobs()
    _ok(lab.browser.get(f"/entries/{lab.entry.id}/fits/glass/"))


def _resubmit(rr):
    by, lab = rr.coordinator.user, rr.labs[1]
    start_correction(rr.campaign, by, "One lab's reference mirror had aged.")
    allow_resubmission(lab.participation, by, timezone.now() + timedelta(days=1))
    earlier = lab.entry.spectra.get(quantity="hemispherical")
    _ok(lab.upload(table(0.941), replaces=earlier.id))
    end_resubmission(lab.participation, by)
    run_jobs()


def _exclude_and_publish(rr):
    by, outlier = rr.coordinator.user, rr.labs[2].entry
    cells = Cell.objects.filter(evaluation__is_current=True, sample__code="glass")
    cell = cells.get(quantity="hemispherical")
    question = Message(entry=outlier, sample=cell.sample, key=cell.key, text="Which mirror?")
    write_message(campaign_viewpoint(by, "rr"), question)
    exclude(cell, outlier, by, "Aged reference mirror")
    set_reference(cell, by, 0.941, 0.001, "Simulated certificate")
    run_jobs()
    publish(rr.campaign, by, "One result is excluded.")
    run_jobs()


def _questions(rr):
    coordinator, lab = rr.coordinator, rr.labs[0]
    yield lab, "/api/v1/campaigns/rr/spectra/"
    yield lab, "/api/v1/campaigns/rr/reference-mirrors/"
    for spectrum in lab.entry.spectra.all():
        yield lab, f"/api/v1/spectra/{spectrum.id}/file/"
    for path in ("sites", "field-files", "campaigns/rr"):
        yield coordinator, f"/api/v1/{path}/"
    trough = "&".join(f"{name}={value}" for name, value in ALMERIA.items())
    for version in (1, 2):
        yield lab, f"/api/v1/campaigns/rr/comparison/?version={version}"
        yield lab, f"{FIELD}?{trough}&version={version}"
    for publication in rr.campaign.publications.all():
        for output in publication.outputs.all():
            files = f"/api/v1/campaigns/rr/publications/{publication.version}/files"
            yield coordinator, f"{files}/{output.name}"


def _ok(answer):
    assert answer.status_code < 400, answer.text
    return answer
