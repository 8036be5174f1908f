"""The public page of a publication."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from computations.plants.visibility import public_page
from labs.visibility import compared_campaigns
from publications.reports.citations import citation_of
from publications.reports.frozen_setup import setup_of
from publications.reports.visibility import (
    readable_publications,
    withholder,
)


@public_page
@require_safe
def publication(request: HttpRequest, slug: str, version: int) -> HttpResponse:
    """Show the page that a citation links to."""
    versions = readable_publications().filter(campaign__slug=slug)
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
