"""The page that lists a campaign's spectra."""

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from computations.results.plan_matches import PlanMatches
from computations.results.spectrum_summaries import summaries_of
from labs.visibility import SignedInRequest, campaign_viewpoint
from spectra.models import ReportedValue, Spectrum
from spectra.models.spectra import SpectrumQuerySet
from spectra.visibility import spectra_seen_from

ROWS_A_PAGE = 50
OFF_THE_PLAN = "none"


@require_safe
def spectra(request: SignedInRequest, slug: str) -> HttpResponse:
    viewpoint = campaign_viewpoint(request.user, slug)
    listed = spectra_seen_from(viewpoint)
    samples, entries = (
        viewpoint.campaign.samples.all(),
        viewpoint.entries().select_related("participation__lab"),
    )
    if sample := next((s for s in samples if s.code == request.GET.get("sample")), None):
        listed = listed.filter(sample=sample)
    if entry := next((e for e in entries if e.code == request.GET.get("entry")), None):
        listed = listed.filter(entry=entry.spectra_from_id or entry.id)
    plan = PlanMatches(viewpoint.campaign)
    conditions = {str(each.id): str(each) for each in plan.conditions}
    conditions[OFF_THE_PLAN] = "Off the plan"
    if (wanted := request.GET.get("condition", "")) in conditions:
        listed = _at_condition(listed, wanted, plan)
    page = Paginator(listed.ids(), ROWS_A_PAGE).get_page(request.GET.get("page"))
    summaries = summaries_of(
        viewpoint.campaign, Spectrum.objects.filter(id__in=list(page)).described()
    )
    reported = ReportedValue.objects.current().filter(
        entry__in=[entry.spectra_from_id or entry.id] if entry else entries
    )
    context = {
        "viewpoint": viewpoint,
        "page": page,
        "summaries": summaries,
        "pending": any(summary.status == "pending" for summary in summaries),
        "samples": samples,
        "entries": entries,
        "conditions": conditions,
        "chosen_entry": entry,
        "reported": reported.count(),
    }
    return render(request, "computations/spectra.html", context)


def _at_condition(listed: SpectrumQuerySet, key: str, plan: PlanMatches) -> SpectrumQuerySet:
    wanted = [
        spectrum_id
        for spectrum_id, conditions in plan.of_spectra(listed).items()
        if key in ([str(each.id) for each in conditions] or [OFF_THE_PLAN])
    ]
    return listed.filter(id__in=wanted)
