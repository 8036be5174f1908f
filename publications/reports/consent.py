"""What labs and suppliers allow a publication's files to show. They may change it at any time."""

import re
from collections.abc import Callable

from labs.models import Campaign, Instrument, Material
from sitekit.jobs.digests import lasting_digest
from spectra.models import Spectrum

WITHHELD = "[withheld]"


def consent_digest(campaign: Campaign) -> str:
    """A file that was made under another digest is not handed out, but made again."""
    labs = campaign.participations.values_list("code", "shares_spectra", "lab__name")
    names = [sample.public_name for sample in campaign.samples.select_related("material")]
    return lasting_digest(campaign.open_names, list(labs), names)


def withholder(campaign: Campaign) -> Callable[[str], str]:
    """Strikes what must not be public out of a coordinator's own words, such as a reason."""
    names = sorted(_secret_names(campaign), key=len, reverse=True)

    def withhold(text: str) -> str:
        for name in names:
            if name.split()[0].lower() in text.lower():
                spelling = r"\s+".join(map(re.escape, name.split()))
                text = re.sub(rf"(?<!\w){spelling}(?!\w)", WITHHELD, text, flags=re.IGNORECASE)
        return text

    return withhold


def _secret_names(campaign: Campaign) -> set[str]:
    spectra = Spectrum.objects.filter(sample__campaign=campaign)
    names = set(spectra.values_list("file__name", flat=True))
    for unnamed in Material.objects.filter(samples__campaign=campaign, name_is_public=False):
        if unnamed.name.lower() not in unnamed.get_kind_display().lower():
            names.add(unnamed.name)
        names.add(unnamed.supplier)
    if not campaign.open_names:
        labs = campaign.participations
        people = labs.values_list("lab__name", "lab__members__name", "lab__members__email")
        names.update(name for row in people for name in row if name)
        instruments = Instrument.objects.filter(lab__participations__campaign=campaign)
        names.update(instruments.values_list("name", flat=True))
    # A single letter is more often a word than a name.
    return {name for name in names if len(name.strip()) > 1}
