"""The page of one spectrum."""

from uuid import UUID

from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from computations.results.models import Fit, FitCurve, Result, Verdict
from computations.results.spectrum_summaries import SpectrumSummary, summary_of
from computations.results.warning_groups import grouped
from labs.campaigns import why_closed_to
from labs.models import Rule
from labs.visibility import SignedInRequest, Viewpoint
from sitekit.pagekit.charts import Chart, Trace, spectrum_trace
from sitekit.pagekit.pages import render_with_charts
from spectra.forms.single import OwnValueForm, WithdrawalForm
from spectra.models import ChainInput, Spectrum
from spectra.relative import chain_of
from spectra.visibility import visible_spectra

_MOST_POINTS_LISTED = 8
_WEIGHTED_FIRST = F("at_wavelength_nm").asc(nulls_first=True)


@require_safe
def spectrum(request: SignedInRequest, spectrum_id: UUID) -> HttpResponse:
    visible = visible_spectra(request.user).select_related("file")
    spectrum = get_object_or_404(visible.defer("file__content"), id=spectrum_id)
    viewpoint, participation = (
        Viewpoint(request.user, spectrum.sample.campaign),
        spectrum.entry.participation,
    )
    summary = summary_of(spectrum)
    chart, chain = _chart(summary), chain_of(spectrum)
    chain_chart = _chain_chart(chain)
    by_rule = summary.weighted.by_rule if summary.weighted else {}
    context = {
        "viewpoint": viewpoint,
        "spectrum": spectrum,
        "summary": summary,
        "warnings": grouped(summary.flagged),
        "is_acting": participation not in viewpoint.own,
        "chart": chart,
        "points": list(zip(spectrum.wavelength_nm, spectrum.value, strict=True))
        if len(spectrum.value) <= _MOST_POINTS_LISTED
        else [],
        "other_rules": [
            (Rule(r).label, v) for r, v in by_rule.items() if r != viewpoint.campaign.rule
        ],
        "fits": _fits_shown(summary),
        "results": _results_from(spectrum),
        "may_change": spectrum.is_current
        and participation in viewpoint.represented
        and why_closed_to(participation) is None,
        "chain": chain,
        "chain_chart": chain_chart,
        "own_value": OwnValueForm(initial={"own_solar_weighted": spectrum.own_solar_weighted}),
        "withdrawal": WithdrawalForm(),
    }
    return render_with_charts(request, "computations/spectrum.html", context, [chart, chain_chart])


def _results_from(spectrum: Spectrum) -> list[Result]:
    results = Result.objects.filter(
        reduction__is_current=True,
        reduction__sample=spectrum.sample,
        reduction__entry__participation=spectrum.entry.participation,
    )
    listed = results.select_related("reduction__entry").defer("wavelength_nm", "reflectance")
    ordered = listed.order_by(
        "band", _WEIGHTED_FIRST, "quantity", "incidence_deg", "acceptance_mrad"
    )
    return [result for result in ordered if str(spectrum.id) in result.spectrum_ids]


def _fits_shown(summary: SpectrumSummary) -> list[Fit]:
    """Return the spectrum's fits. To an entry without a model, one that fails means nothing."""
    return [fit for fit in summary.fits if summary.uses_model or fit.verdict == Verdict.GOOD]


def _chain_chart(chain: list[ChainInput]) -> Chart | None:
    traces = tuple(
        spectrum_trace(str(each), each.wavelength_nm, each.value, colour)
        for colour, each in enumerate(chain, start=1)
    )
    return Chart("chain", "Inputs", "Wavelength, nm", "Value, %", traces) if chain else None


def _chart(summary: SpectrumSummary) -> Chart:
    spectrum = summary.spectrum
    traces = [spectrum_trace("Measured", spectrum.wavelength_nm, spectrum.value, colour=0)]
    fitted = [fit for fit in _fits_shown(summary) if fit in summary.own_fits]
    for curve in FitCurve.objects.filter(fit__in=fitted)[:1]:
        traces += [
            spectrum_trace("Hemispherical", curve.wavelength_nm, curve.hemispherical, colour=6),
            Trace("TIS_E fit", curve.wavelength_nm, 100 * curve.modelled, 1, "dashed"),
        ]
    return Chart("curve", "Spectrum", "Wavelength, nm", "Reflectance, %", tuple(traces))
