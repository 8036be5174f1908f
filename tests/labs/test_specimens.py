import pytest

from labs.models import Specimen
from tests.support.pages import post, read
from tests.support.rounds import table


@pytest.fixture
def piece(rr):
    glass = rr.campaign.samples.get(code="glass")
    assert (
        post(rr.coordinator, "add-specimens", "rr", samples=glass.id, labels="G1; spare, g1,") == ""
    )
    assert Specimen.objects.count() == 2
    return Specimen.objects.get(label="G1")


def hand_over(person, piece, step, member, day):
    fields = {"specimens": piece.id, "step": step, "lab": member.lab.id, "day": f"2025-03-0{day}"}
    return post(person, "hand-over", "rr", **fields)


def test_a_specimen_travels_and_a_lab_sees_only_its_own_part_of_the_way(rr, piece):
    alpha, beta = rr.labs
    assert hand_over(rr.coordinator, piece, "sent-to", alpha, 1) == ""
    assert hand_over(alpha, piece, "arrived-at", alpha, 2) == ""
    assert "G1" not in read(beta, "specimens", "rr")
    assert hand_over(rr.coordinator, piece, "sent-to", beta, 5) == ""
    seen = read(alpha, "specimens", "rr")
    assert "No longer with your lab" in seen
    assert not any(text in seen for text in ("beta", "spare"))
    assert "moved on" in hand_over(alpha, piece, "arrived-at", alpha, 6)
    assert "valid choice" in hand_over(alpha, piece, "arrived-at", beta, 6)


def test_a_hand_over_recorded_late_does_not_move_the_specimen_back(rr, piece):
    hand_over(rr.coordinator, piece, "arrived-at", rr.labs[1], 5)
    hand_over(rr.coordinator, piece, "arrived-at", rr.labs[0], 2)
    where, _ = read(rr.coordinator, "specimens", "rr").split("Hand-overs")
    assert "Arrived at Lab beta" in where


def test_a_specimen_with_spectra_stays(rr, piece):
    rr.labs[0].upload(table(0.9), specimen="G1")
    assert "has been measured" in post(rr.coordinator, "delete-specimen", "rr", piece.id)
