"""The citation and the permanent URL of a publication."""

from django.conf import settings
from django.urls import reverse

from computations.comparisons.models import Publication
from publications.reports.frozen_setup import setup_of


def address_of(publication: Publication) -> str:
    place = [publication.campaign.slug, publication.version]
    return settings.SITE_URL + reverse("publication", args=place)


def citation_of(publication: Publication) -> str:
    setup, date = setup_of(publication), publication.created_at
    authors = f"{', '.join(setup.coordinators)} ({date:%Y}). " if setup.coordinators else ""
    kind = "Simulated round robin" if publication.campaign.is_simulated else "Round robin"
    return (
        f"{authors}{setup.title.rstrip('.')}. {kind}, version {publication.version}, "
        f"{date:%Y-%m-%d}. {address_of(publication)}"
    )
