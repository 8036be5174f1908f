"""The labs' stated uncertainties that are far outside the usual, for the review."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from uuid import UUID

from django.db.models import Count, F

from labs.models import Entry
from labs.visibility import Viewpoint
from spectra.models import ReportedValue, Spectrum
from sunconic.checks.uncertainties import USUAL_UNCERTAINTY, uncertainty_warning


@dataclass(frozen=True)
class QuestionedUncertainty:
    """An entry's implausible uncertainties on one side of the usual one."""

    entry: Entry
    is_too_small: bool
    spectra: int
    """The number of the entry's current spectra that state one."""
    values: int
    """The number of its current reported values that do."""
    warning: str
    """The warning on the figure that is stated most often."""


def questioned_uncertainties(viewpoint: Viewpoint) -> list[QuestionedUncertainty]:
    """Return the implausible uncertainties of the entries whose records the user may see."""
    taking_part = viewpoint.entries().filter(participation__taken_out_at=None)
    entries = taking_part.select_related("participation__lab").in_bulk()
    warnings: dict[tuple[UUID, bool], Counter[str]] = defaultdict(Counter)
    spectra, values = Counter[tuple[UUID, bool]](), Counter[tuple[UUID, bool]]()
    for records, counts in ((Spectrum.objects, spectra), (ReportedValue.objects, values)):
        stating = records.current().filter(entry__in=entries, uncertainty__gt=0)
        stated = stating.annotate(standard=F("uncertainty") / F("coverage_factor"))
        counted = stated.values_list("entry", "standard").annotate(Count("id"))
        for entry_id, uncertainty, count in counted.order_by("standard"):
            if uncertainty and (warning := uncertainty_warning(uncertainty)):
                key = entry_id, uncertainty < USUAL_UNCERTAINTY
                warnings[key][warning] += count
                counts[key] += count
    found = [
        QuestionedUncertainty(
            entries[key[0]], key[1], spectra[key], values[key], texts.most_common(1)[0][0]
        )
        for key, texts in warnings.items()
    ]
    return sorted(found, key=lambda each: (each.entry.code, each.is_too_small))
