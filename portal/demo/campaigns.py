"""The demo's two campaigns, with their plans, entries and simulated uploads."""

from collections.abc import Iterable

from computations.plants.reference_fields import add_reference_field
from computations.plants.spec import FieldSpec
from labs.campaigns import open_campaign
from labs.enrolment import add_entry, enrol
from labs.models import (
    MODEL_CHOICES,
    Campaign,
    Entry,
    Lab,
    Material,
    MaterialKind,
    Quantity,
    User,
)
from portal.demo.accounts import email_of
from sitekit.jobs.models import Job
from sitekit.jobs.runner import run_job
from spectra.description import Description
from spectra.files import File
from spectra.readings import read_reflectance
from spectra.uploads import store_spectrum
from sunconic.simulation import LABS, PLAN, SAMPLES, SimulatedSpectrum, simulate_round_robin

PUBLISHED_SLUG = "demo-published"
SEED = 2023  # one at which chance neither hides a planted effect nor adds another
SENT_SO_FAR = {
    "A": ("antisoiling", "polymer"),
    "B": ("glass", "aluminium"),
    "C": ("glass", "antisoiling"),
    "D": ("glass", "polymer"),
}


def create_campaigns() -> None:
    coordinator = User.objects.get(email=email_of("coordinator"))
    materials = {
        sample.code: Material.objects.create(
            name=f"Simulated {sample.name}",
            kind=MaterialKind.COATED_GLASS if sample.code == "antisoiling" else sample.mirror,
            name_is_public=True,
            created_by=coordinator,
        )
        for sample in SAMPLES
    }

    first = _plan(PUBLISHED_SLUG, "Demo: first round robin", materials, coordinator)
    _add_trough(first, coordinator)
    _run(first, coordinator, simulate_round_robin(SEED))
    first.participations.update(shares_spectra=True)

    second = _plan("demo-open", "Demo: second round robin", materials, coordinator)
    second.conditions.create(quantity=Quantity.SUN_CONIC, incidence_deg=10, acceptance_mrad=12.3)
    spectra = simulate_round_robin(SEED + 1)
    _run(second, coordinator, (each for each in spectra if each.sample in SENT_SO_FAR[each.lab]))


def _plan(slug: str, title: str, materials: dict[str, Material], coordinator: User) -> Campaign:
    campaign = Campaign.objects.create(
        slug=slug, title=title, is_simulated=True, sigma_pt=0.005, rule="native"
    )
    campaign.coordinators.add(coordinator)
    for code, material in materials.items():
        campaign.samples.create(code=code, material=material)
    for target in PLAN:
        campaign.conditions.create(
            quantity=target.quantity,
            incidence_deg=target.incidence_deg,
            acceptance_mrad=target.acceptance_mrad,
        )
    return campaign


def _add_trough(campaign: Campaign, coordinator: User) -> None:
    """Add a reference field of troughs, and run its job at once.

    The job thus ends before any spectrum is stored, so that none is reduced twice.
    """
    spec = FieldSpec.of({"collector": "eurotrough", "latitude": 37.09, "longitude": -2.36})
    reference = add_reference_field(campaign, coordinator, "EuroTrough near Almería", spec)
    run_job(Job.objects.get(subject=str(reference.id)).id)


def _run(campaign: Campaign, coordinator: User, spectra: Iterable[SimulatedSpectrum]) -> None:
    entries = {lab.code: _enter(campaign, lab.code, lab.models) for lab in LABS}
    members = {code: entry.participation.lab.members.get() for code, entry in entries.items()}
    open_campaign(campaign, coordinator)
    weighting = campaign.weighting
    for spectrum in spectra:
        reading = read_reflectance(_as_file(spectrum), weighting)
        description = Description(
            spectrum.sample,
            spectrum.quantity,
            spectrum.incidence_deg,
            spectrum.acceptance_mrad,
            spectrum.polarisation,
            spectrum.expanded_uncertainty,
            spectrum.coverage_factor,
        )
        store_spectrum(entries[spectrum.lab], members[spectrum.lab], reading, description)


def _enter(campaign: Campaign, code: str, models: Iterable[str | None]) -> Entry:
    """Enrol a lab with an entry for each of its models, and return the one that counts."""
    lab = Lab.objects.get(name=f"Lab {code}")
    instrument, _ = lab.instruments.get_or_create(
        name=f"Simulated reflectometer {code}", uncertainty=0.007, coverage_factor=2
    )
    participation, first = enrol(campaign, lab), None
    for model in models:
        label = MODEL_CHOICES[model] if model else "Measured"
        entry = add_entry(
            participation, label, instrument=instrument, model=model or "", spectra_from=first
        )
        first = first or entry
    return participation.entries.get(counts=True)


def _as_file(spectrum: SimulatedSpectrum) -> File:
    cone = (
        "hemispherical" if spectrum.acceptance_mrad is None else f"{spectrum.acceptance_mrad:g}mrad"
    )
    polarised = "" if spectrum.polarisation == "unpolarised" else f"_{spectrum.polarisation}"
    name = f"{spectrum.sample}_{spectrum.incidence_deg:g}deg_{cone}{polarised}.csv"
    points = zip(spectrum.wavelength_nm, spectrum.value, strict=True)
    lines = ["Simulated data", "nm,%R", *(f"{nm:g},{100 * value:.3f}" for nm, value in points)]
    return File(name, "\n".join(lines).encode())
