from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from computations.plants.access import public_page
from labs.visibility import compared_campaigns
from publications.reports.citing import citation_of
from publications.reports.consent import withholder
from publications.reports.downloads import publications
from publications.reports.freezing import setup_of


@public_page
@require_safe
def publication(request: HttpRequest, slug: str, version: int) -> HttpResponse:
    """The page that a citation leads to."""
    versions = publications().filter(campaign__slug=slug)
    shown = get_object_or_404(versions, version=version)
    withhold = withholder(shown.campaign)
    context = {
        "publication": shown,
        "title": setup_of(shown).title,
        "citation": citation_of(shown),
        "versions": [(each, withhold(each.reason)) for each in versions],
        "compares": compared_campaigns(request.user).filter(slug=slug).exists(),
    }
    return render(request, "reports/publication.html", context)
