import re

import pytest

from labs.enrolment import lock_entries
from labs.models import Campaign
from tests.support.pages import read


def tabs(person):
    bar = re.search(r'<nav class="tabs".*?</nav>', read(person, "campaign", "rr"), re.DOTALL)
    return ", ".join(re.findall(r">([^<]+)</a>", bar[0]))


@pytest.mark.parametrize(
    ("state", "of_coordinator", "of_lab"),
    [
        ("draft", "Plan, Labs", None),
        (
            "open",
            "Plan, Labs, Upload, Progress, Spectra, Comparison",
            "Plan, Your entries, Upload, Progress, Spectra",
        ),
        (
            "published",
            "Plan, Labs, Spectra, Comparison, Review, Publishing",
            "Plan, Your entries, Spectra, Comparison, Review",
        ),
    ],
)
def test_each_state_offers_the_tabs_that_are_of_use(rr, state, of_coordinator, of_lab):
    Campaign.objects.update(state=state)
    assert tabs(rr.coordinator) == of_coordinator
    assert of_lab is None or tabs(rr.labs[0]) == of_lab


def test_the_coordinator_learns_when_every_lab_has_finished(rr):
    for lab in rr.labs:
        assert "Every lab has finished" not in read(rr.coordinator, "campaign", "rr")
        lock_entries(lab.participation, lab.user)
    assert "Every lab has finished" in read(rr.coordinator, "campaign", "rr")
