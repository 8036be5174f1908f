"""The rules on what the catalogue may say of a material without its supplier's consent."""

from django.db.models import Q

from labs.models import Material, MaterialKind, Sample


def public_label(sample: Sample) -> str:
    """Return the product's name or, without consent, its type and the sample's code."""
    name = sample.public_name
    return name if sample.material.name_is_public else f"{name} ({sample.code})"


def public_supplier(material: Material) -> str | None:
    """Return the supplier's name, or None if it is unknown or withheld."""
    return material.supplier or None if material.name_is_public else None


def public_mention(word: str) -> Q:
    """Return the filter for the listings whose public text holds a word.

    A withheld name must not be found, or searching would spell it out.
    """
    named = Q(sample__material__name__icontains=word) | Q(
        sample__material__supplier__icontains=word
    )
    kinds = [kind for kind, label in MaterialKind.choices if word.lower() in label.lower()]
    return (
        (named & Q(sample__material__name_is_public=True))
        | Q(sample__material__kind__in=kinds)
        | Q(sample__campaign__title__icontains=word)
        | Q(slug__icontains=word)
    )
