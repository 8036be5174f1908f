from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from computations.comparisons.publication import publish
from computations.comparisons.review import end_resubmission
from labs.campaigns import allow_resubmission, start_correction
from tests.support.rounds import run_jobs, table


def tomorrow():
    return timezone.now() + timedelta(days=1)


def test_only_the_lab_with_leave_resubmits_and_only_until_it_ends(rr):
    rr.close()
    allow_resubmission(rr.labs[0].participation, rr.coordinator.user, tomorrow())
    assert [lab.upload(table(0.9)).status_code for lab in rr.labs] == [201, 400]
    rr.labs[0].lab.participations.update(resubmit_until=timezone.now())
    assert rr.labs[0].upload(table(0.8)).status_code == 400


def test_leave_to_resubmit_is_for_review_alone(rr):
    with pytest.raises(ValidationError, match="in review"):
        allow_resubmission(rr.labs[0].participation, rr.coordinator.user, tomorrow())


def test_a_correction_needs_a_reason_and_revives_no_leave(rr):
    by = rr.coordinator.user
    rr.labs[0].upload(table(0.9))
    rr.close()
    allow_resubmission(rr.labs[0].participation, by, tomorrow())
    run_jobs()
    end_resubmission(rr.labs[0].participation, by)
    publish(rr.campaign, by)
    with pytest.raises(ValidationError, match="what needs correcting"):
        start_correction(rr.campaign, by, " ")
    start_correction(rr.campaign, by, "Two samples were swapped.")
    assert rr.campaign.state == "review"
    assert rr.campaign.events.filter(text__contains="swapped").exists()
    assert rr.labs[0].upload(table(0.8)).status_code == 400
