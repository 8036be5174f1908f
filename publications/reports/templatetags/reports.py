"""The template tag that lists a publication's downloads."""

from django import template
from django.template.context import RequestContext

from computations.comparisons.models import Publication
from publications.reports.downloads import Download, downloads_for
from publications.reports.files import PUBLIC_FILES

register = template.Library()


@register.simple_tag(takes_context=True)
def downloads_of(context: RequestContext, publication: Publication) -> dict[str, list[Download]]:
    """Return the user's downloads as `shown`, with the sheets as `folded` if there are several.

    A lab's own sheet is thus listed with the public files, and a coordinator's many are collapsed.
    """
    downloads = downloads_for(context.request.user, publication)
    public, sheets = downloads[: len(PUBLIC_FILES)], downloads[len(PUBLIC_FILES) :]
    if len(sheets) < 2:
        return {"shown": downloads}
    return {"shown": public, "folded": sorted(sheets, key=lambda each: each.file.title)}
