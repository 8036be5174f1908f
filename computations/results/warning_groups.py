"""Warnings grouped by their cause, each with the spectra or reported values that it concerns."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from spectra.models import ReportedValue, Spectrum
from sunconic.checks import Cause, Concern

TITLES = {
    Cause.FLAT: "A flat line in place of a spectrum",
    Cause.OUTSIDE_LIMITS: "Values outside 0 to 100 %",
    Cause.PARTIAL: "Much of the wavelength range is missing",
    Cause.UNCOVERED: "A wavelength or band of the plan is not covered",
    Cause.CERTIFICATE: "A reference mirror in doubt",
    Cause.UNPAIRED: "One polarisation is missing",
    Cause.SAME_NUMBERS: "The same numbers twice",
    Cause.UNCERTAINTY: "An unusual uncertainty",
    Cause.ABOVE_HEMISPHERICAL: "Above the hemispherical reflectance",
    Cause.ABOVE_WIDER_CONE: "Above the reflectance in a wider cone",
    Cause.REPLICATES_DIFFER: "Replicates disagree",
    Cause.WILD_VALUE: "A value far from the others",
    Cause.STEP: "A step in the spectrum",
    Cause.NOISE: "Noise at an end of the spectrum",
    Cause.COARSE: "Points too far apart",
    Cause.BEAM: "A beam unlike the sun's",
    Cause.POOR_FIT: "The scatter model fits poorly",
    Cause.SMALL_GAP: "A little of the wavelength range is missing",
    Cause.READING: "Notes from reading and calibrating the file",
    Cause.OTHER: "Other checks",
}


@dataclass(frozen=True)
class Flagged:
    """A spectrum or reported value, with its warnings of one cause."""

    record: Spectrum | ReportedValue
    cause: Cause
    texts: tuple[str, ...]
    is_seen: bool

    @property
    def text(self) -> str:
        return " ".join(self.texts)

    @property
    def is_spectrum(self) -> bool:
        return isinstance(self.record, Spectrum)


@dataclass(frozen=True)
class WarningGroup:
    """All that one cause concerns, and that is either marked as seen or not."""

    cause: Cause
    is_seen: bool
    flagged: list[Flagged]

    @property
    def title(self) -> str:
        return TITLES[self.cause]

    @property
    def shared_texts(self) -> list[str]:
        """The warnings that read the same for all."""
        first, *others = self.flagged
        return [text for text in first.texts if all(text in each.texts for each in others)]

    @property
    def listed(self) -> list[tuple[Flagged, list[str]]]:
        """Each item, with those of its warnings that not all share."""
        shared = self.shared_texts
        return [
            (each, [text for text in each.texts if text not in shared]) for each in self.flagged
        ]

    @property
    def extent(self) -> str:
        """The count of what it concerns, such as "3 spectra and 1 reported value"."""
        spectra = sum(each.is_spectrum for each in self.flagged)
        counts = [
            (spectra, "spectrum", "spectra"),
            (len(self.flagged) - spectra, "reported value", "reported values"),
        ]
        return " and ".join(f"{n} {one if n == 1 else many}" for n, one, many in counts if n)

    @property
    def record_ids(self) -> str:
        return " ".join(str(each.record.id) for each in self.flagged)


@dataclass(frozen=True)
class Warnings:
    """Groups of warnings, the gravest cause first."""

    unseen: tuple[WarningGroup, ...] = ()
    seen: tuple[WarningGroup, ...] = ()


def flag(
    record: Spectrum | ReportedValue, concerns: Iterable[Concern], seen: Collection[Cause]
) -> list[Flagged]:
    """Return one item for each cause among a record's concerns."""
    texts = defaultdict(list)
    for concern in dict.fromkeys(concerns):
        texts[concern.cause].append(concern.text)
    return [Flagged(record, cause, tuple(texts[cause]), cause in seen) for cause in texts]


def grouped(flagged: Iterable[Flagged]) -> Warnings:
    alike = defaultdict(list)
    for each in flagged:
        alike[each.cause, each.is_seen].append(each)

    def groups(*, is_seen: bool) -> tuple[WarningGroup, ...]:
        return tuple(
            WarningGroup(cause, is_seen, found)
            for cause in Cause
            if (found := alike[cause, is_seen])
        )

    return Warnings(groups(is_seen=False), groups(is_seen=True))
