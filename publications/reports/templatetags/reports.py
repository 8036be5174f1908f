from django import template
from django.template.context import RequestContext

from computations.comparisons.models import Publication
from publications.reports.downloads import Download, downloads_for
from publications.reports.files import PUBLIC_FILES

register = template.Library()


@register.simple_tag(takes_context=True)
def downloads_of(context: RequestContext, publication: Publication) -> dict[str, list[Download]]:
    """A lab's own sheet stands with the other files. A coordinator's many are folded away."""
    downloads = downloads_for(context.request.user, publication)
    public, sheets = downloads[: len(PUBLIC_FILES)], downloads[len(PUBLIC_FILES) :]
    if len(sheets) < 2:
        return {"shown": downloads}
    return {"shown": public, "folded": sorted(sheets, key=lambda each: each.file.title)}
