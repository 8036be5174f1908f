"""The choice of the lab and the entry for which data are sent."""

from django.core.exceptions import PermissionDenied, ValidationError

from labs.models import Entry, Participation, State
from labs.names import folded
from labs.visibility import Viewpoint


def find_lab(viewpoint: Viewpoint, name: str) -> Participation:
    """Return the lab of this name or code, among those for which the user may send data.

    The error is the same whether or not a lab that the user may not know takes part.
    """
    key = folded(name)
    by_name = [each for each in viewpoint.represented if folded(each.lab.name) == key]
    found = by_name or [each for each in viewpoint.represented if each.code.casefold() == key]
    if len(found) == 1:
        return found[0]
    if found:
        codes = " or ".join(each.code for each in found)
        raise ValidationError({"lab": f"Several labs are called “{name}”. Give its code: {codes}."})
    if viewpoint.why_blind:
        raise PermissionDenied(viewpoint.why_blind)
    raise ValidationError({"lab": f"You cannot send data for “{name}”. {_choice_of(viewpoint)}"})


def labs_named(viewpoint: Viewpoint, lab: str) -> list[Participation]:
    """Return the lab of this name or code, or the user's own labs if `lab` is blank."""
    if lab.strip():
        return [find_lab(viewpoint, lab)]
    if not viewpoint.own:
        raise ValidationError({"lab": f"Say which lab this is for. {_choice_of(viewpoint)}"})
    return viewpoint.own


def entry_for_upload(viewpoint: Viewpoint, wanted: str = "", lab: str = "") -> Entry:
    """Return the entry with this code, label or id; by default the lab's entry that counts.

    `lab` is a name or a code, and by default the user's own. A coordinator may leave it out only
    by naming the entry's code. In a draft, only the pilot's test of homogeneity takes data. For an
    entry that borrows its spectra, return the entry that holds them.
    """
    key = folded(wanted)
    entries = list(
        viewpoint.represented_entries().select_related("participation__campaign", "spectra_from")
    )
    named = [e.participation for e in entries if key in (e.code.casefold(), str(e.id))]
    labs = named if named and not lab.strip() else labs_named(viewpoint, lab)
    entries = [entry for entry in entries if entry.participation in labs]
    pilots = [entry for entry in entries if entry.tests_homogeneity]
    is_pilot_run = bool(pilots) and viewpoint.campaign.state == State.DRAFT
    entries = pilots if is_pilot_run else entries
    found = [
        entry
        for entry in entries
        if (key in (entry.code.casefold(), folded(entry.label), str(entry.id)))
        or (not key and (entry.counts or is_pilot_run))
    ]
    if len(found) != 1:
        choices = ", ".join(f"{each.code} ({each.label})" for each in entries) or "it has none yet"
        raise ValidationError({"entry": f"Name one of the lab's entries: {choices}."})
    return found[0].source


def _choice_of(viewpoint: Viewpoint) -> str:
    return f"Name one of: {', '.join(each.lab.name for each in viewpoint.represented)}."
