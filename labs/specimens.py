"""A sample's specimens, and where each of them is."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import transaction

from labs.campaigns import locked
from labs.edits import delete_unused
from labs.models import Campaign, Handover, Lab, Sample, Specimen, Step
from labs.visibility import Viewpoint


@dataclass(frozen=True)
class Whereabouts:
    specimen: Specimen
    last: Handover | None
    """The last hand-over that the reader may see."""
    has_moved_on: bool
    is_measured: bool
    """Whether it has data, and so cannot be deleted. Only a coordinator is told."""


def whereabouts(viewpoint: Viewpoint) -> list[Whereabouts]:
    """Return each specimen that the user may see, with the last hand-over that they may see."""
    last = {
        each.specimen_id: each for each in viewpoint.handovers().select_related("lab").reverse()
    }
    specimens = viewpoint.specimens().select_related("sample").order_by("sample", "label")
    measured = _measured_ids(viewpoint.campaign) if viewpoint.coordinates else set()
    return [
        Whereabouts(
            each, last.get(each.id), _has_moved_on(each, last.get(each.id)), each.id in measured
        )
        for each in specimens
    ]


@transaction.atomic
def add_specimens(samples: list[Sample], labels: list[str]) -> None:
    locked(samples[0].campaign)
    for sample in samples:
        for label in labels:
            # An upload names its specimen by label, ignoring case.
            if label.casefold() not in {each.label.casefold() for each in sample.specimens.all()}:
                sample.specimens.create(label=label)


@transaction.atomic
def remove_specimen(specimen: Specimen) -> None:
    locked(specimen.sample.campaign)
    delete_unused(specimen, "This specimen has been measured, so it cannot be deleted.")


@transaction.atomic
def record_handover(
    viewpoint: Viewpoint,
    specimens: Iterable[Specimen],
    step: str,
    day: date,
    note: str,
    lab: Lab | None = None,
) -> None:
    """Record a hand-over of each specimen, and update who holds it unless a later one is known.

    A lab may record only the arrival or departure of a specimen whose last hand-over names it.
    """
    locked(viewpoint.campaign)
    for specimen in specimens:
        last = specimen.handovers.first()
        if not viewpoint.coordinates and not (last and last.lab == lab):
            raise ValidationError({"specimens": f"{specimen.sample} {specimen} has moved on."})
        specimen.handovers.create(step=step, lab=lab, day=day, note=note)
        if last is None or last.day <= day:
            specimen.held_by = None if step == Step.SENT_ON_BY else lab
            specimen.save(update_fields=["held_by"])


def _measured_ids(campaign: Campaign) -> set[UUID]:
    samples = campaign.samples.order_by()
    return {
        specimen_id
        for relation in ("spectra__specimen", "reported_values__specimen")
        for specimen_id in samples.values_list(relation, flat=True).distinct()
    }


def _has_moved_on(specimen: Specimen, last: Handover | None) -> bool:
    return last is not None and last.step != Step.SENT_ON_BY and specimen.held_by_id != last.lab_id
