"""The labs' stated uncertainties that are far outside the usual, for the review."""

from dataclasses import dataclass

from django.db.models import Count, F

from labs.models import Entry
from labs.visibility import Viewpoint
from spectra.models import Spectrum
from sunconic.checks.uncertainties import uncertainty_warning


@dataclass(frozen=True)
class QuestionedUncertainty:
    entry: Entry
    spectra: int
    """The number of the entry's current spectra that state it."""
    warning: str


def questioned_uncertainties(viewpoint: Viewpoint) -> list[QuestionedUncertainty]:
    """Return each implausible uncertainty of the entries whose records the user may see."""
    entries = viewpoint.entries().select_related("participation__lab").in_bulk()
    spectra = Spectrum.objects.current().filter(entry__in=entries, uncertainty__gt=0)
    stated = spectra.annotate(standard=F("uncertainty") / F("coverage_factor"))
    counted = stated.values_list("entry", "standard").annotate(Count("id"))
    return [
        QuestionedUncertainty(entries[entry_id], count, warning)
        for entry_id, uncertainty, count in counted.order_by("entry__code", "standard")
        if uncertainty and (warning := uncertainty_warning(uncertainty))
    ]
