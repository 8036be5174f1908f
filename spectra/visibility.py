"""Who may see which data: a lab its own, and a coordinator those of an overseen campaign."""

from labs.visibility import Viewpoint, Visitor, visible_entries
from spectra.models.reported import ReportedValue, ReportedValueQuerySet
from spectra.models.spectra import Spectrum, SpectrumQuerySet


def visible_spectra(user: Visitor) -> SpectrumQuerySet:
    """Return the spectra that the user may see, in any campaign."""
    return Spectrum.objects.filter(entry__in=visible_entries(user).values("id"))


def spectra_seen_from(viewpoint: Viewpoint) -> SpectrumQuerySet:
    """Return the spectra that the viewpoint's user may see in its campaign."""
    return Spectrum.objects.filter(entry__in=list(viewpoint.entries().values_list("id", flat=True)))


def reported_values_seen_from(viewpoint: Viewpoint) -> ReportedValueQuerySet:
    """Return the reported values that the viewpoint's user may see in its campaign."""
    return ReportedValue.objects.filter(entry__in=viewpoint.entries().values("id"))


def sees_file_of(viewpoint: Viewpoint, value: ReportedValue) -> bool:
    """Return whether the user may see a visible value's file, its name and the line in it.

    A table from someone who can act for several labs may hold their values, even in a sheet or
    column that was not read. So it is closed to the lab.
    """
    return value.file_is_own or viewpoint.oversees or value.uploaded_by_id == viewpoint.user.id
