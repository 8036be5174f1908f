"""Replicate numbers for a batch's rows. No row becomes a further replicate by accident."""

from collections import defaultdict
from collections.abc import Mapping
from itertools import count
from uuid import UUID

import numpy as np

from spectra.description import Description
from spectra.models import DraftRow, Spectrum, Use
from sunconic.optics import is_discrete

Holder = Spectrum | DraftRow
Key = tuple[object, ...]

_STATED = ("replicate", "uncertainty", "coverage_factor", "beam_divergence_mrad")


class SlotTaken(Exception):
    """The measurement has a spectrum already. The message says what the choices are."""


class ReplicateSlots:
    """The replicate numbers held by an entry's spectra and by the rows that `take` has placed."""

    def __init__(
        self, stored: list[Spectrum], mirrors: Mapping[UUID, UUID | None], if_existing: str
    ) -> None:
        """`mirrors` holds the id of each relative scan's reference mirror, by spectrum id."""
        self._mirrors, self._if_existing = mirrors, if_existing
        self._holders: dict[Key, dict[int, Holder]] = defaultdict(dict)
        self._by_digest: dict[str, list[tuple[Key, Holder]]] = defaultdict(list)
        for spectrum in sorted(stored, key=lambda each: not each.is_current):
            self._by_digest[spectrum.digest].append((_key(spectrum), spectrum))
            if spectrum.is_current:
                self._holders[_key(spectrum)][spectrum.replicate] = spectrum

    def twin_of(self, row: DraftRow, description: Description | None) -> Holder | None:
        """Return the spectrum or row that already holds this row's numbers, or None.

        A spectrum that the row is meant to correct does not count.
        """
        twin = self._same_numbers(row, description)
        if not isinstance(twin, Spectrum):
            return twin
        if row.use == Use.ADD and self._if_existing == Use.REPLACE:
            # Said of a whole batch, it neither revives a spectrum nor undoes a correction.
            is_in_place = description is not None and _key(description) == _key(twin)
            return None if is_in_place and self.brings_another_mirror(row, twin) else twin
        if row.use != Use.REPLACE:
            return twin
        has_other_mirror = self._mirrors.get(twin.id) != row.reference_id
        return None if has_other_mirror or _differs(twin, row, description) else twin

    def brings_another_mirror(self, row: DraftRow, twin: Holder) -> bool:
        """Return whether the row names a mirror that its twin, a current spectrum, is not of."""
        if not (isinstance(twin, Spectrum) and twin.is_current):
            return False
        return row.reference_id not in (None, self._mirrors.get(twin.id))

    def take(self, row: DraftRow, description: Description) -> tuple[int, Spectrum | None]:
        """Reserve a replicate number for the row, and return it with any spectrum it replaces.

        Raise `SlotTaken` if the row collides with another and is not meant as a further replicate.
        """
        holders, number = self._holders[_key(description)], row.replicate
        use = self._if_existing if row.use == Use.ADD else row.use
        replaced = self._to_replace(row, description) if use == Use.REPLACE else None
        others = {n: holder for n, holder in holders.items() if holder != replaced}
        if replaced and replaced in holders.values():
            number = number or replaced.replicate
        if number in others or (others and number is None):
            if use != Use.REPLICATE:
                raise SlotTaken(_choices(others, number))
            number = next(free for free in count(1) if free not in others)
        if replaced:
            del self._holders[_key(replaced)][replaced.replicate]
        holders[number or 1] = row
        self._by_digest[row.digest].append((_key(description), row))
        return number or 1, replaced

    def _same_numbers(self, row: DraftRow, description: Description | None) -> Holder | None:
        """Return a spectrum or row with the same digest and the same settings, or None.

        A current spectrum from the same file and series matches too, whatever its settings.
        """
        few = is_discrete(row.wavelength_nm)  # replicates of a few values can be equal by chance
        for key, holder in self._by_digest[row.digest]:
            same_place = description is not None and key == _key(description)
            if same_place and not (few and row.replicate not in (None, holder.replicate)):
                return holder
            if isinstance(holder, Spectrum) and holder.is_current and _same_origin(holder, row):
                return holder
        return None

    def _to_replace(self, row: DraftRow, description: Description) -> Spectrum | None:
        twin, holders = self._same_numbers(row, description), self._holders[_key(description)]
        if isinstance(twin, Spectrum) and twin in self._holders[_key(twin)].values():
            return twin
        named = [holder for n, holder in holders.items() if row.replicate in (None, n)]
        return named[0] if len(named) == 1 and isinstance(named[0], Spectrum) else None


def _key(description: Description | Spectrum) -> Key:
    angles = description.incidence_deg, description.acceptance_mrad
    return (
        str(description.sample),
        _specimen(description),
        str(description.quantity),
        *angles,
        str(description.polarisation),
    )


def _specimen(described: Description | Spectrum | DraftRow) -> str:
    specimen = described.specimen or ""
    return (specimen if isinstance(specimen, str) else specimen.label).strip().casefold()


def _same_origin(spectrum: Spectrum, row: DraftRow) -> bool:
    """Return whether both are the same series of a file. Each specimen's folder may have one."""
    specimens = {_specimen(spectrum), _specimen(row)} - {""}
    alike = len(specimens) < 2 or row.use == Use.REPLACE
    return alike and (spectrum.file.name, spectrum.series) == (row.source.name, row.series)


def _differs(twin: Spectrum, row: DraftRow, description: Description | None) -> bool:
    if not twin.is_current or description is None:
        return True
    restated = any(getattr(row, name) not in (None, getattr(twin, name)) for name in _STATED)
    return restated or _key(twin) != _key(description) or not np.array_equal(twin.value, row.value)


def _choices(others: dict[int, Holder], number: int | None) -> str:
    holder = others[number or min(others)]
    if isinstance(holder, DraftRow):
        return f"{holder} has the same settings. Correct one, or choose “Replicate”."
    if number is None and len(others) > 1:
        numbers = ", ".join(map(str, sorted(others)))
        return (
            f"This measurement has replicates {numbers}. Choose “Replicate”, or “Replace” "
            "and the number of the one to replace."
        )
    return f"This measurement is stored from {holder.file.name}. Choose “Replace” or “Replicate”."
