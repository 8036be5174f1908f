"""A code and a kind for each sample, proposed from its name."""

import re
from collections.abc import Sequence
from itertools import count

from django.utils.text import slugify

from labs.models import MaterialKind

LONGEST_CODE = 40

# The first that fits wins: "aluminium on glass" is aluminium, and "coated glass" is not plain.
_KINDS = {
    MaterialKind.COLLECTOR_COVER: r"cover|glazing",
    MaterialKind.ALUMINIUM: r"\balu|\bal\b|miro\b|alanod|almeco",
    MaterialKind.SILVERED_POLYMER: r"pol[yi]m|film|foil|folie|pmma|acryl|reflectech",
    MaterialKind.COATED_GLASS: r"anti ?soil|(?<!un)(?<!non )coat",
    MaterialKind.SILVERED_GLASS: r"glas|vidrio|verre|vetro",
}


def guess_kind(name: str) -> MaterialKind:
    words = re.sub(r"[-_\d]", " ", slugify(name))
    fitting = (kind for kind, pattern in _KINDS.items() if re.search(pattern, words))
    return next(fitting, MaterialKind.OTHER)


def propose_codes(names: Sequence[str]) -> list[str]:
    """Return a different code for each name. A name without Latin letters gets a number."""
    codes: list[str] = []
    for place, name in enumerate(names, start=1):
        stem = slugify(re.sub(r"[./,]", "-", name.casefold()))[: LONGEST_CODE - 4].strip("-_")
        if not re.search("[a-z]", stem):
            stem = f"sample-{stem if name.isdecimal() and stem else place}"[: LONGEST_CODE - 4]
        free = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        codes.append(next(code for code in free if code not in codes))
    return codes
