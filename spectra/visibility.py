"""Who may see which spectra: a lab its own, and a coordinator those of an overseen campaign."""

from labs.visibility import Viewpoint, Visitor, visible_entries
from spectra.models.spectra import Spectrum, SpectrumQuerySet


def visible_spectra(user: Visitor) -> SpectrumQuerySet:
    """Return the spectra that the user may see, in any campaign."""
    return Spectrum.objects.filter(entry__in=visible_entries(user).values("id"))


def spectra_seen_from(viewpoint: Viewpoint) -> SpectrumQuerySet:
    """Return the spectra that the viewpoint's user may see in its campaign."""
    return Spectrum.objects.filter(entry__in=list(viewpoint.entries().values_list("id", flat=True)))
