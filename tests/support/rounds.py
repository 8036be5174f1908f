"""A small round robin in the test database, and the ways in which its people act."""

import copy
from dataclasses import dataclass, field

import numpy as np
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from computations.comparisons.publication import publish
from labs.campaigns import close_campaign
from labs.enrolment import add_entry, enrol
from labs.models import Campaign, Entry, Lab, Material, State, User
from labs.tokens import create_token
from sitekit.jobs.models import Job
from sitekit.jobs.runner import run_job

WAVELENGTH_NM = np.arange(300.0, 2501, 20)


def table(reflectance, wavelength_nm=WAVELENGTH_NM):
    """A spectrum file. A flat one's solar-weighted value is its level, by any rule."""
    values = np.broadcast_to(reflectance, np.shape(wavelength_nm))
    rows = (f"{nm:g},{100 * value:.8f}" for nm, value in zip(wavelength_nm, values, strict=True))
    return "\n".join(["nm,%R", *rows, ""]).encode()


def scattered(level, sigma_nm, incidence_deg=10, wavelength_nm=WAVELENGTH_NM):
    """Equation 1 of Sutter et al. 2019, on a flat hemispherical spectrum."""
    phase = 4 * np.pi * sigma_nm * np.cos(np.radians(incidence_deg)) / np.asarray(wavelength_nm)
    return level * np.exp(-(phase**2))


def run_jobs():
    """Do a worker's work, until no job is left."""
    for _ in range(1000):
        job = Job.objects.unfinished().order_by("requested_at").first()
        if job is None:
            return
        run_job(job.id)
    raise AssertionError(f"{job} never finishes")


def assert_scores_follow_from_their_terms(cells):
    """Compute each En and z of the API's cells by hand, from the figures beside it."""
    scored = [(cell, lab) for cell in cells for lab in cell["labs"] if lab["en"] is not None]
    assert scored
    for cell, lab in scored:
        assert np.isclose(lab["en"], (lab["value"] - lab["en_centre"]) / 2 / lab["en_uncertainty"])
        if cell["sigma_pt"]:
            divisor = np.hypot(cell["sigma_pt"], cell["extra_uncertainty"])
            assert np.isclose(lab["z"], (lab["value"] - cell["z_centre"]) / divisor)


class Person:
    """Has a signed-in `browser`, and an `api` client with a token."""

    def __init__(self, email, **fields):
        self.user = User.objects.create_user(email, "correct horse", **fields)
        self.api = Client(headers={"Authorization": f"Token {create_token(self.user, 'test')}"})
        self.browser = Client()
        self.browser.force_login(self.user)

    def __deepcopy__(self, memo):
        """Give the copy new clients, since a used one holds middleware with its settings."""
        twin = memo[id(self)] = copy.copy(self)
        for old in (self.api, self.browser):
            new = memo[id(old)] = Client(**old.defaults)
            new.cookies = copy.deepcopy(old.cookies)
        vars(twin).update(copy.deepcopy(vars(self), memo))
        return twin


class Member(Person):
    entry: Entry

    def __init__(self, campaign, name):
        super().__init__(f"{name}@example.org")
        self.campaign = campaign
        self.lab = Lab.objects.create(name=f"Lab {name}")
        self.lab.members.add(self.user)
        instrument = self.lab.instruments.create(
            name=f"Instrument {name}", uncertainty=0.007, coverage_factor=2
        )
        self.participation = enrol(campaign, self.lab)
        self.entry = add_entry(self.participation, "Measured", instrument=instrument)

    def upload(self, content, *, name="scan.csv", **fields):
        """Through the API. By default it is hemispherical, of `glass`, at 8 degrees."""
        fields = {"sample": "glass", "quantity": "hemispherical", "incidence_deg": 8, **fields}
        return self.api.post(
            f"/api/v1/campaigns/{self.campaign.slug}/spectra/",
            {"file": SimpleUploadedFile(name, content), **fields},
        )

    def upload_conic(self, content, **fields):
        conic = {"quantity": "sun_conic", "incidence_deg": 10, "acceptance_mrad": 15}
        return self.upload(content, **{**conic, **fields})

    def result_of(self, uploaded):
        assert uploaded.status_code in (200, 201), uploaded.json()
        run_jobs()
        return self.api.get(f"/api/v1/spectra/{uploaded.json()['id']}/").json()


@dataclass
class Round:
    """Open, with `glass` and `polymer`, hemispherical at 8° and sun-conic at 10, 30 and 60°."""

    campaign: Campaign
    coordinator: Person
    labs: list[Member] = field(default_factory=list)

    @classmethod
    def create(cls, slug="rr", labs=("alpha", "beta"), **settings):
        coordinator = Person(f"coordinator-{slug}@example.org", is_coordinator=True)
        campaign = Campaign.objects.create(
            slug=slug, title="Round robin", state=State.OPEN, **{"rule": "native"} | settings
        )
        campaign.coordinators.add(coordinator.user)
        for code in ("glass", "polymer"):
            material = Material.objects.create(
                name=f"Product {code}", kind=f"silvered-{code}", created_by=coordinator.user
            )
            campaign.samples.create(code=code, material=material)
        campaign.conditions.create(quantity="hemispherical", incidence_deg=8)
        for angle in (10, 30, 60):
            campaign.conditions.create(
                quantity="sun_conic", incidence_deg=angle, acceptance_mrad=15
            )
        return cls(campaign, coordinator, [Member(campaign, name) for name in labs])

    def use_consensus(self, consensus):
        self.campaign.consensus = consensus
        self.campaign.save(update_fields=["consensus"])

    def add_labs(self, *names):
        self.labs += [Member(self.campaign, name) for name in names]

    def close(self):
        run_jobs()
        close_campaign(self.campaign, self.coordinator.user)

    def publish(self):
        self.close()
        run_jobs()
        return publish(self.campaign, self.coordinator.user)

    def comparison(self, person=None):
        run_jobs()
        return (person or self.coordinator).api.get(
            f"/api/v1/campaigns/{self.campaign.slug}/comparison/"
        )
