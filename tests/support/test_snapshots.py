"""The first of these tests builds the campaign, and the others get copies."""

import pytest

from labs.models import Lab
from spectra.models import Spectrum
from tests.support.rounds import table
from tests.support.snapshots import built_once

BUILT = []


@pytest.fixture
@built_once
def gamma(rr):
    BUILT.append(rr.campaign.id)
    rr.add_labs("gamma")
    rr.labs[-1].upload(table(0.9))
    return rr.labs[-1]


@pytest.mark.parametrize("turn", range(3))
def test_each_test_gets_the_campaign_as_it_was_built(rr, gamma, turn):
    assert [rr.campaign.id] == BUILT
    assert gamma is rr.labs[2]
    assert gamma.lab.name == Lab.objects.get(id=gamma.lab.id).name == "Lab gamma"
    assert Spectrum.objects.get().value == pytest.approx(0.9)
    assert gamma.browser.get("/campaigns/rr/spectra/").status_code == 200

    assert gamma.upload(table(0.8), sample="polymer").status_code == 201
    gamma.lab.name = "Renamed"
    gamma.lab.save()
    gamma.browser.logout()
    rr.labs.clear()
