"""The library's data checks, applied to stored spectra."""

from collections import defaultdict

from django.db.models import QuerySet

from labs.models import describe_setting
from spectra.models import Doubt, Spectrum
from spectra.plan_fit import PlanFit
from sunconic.checks import (
    Cause,
    Concern,
    check_repeats,
    curve_concerns,
    setting_concerns,
    uncertainty_warning,
    weighing_concerns,
)
from sunconic.optics import Weighting

_WITHDRAW = "Withdraw the spectrum then, or it counts in place of that value."


def find_doubts(current: list[Spectrum], weighting: Weighting) -> list[Doubt]:
    """Run the data checks on an entry's current spectra of one sample. Return unsaved doubts."""
    if not current:
        return []
    fit = PlanFit.of(current[0].sample.campaign)
    side_by_side = setting_concerns([spectrum.measurement for spectrum in current], weighting)
    return [
        Doubt(spectrum=spectrum, cause=concern.cause, text=_once_stored(concern))
        for spectrum in current
        for concern in (
            *weighing_concerns(spectrum.wavelength_nm, spectrum.value, weighting, fit.plan),
            *curve_concerns(spectrum.wavelength_nm, spectrum.value, weighting, fit.plan),
            *uncovered_in(fit, spectrum),
            *side_by_side.get(str(spectrum.id), ()),
        )
    ]


def uncovered_in(fit: PlanFit, spectrum: Spectrum) -> list[Concern]:
    """Return a warning if the spectrum misses a wavelength or band that the plan asks of it."""
    text = fit.why_uncovered(spectrum.setting, spectrum.wavelength_nm)
    return [Concern(Cause.UNCOVERED, text)] if text else []


def _once_stored(concern: Concern) -> str:
    return f"{concern.text} {_WITHDRAW}" if concern.cause == Cause.FLAT else concern.text


def save_doubts(checked: list[Spectrum], doubts: list[Doubt]) -> None:
    """Replace the stored doubts about the `checked` spectra with `doubts`."""
    Doubt.objects.filter(spectrum__in=checked).delete()
    Doubt.objects.bulk_create(doubts)


def doubts_about(spectra: QuerySet[Spectrum]) -> dict[str, list[Concern]]:
    """Return the data checks' warnings, keyed by spectrum id.

    Spectra with identical numbers are looked for within an entry only. The stated uncertainty is
    checked here and not in the job, so that the answer to an upload already questions it.
    """
    found = defaultdict(list)
    for doubt in Doubt.objects.filter(spectrum__in=spectra).order_by("id"):
        found[str(doubt.spectrum_id)].append(Concern(Cause(doubt.cause), doubt.text))
    full = Spectrum.objects.current().filter(
        entry__in=spectra.values("entry"), digest__in=spectra.values("digest"), is_discrete=False
    )
    setting = ("quantity", "incidence_deg", "acceptance_mrad")
    rows = full.values_list("id", "entry", "digest", "file__name", "sample__code", *setting)
    named = {
        str(key): (f"{entry} {digest}", f"{file} ({sample}: {describe_setting(*angles)})")
        for key, entry, digest, file, sample, *angles in rows
    }
    for key, text in check_repeats(named).items():
        found[key].append(Concern(Cause.SAME_NUMBERS, text))
    stated = Spectrum.objects.current().filter(id__in=spectra.values("id"))
    for spectrum in stated.only("uncertainty", "coverage_factor"):
        if warning := uncertainty_warning(spectrum.stated_uncertainty or 0):
            found[str(spectrum.id)].append(Concern(Cause.UNCERTAINTY, warning))
    return found
