"""Who is in an assigned value, and why not. Pages, reports, tables and the API all ask here."""

from django.db import models

from computations.comparisons.models import Score
from sunconic.archive.layout import OUTRANKED


class LeftOut(models.TextChoices):
    """The reasons why a result is not in the assigned value. The first that holds is given."""

    EXCLUDED = "excluded", "excluded by a coordinator"
    PARTIAL = "partial", "its spectrum covers too little"
    FURTHER_ENTRY = "further_entry", "the lab counts with another entry"
    OUTRANKED = OUTRANKED, "its model is outranked"
    REFERENCE = "reference", "a reference value is assigned"
    OUTSIDE_MAJORITY = "outside_majority", "outside the consistent majority"


def why_left_out(score: Score, *, by_reference: bool) -> LeftOut | None:
    """Return why a result is not in its cell's assigned value, or None if it is in.

    Only what the evaluation froze is read, since a lab may later let another entry count.
    """
    if score.in_consensus:
        return None
    if score.exclusion_id:
        return LeftOut.EXCLUDED
    if score.result.partial and score.completion is None:
        return LeftOut.PARTIAL
    if not score.counts:
        return LeftOut.OUTRANKED if score.outranked else LeftOut.FURTHER_ENTRY
    return LeftOut.REFERENCE if by_reference else LeftOut.OUTSIDE_MAJORITY
