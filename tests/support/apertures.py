"""A simulated round robin in which two of three labs measure at apertures of their own."""

import numpy as np
import pytest

from labs.models import Entry
from tests.support.rounds import Round, table
from tests.support.snapshots import built_once

HEMISPHERICAL = 0.92
ALPHA_MRAD, GAMMA_MRAD = (6.83, 15, 23.17, 61.94), (7.37, 15, 33.29)
ALPHA_GAIN = 1.005
FEW_NM = np.array([450.0, 650, 850, 1550])


def true_reflectance(acceptance_mrad):
    """A flat spectrum, of which a round Gaussian lobe takes 12 %."""
    return HEMISPHERICAL * (1 - 0.12 * np.exp(-((np.asarray(acceptance_mrad) / 20) ** 2)))


def measure_at(lab, apertures_mrad, incidence_deg=10, gain=1.0, **fields):
    for mrad in apertures_mrad:
        content = table(gain * true_reflectance(mrad))
        answer = lab.upload_conic(
            content, incidence_deg=incidence_deg, acceptance_mrad=mrad, **fields
        )
        assert answer.status_code == 201, answer.text


def measured_round():
    """Alpha has spectra at its apertures, beta the plan's alone, and gamma a few wavelengths."""
    rr = Round.create(labs=("alpha", "beta", "gamma"), is_simulated=True)
    rr.campaign.conditions.filter(incidence_deg=30).delete()
    alpha, beta, gamma = rr.labs
    Entry.objects.filter(id=gamma.entry.id).update(model="tis_e")
    for lab in rr.labs:
        lab.upload(table(HEMISPHERICAL))
    beta.upload(table(HEMISPHERICAL), sample="polymer")
    for incidence_deg in (10, 60):
        measure_at(alpha, ALPHA_MRAD, incidence_deg, ALPHA_GAIN)
        measure_at(beta, [15], incidence_deg)
    for mrad in GAMMA_MRAD:
        # Roughness, as its model has it, which loses about as much of the sun as the lobe does.
        exponent = np.log(true_reflectance(mrad) / HEMISPHERICAL) * (650 / FEW_NM) ** 2
        gamma.upload_conic(table(HEMISPHERICAL * np.exp(exponent), FEW_NM), acceptance_mrad=mrad)
    return rr


@pytest.fixture
@built_once
def with_apertures(db):
    """Published, and no lab shares its spectra."""
    rr = measured_round()
    rr.publish()
    return rr


def as_before_surfaces(rr):
    """Make the publication one of the method's version 2."""
    evaluation = rr.campaign.publications.get().evaluation
    evaluation.surfaces.all().delete()
    evaluation.method["version"] = 2
    evaluation.save()
