"""Simulated campaigns of any size, written straight into the database."""

from itertools import product
from uuid import uuid4

import numpy as np
from django.db import transaction
from django.utils import timezone

from computations.comparisons.evaluation import evaluate
from computations.results.models import Fit, Origin, Reduction, Result, Verdict, WeightedValue
from computations.results.tasks import reduce_spectra, reduction_subject
from labs.enrolment import add_entry, enrol
from labs.models import Campaign, Condition, Entry, Lab, Material, Sample, State, User
from sitekit.jobs.digests import METHOD_VERSION
from sitekit.jobs.models import Job, Status
from spectra.models import Polarisation, Spectrum, StoredFile
from sunconic.simulation.faults import GRID_NM, mirror

COORDINATOR = "coordinator@example.org"
PLAN = [
    ("hemispherical", 8, None),
    *(("sun_conic", angle, cone) for cone in (15, 25, 46) for angle in (10, 30, 60)),
]
LEVEL = 0.94
MIRROR = mirror(GRID_NM)
STORED_POINTS = slice(None, None, 4)  # every 20 nm, or 100,000 spectra would fill a gigabyte


@transaction.atomic
def plan_campaign(
    slug: str, labs: int, samples: int, conditions: int = len(PLAN), *, maker: int = 0
) -> Campaign:
    """Create an open campaign with a plan and entries, but no spectra or results.

    All campaigns share their coordinator and labs. Those with the same `maker` share materials.
    """
    coordinator, _ = User.objects.get_or_create(email=COORDINATOR, is_coordinator=True)
    campaign = Campaign.objects.create(
        slug=slug, title=slug, state=State.OPEN, sigma_pt=0.005, is_simulated=True
    )
    campaign.coordinators.add(coordinator)
    for number in range(samples):
        material, _ = Material.objects.get_or_create(
            name=f"Simulated mirror {maker}-{number}", kind="silvered-glass", created_by=coordinator
        )
        campaign.samples.create(code=f"s{number}", material=material)
    for quantity, angle, cone in PLAN[:conditions]:
        campaign.conditions.create(quantity=quantity, incidence_deg=angle, acceptance_mrad=cone)
    for number in range(labs):
        lab, is_new = Lab.objects.get_or_create(name=f"Simulated lab {number}")
        if is_new:
            lab.members.create(email=f"lab-{number}@example.org")
            lab.instruments.create(name="Simulated", uncertainty=0.007, coverage_factor=2)
        add_entry(enrol(campaign, lab), "Measured", instrument=lab.instruments.get())
    return campaign


def entries_of(campaign: Campaign) -> list[Entry]:
    entries = Entry.objects.filter(participation__campaign=campaign)
    return list(entries.select_related("participation").order_by("created_at"))


@transaction.atomic
def add_results(campaign: Campaign, replicates: int) -> None:
    """Store a result for every entry, sample and condition. The first lab is 2.5 %-p off."""
    random, plan = np.random.default_rng(1), list(campaign.conditions.all())
    Job.objects.filter(group=campaign.id).delete()  # the evaluation that enrolling asked for
    for number, entry in enumerate(entries_of(campaign)):
        bias = random.normal(0, 0.0025) + (0.025 if number == 0 else 0)
        for sample in campaign.samples.all():
            reduction = entry.reductions.create(sample=sample, method_version=METHOD_VERSION)
            Result.objects.bulk_create(
                _result(reduction, condition, bias, replicates, random) for condition in plan
            )


@transaction.atomic
def add_spectra(campaign: Campaign) -> None:
    """Store the rows behind the results: a spectrum for each replicate, fits and finished jobs."""
    for entry, sample in product(entries_of(campaign), campaign.samples.all()):
        results = list(Result.objects.filter(reduction__entry=entry, reduction__sample=sample))
        _add_replicates(entry, sample, results)
        Fit.objects.bulk_create(_fit(result) for result in results if result.acceptance_mrad)
        Job.objects.create(
            kind=reduce_spectra.name,
            subject=reduction_subject(entry.id, sample.id),
            group=campaign.id,
            status=Status.DONE,
            due_at=timezone.now(),
        )


def run_evaluation(campaign: Campaign) -> None:
    """Evaluate the campaign and store the evaluation, in this process and without a job."""
    unsaved = evaluate(campaign)
    with transaction.atomic():
        unsaved.save()


def _result(
    reduction: Reduction,
    condition: Condition,
    bias: float,
    replicates: int,
    random: np.random.Generator,
) -> Result:
    errors = bias + random.normal(0, 0.0025) + random.normal(0, 0.0005, replicates)
    return Result(
        reduction=reduction,
        key=str(condition.id),
        label=str(condition),
        quantity=condition.quantity,
        incidence_deg=condition.incidence_deg,
        acceptance_mrad=condition.acceptance_mrad,
        value=LEVEL + errors.mean(),
        standard_uncertainty=0.0035,
        origin=Origin.MEASURED,
        replicates=(LEVEL + errors).tolist(),
        spectrum_ids=[str(uuid4()) for _ in errors],
        wavelength_nm=GRID_NM,
        reflectance=MIRROR + errors.mean() + random.normal(0, 0.001, MIRROR.size),
    )


def _add_replicates(entry: Entry, sample: Sample, results: list[Result]) -> None:
    lab = entry.participation.lab
    member = lab.members.get()
    file = StoredFile.objects.create(lab=lab, name="simulated.csv", sha256=uuid4().hex, content=b"")
    spectra, weighted = [], []
    for result in results:
        replicates = zip(result.spectrum_ids, result.replicates, strict=True)
        for number, (key, value) in enumerate(replicates, start=1):
            spectrum = Spectrum(
                id=key,
                entry=entry,
                sample=sample,
                uploaded_by=member,
                file=file,
                fingerprint=key,
                digest=key,
                wavelength_nm=GRID_NM[STORED_POINTS],
                value=MIRROR[STORED_POINTS] + value - LEVEL,
                is_discrete=False,
                quantity=result.quantity,
                incidence_deg=result.incidence_deg or 0,
                acceptance_mrad=result.acceptance_mrad,
                polarisation=Polarisation.UNPOLARISED,
                replicate=number,
            )
            spectra.append(spectrum)
            weighted.append(WeightedValue(spectrum=spectrum, value=value, coverage=1))
    Spectrum.objects.bulk_create(spectra)
    WeightedValue.objects.bulk_create(weighted)


def _fit(result: Result) -> Fit:
    return Fit(
        reduction_id=result.reduction_id,
        model="tis_e",
        joint=False,
        quantity=result.quantity,
        incidence_deg=result.incidence_deg,
        acceptance_mrad=result.acceptance_mrad,
        measurement_keys=result.spectrum_ids,
        verdict=Verdict.GOOD,
        sigma_nm=3,
        sigma_uncertainty_nm=0.1,
        rms=0.001,
    )


def comparison_paths(campaign: Campaign) -> dict[str, str]:
    """Return the path of each kind of comparison page, keyed by a name for the printout."""
    key, code = campaign.conditions.all()[0].id, entries_of(campaign)[0].code
    start = f"/campaigns/{campaign.slug}/comparison"
    return {
        "comparison": f"{start}/",
        "comparison, API": f"/api/v1{start}/",
        "patterns": f"{start}/patterns/",
        "one sample": f"{start}/samples/s0/",
        "one cell": f"{start}/samples/s0/{key}/",
        "one lab's scores": f"{start}/labs/{code}/",
        "one material's history": f"{start}/materials/s0/",
        "review": f"/campaigns/{campaign.slug}/review/",
    }
