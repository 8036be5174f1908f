from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone

from labs.models import State
from spectra.models import ReportedValue
from spectra.reported.storage import store_results, withdraw_values
from spectra.signals import spectra_changed
from sunconic.results_table import TableResult


def reading(value, **fields):
    usual = {"sample": "glass", "quantity": "hemispherical", "incidence_deg": 8, "line": 2}
    return TableResult(value, **usual | fields)


def store(lab, *readings):
    return store_results(lab.entry, lab.user, readings)


def current():
    return sorted(ReportedValue.objects.current().values_list("value", flat=True))


def test_repeated_rows_are_replicates_numbered_for_each_specimen(rr, lab):
    for label in "AB":
        rr.campaign.samples.get(code="glass").specimens.create(label=label)
    stored = store(lab, *(reading(0.94, specimen=label) for label in "aBA"))
    numbers = [(each.specimen.label, each.replicate) for each in stored.added]
    assert sorted(numbers) == [("A", 1), ("A", 2), ("B", 1)]


def test_a_later_submission_replaces_only_the_same_measurement(lab):
    store(lab, reading(0.94), reading(0.95), reading(0.91, wavelength_nm=660))
    later = store(lab, reading(0.93))
    assert current() == [0.91, 0.93]
    assert [each.value for each in later.replaced] == [0.94, 0.95]
    assert ReportedValue.objects.count() == 4


def test_the_same_again_changes_nothing_even_after_closing(rr, lab):
    first = store(lab, reading(0.941), reading(0.95))
    rr.close()
    again = store(lab, reading(0.95), reading(94.1 / 100))
    assert (again.added, again.unchanged) == ([], first.added)
    with pytest.raises(ValidationError, match="takes no uploads"):
        store(lab, reading(0.96))


def test_a_new_uncertainty_alone_is_a_correction(lab):
    (first,) = store(lab, reading(0.94)).added
    (second,) = store(lab, reading(0.94, uncertainty=0.002, coverage_factor=1)).added
    assert (first.standard_uncertainty, second.standard_uncertainty) == (0.0035, 0.002)
    assert ReportedValue.objects.current().get() == second


@pytest.mark.parametrize("name", ["GLASS", " glass ", "Silvered glass", "silvered_glass"])
def test_a_sample_is_found_by_its_code_or_public_name(lab, name):
    assert store(lab, reading(0.94, sample=name)).added[0].sample.code == "glass"


def test_a_name_that_two_samples_share_is_refused(rr, lab):
    glass = rr.campaign.samples.get(code="glass")
    rr.campaign.samples.create(code="aged", material=glass.material)
    with pytest.raises(ValidationError, match="could be glass or aged"):
        store(lab, reading(0.94, sample="Silvered glass"))


@pytest.mark.parametrize(
    ("value", "fields", "cause"),
    [
        (1.004, {}, "reads as 100.4 %"),
        (94.1, {}, "percentage taken for a fraction"),
        (float("nan"), {}, "from 0 to 100 %"),
        (0.0094, {}, "Give all in one unit"),
        (0.94, {"sample": "Product glass"}, "There is no sample"),
        (0.94, {"sample": "glass+"}, "There is no sample"),
        (0.94, {"specimen": "Z"}, "no specimen “Z”"),
        (0.94, {"incidence_deg": 90}, "below 90°"),
        (0.94, {"quantity": "specular"}, "need an acceptance angle"),
        (0.94, {"wavelength_nm": 0.66}, "in nm"),
        (0.94, {"wavelength_nm": 350, "band": "uv"}, "not both"),
        (0.94, {"uncertainty": 0.7, "coverage_factor": 2}, "reads as 70 %-p"),
        (0.94, {"uncertainty": 0.007}, "coverage factor"),
    ],
)
def test_a_bad_reading_names_its_line_and_nothing_is_stored(lab, value, fields, cause):
    with pytest.raises(ValidationError, match=f"Line 7: .*{cause}"):
        store(lab, reading(0.94), reading(value, line=7, **fields))
    assert current() == []


@pytest.mark.parametrize(
    ("state", "is_late"), [(State.DRAFT, False), (State.OPEN, False), (State.REVIEW, True)]
)
def test_only_values_sent_in_review_come_after_unblinding(rr, lab, state, is_late):
    rr.campaign.state = state
    rr.campaign.save()
    lab.participation.entries.update(tests_homogeneity=True)
    rr.campaign.participations.update(resubmit_until=timezone.now() + timedelta(days=1))
    assert store(lab, reading(0.94)).added[0].after_unblinding is is_late


def test_each_change_is_announced_and_a_coordinators_is_in_the_audit_trail(rr, lab):
    heard = []

    def listen(sample, **_):
        heard.append(sample.code)

    spectra_changed.connect(listen)
    store(lab, reading(0.94))
    sent = store_results(lab.entry, rr.coordinator.user, [reading(0.93), reading(0.92)])
    withdraw_values(lab.entry, sent.added[:1], rr.coordinator.user, "A scratch.")
    assert heard == ["glass"] * 3
    assert current() == [0.92]
    assert {event.text for event in rr.campaign.events.filter(participation=lab.participation)} >= {
        "For the lab, a coordinator reported 2 values in place of 1 for glass (Hemispherical, 8°).",
        "For the lab, a coordinator withdrew 1 value for glass (Hemispherical, 8°).",
    }


def test_a_withdrawal_needs_a_reason_and_a_current_value(lab):
    old = store(lab, reading(0.94)).added
    new = store(lab, reading(0.93)).added
    with pytest.raises(ValidationError, match="Say why"):
        withdraw_values(lab.entry, new, lab.user, " ")
    with pytest.raises(ValidationError, match="replaced or withdrawn already"):
        withdraw_values(lab.entry, old + new, lab.user, "Wrong.")
    assert current() == [0.93]
