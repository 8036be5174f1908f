import pytest
from django.core.exceptions import ValidationError

from labs.enrolment import add_lab
from labs.models import Invitation, Lab, Mail, User
from tests.support.rounds import Round

pytestmark = pytest.mark.django_db


@pytest.fixture
def rr():
    return Round.create()


def test_a_lab_without_an_address_has_no_account_and_gets_no_mail(rr, delivered):
    people = User.objects.count()
    added = add_lab(
        rr.campaign, rr.coordinator.user, " PSA \n Almería", uncertainty=0.007, coverage_factor=2,
        model="tis_e",
    )  # fmt: skip
    entry = added.entries.get()
    assert (added.lab.name, entry.model, entry.counts) == ("PSA Almería", "tis_e", True)
    assert (entry.instrument.uncertainty, entry.instrument.coverage_factor) == (0.007, 2)
    assert (User.objects.count(), Invitation.objects.count(), Mail.objects.count()) == (
        people,
        0,
        0,
    )


def test_a_name_never_attaches_to_another_campaigns_lab(rr):
    other = Round.create("other", labs=["gamma"])
    added = add_lab(rr.campaign, rr.coordinator.user, "Lab gamma")
    assert added.lab != other.labs[0].lab
    assert not added.lab.members.exists()


@pytest.mark.parametrize(
    ("field", "given"),
    [
        ("name", {"name": " lab   ALPHA"}),
        ("name", {"name": " "}),
        ("name", {"name": "x" * 151}),
        ("name", {"name": "a\0b"}),
        ("email", {"email": "nobody"}),
        ("model", {"model": "magic"}),
        ("uncertainty", {"uncertainty": 0.7, "coverage_factor": 2}),
        ("uncertainty", {"uncertainty": float("nan"), "coverage_factor": 2}),
        ("coverage_factor", {"uncertainty": 0.007}),
        ("coverage_factor", {"uncertainty": 0.007, "coverage_factor": 0}),
    ],
)
def test_a_bad_lab_is_refused_by_field_and_not_stored(rr, field, given):
    with pytest.raises(ValidationError) as refusal:
        add_lab(rr.campaign, rr.coordinator.user, **{"name": "New", **given})
    assert list(refusal.value.message_dict) == [field]
    assert Lab.objects.count() == 2
