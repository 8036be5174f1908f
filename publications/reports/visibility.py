"""The rules on who gets which files of a publication, and what consents let the files show.

A lab's or a supplier's consent may change at any time, even after publication.
"""

import re
from collections.abc import Callable

from django.db.models import QuerySet

from computations.comparisons.blinded_records import ShownEntry
from computations.comparisons.models import AssignedSurface, Publication
from labs.models import Campaign, Instrument, Material, Participation
from labs.visibility import Visitor, visible_entries
from publications.reports.files import participants
from publications.reports.models import Setup
from sitekit.jobs.digests import lasting_digest
from spectra.models import ReportedValue, Spectrum

WITHHELD = "[withheld]"


def readable_publications() -> QuerySet[Publication]:
    """Return the publications that anyone admitted to the catalogue may read: all of them."""
    return Publication.objects.select_related("campaign", "evaluation")


def labs_with_visible_sheets(user: Visitor, publication: Publication) -> QuerySet[Participation]:
    """Return the labs whose confidential sheets the user may download."""
    return participants(publication).filter(id__in=visible_entries(user).values("participation"))


def visible_instrument(setup: Setup, entry: ShownEntry) -> str | None:
    """Return the name of an entry's instrument, or None if the reader may not know its lab."""
    return setup.entries[entry.code]["instrument"] if entry.name else None


def visible_model(setup: Setup, entry: ShownEntry) -> str | None:
    """Return an entry's scatter model, or None if it has none or the reader may not know it.

    The way in which a lab works can betray it, as its spectra can. A list that
    lacked only where such a lab withholds them would say the same.
    """
    return setup.entries[entry.code]["model"] if entry.name or entry.shows_curves else None


def visible_spectra_source(setup: Setup, entry: ShownEntry) -> str | None:
    """Return the code of the entry whose spectra this one uses, or None without consent."""
    return setup.entries[entry.code]["spectra_of"] if entry.shows_curves else None


def visible_surface_labs(
    setup: Setup, entries: list[ShownEntry], surface: AssignedSurface
) -> list[str] | None:
    """Return the entries whose cones are in a surface, or None unless all labs share spectra.

    That a lab measures at several apertures can betray it, as its spectra can.
    """
    sharing = {entry.code for entry in entries if visible_spectra_source(setup, entry)}
    concerned = {*surface.entry_codes, *(entry.code for entry in entries)}
    return list(surface.entry_codes) if sharing >= concerned else None


def consent_digest(campaign: Campaign) -> str:
    """Return a digest of the consents and names that a publication's files depend on.

    A file that was made under another digest is not served, but made again.
    """
    labs = campaign.participations.values_list("code", "shares_spectra", "lab__name")
    names = [sample.public_name for sample in campaign.samples.select_related("material")]
    return lasting_digest(campaign.open_names, list(labs), names)


def withholder(campaign: Campaign) -> Callable[[str], str]:
    """Return a function that redacts confidential names in free text, such as a reason."""
    names = sorted(_secret_names(campaign), key=len, reverse=True)

    def withhold(text: str) -> str:
        for name in names:
            if name.split()[0].lower() in text.lower():
                spelling = r"\s+".join(map(re.escape, name.split()))
                text = re.sub(rf"(?<!\w){spelling}(?!\w)", WITHHELD, text, flags=re.IGNORECASE)
        return text

    return withhold


def _secret_names(campaign: Campaign) -> set[str]:
    sent = (model.objects.filter(sample__campaign=campaign) for model in (Spectrum, ReportedValue))
    names = {name for each in sent for name in each.values_list("file__name", flat=True) if name}
    for unnamed in Material.objects.filter(samples__campaign=campaign, name_is_public=False):
        if unnamed.name.lower() not in unnamed.get_kind_display().lower():
            names.add(unnamed.name)
        names.add(unnamed.supplier)
    if not campaign.open_names:
        labs = campaign.participations
        people = labs.values_list("lab__name", "lab__members__name", "lab__members__email")
        names.update(name for row in people for name in row if name)
        instruments = Instrument.objects.filter(lab__participations__campaign=campaign)
        names.update(instruments.values_list("name", flat=True))
    # A single letter is more often a word than a name.
    return {name for name in names if len(name.strip()) > 1}
