"""The samples and specimens that a table's names stand for."""

import re
import unicodedata
from collections import defaultdict

from django.core.exceptions import ValidationError

from labs.models import Campaign, Sample, Specimen


class SampleIndex:
    """A campaign's samples by code, and by public name where only one sample has it.

    A product's confidential name is not looked up, since a match would confirm it.
    """

    def __init__(self, campaign: Campaign) -> None:
        samples = campaign.samples.select_related("material").prefetch_related("specimens")
        self.samples = list(samples)
        self._by_code = {sample.code.casefold(): sample for sample in self.samples}
        self._by_slug: dict[str, list[Sample]] = defaultdict(list)
        self._by_name: dict[str, list[Sample]] = defaultdict(list)
        for sample in self.samples:
            self._by_slug[_slug(sample.code)].append(sample)
            self._by_name[_slug(sample.public_name)].append(sample)

    def sample(self, name: str) -> Sample:
        if sample := self._by_code.get(name.strip().casefold()):
            return sample
        key = _slug(name)
        found = (self._by_slug.get(key) or self._by_name.get(key, [])) if key else []
        if len(found) == 1:
            return found[0]
        if found:
            codes = " or ".join(each.code for each in found)
            raise ValidationError(f"“{name}” could be {codes}. Give the sample's code.")
        fault = f"There is no sample “{name}”." if name.strip() else "The sample is not named."
        codes = ", ".join(each.code for each in self.samples)
        raise ValidationError(f"{fault} The samples are {codes}.")

    def specimen(self, sample: Sample, label: str) -> Specimen | None:
        if not (key := label.strip().casefold()):
            return None
        for specimen in sample.specimens.all():
            if specimen.label.casefold() == key:
                return specimen
        raise ValidationError(f"Sample {sample} has no specimen “{label}”.")


def _slug(name: str) -> str:
    """Return a name without case, accents and separators. Signs stay, as "A+" is not "A"."""
    letters = (c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return re.sub(r"[\s_.,:/()-]+", "-", "".join(letters).casefold()).strip("-")
