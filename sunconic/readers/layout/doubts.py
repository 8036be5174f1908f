"""Warnings for a column that names no quantity, where its table suggests that it is no reflectance.

Such a column is taken as reflectance, since most are headed by a sample's name.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from sunconic.readers import quantities
from sunconic.readers.conditions import is_only_conditions
from sunconic.readers.layout.runs import Block
from sunconic.readers.scan import Scan
from sunconic.readers.units import LARGEST_PERCENT
from sunconic.tables.sheet import quoted

# A heading made of these words and of numbers names a kind of reflectance, or a sample.
_OF_REFLECTANCE = re.compile(
    r"(?i)(?:[\W\d_]|hemi\w*|sun|conic|near|specul\w*|diffus\w*|direct|total|mean|av(?:era)?g?e?"
    r"|mittel\w*|front|back|baseline|zero|clean|soil\w*|mirror|sample|spot|scan|pct"
    r"|(?<=[ _])[a-z](?![a-z])"
    r"|(?-i:R(?:hem|sol|tot|ns|[hsdtfbau])?(?![a-zA-Z*])))*+"
)
_A_PRODUCT = re.compile(r"(?i)reflec(?:tech|tive|tor)")
_POSSIBLE_PERCENT = (-10, 140)  # a scan relative to a reference mirror can exceed 100 %
_FEWEST_OF_A_CONSTANT = 10


def with_doubts(block: Block, title: str, scans: Sequence[Scan]) -> list[Scan]:
    """Return a block's scans, with a warning on each unlabelled one that gives cause for doubt."""
    if all(scan.quantity != "unknown" for scan in scans):
        return list(scans)
    of_table = next(_doubts_of_table(block, title, scans), None)
    others_are_labelled = any(
        s.quantity != "unknown" and not _A_PRODUCT.search(s.name) for s in scans
    )
    others_vary = not all(map(_is_constant, scans))
    checked = []
    for scan in scans:
        doubt = of_table or _doubt_of_column(scan, others_are_labelled, others_vary)
        if doubt and scan.quantity == "unknown":
            warning = f"This series names no quantity, and is taken as reflectance, but {doubt}."
            scan = replace(scan, warnings=(*scan.warnings, warning))
        checked.append(scan)
    return checked


def _doubts_of_table(block: Block, title: str, scans: Sequence[Scan]) -> Iterator[str]:
    mentions = quantities.mentioned(title) or quantities.mentioned(block.sheet.name).union(
        *(line.mentions for line in block.headings.others)
    )
    if mentions and "reflectance" not in mentions:
        spoken_of = " and ".join(sorted(mentions)).replace("other", "another quantity")
        yield f"the text above its table speaks of {spoken_of}"
    low, high = _POSSIBLE_PERCENT
    for scan in scans:
        outside = np.count_nonzero((scan.values < low) | (scan.values > high))
        is_wild = scan.quantity == "unknown" and outside > 0.25 * len(scan.values)
        if is_wild and np.nanmedian(scan.values) <= LARGEST_PERCENT:  # or else they are raw counts
            yield f"its table has many values outside {low} to {high}"


def _doubt_of_column(scan: Scan, others_are_labelled: bool, others_vary: bool) -> str | None:
    is_described = is_only_conditions(scan.name) or scan.metadata.polarisation
    if is_described or _OF_REFLECTANCE.fullmatch(scan.name.removeprefix(scan.title)):
        return None
    if others_are_labelled:
        return f"other columns do name theirs. Check what {quoted(scan.name)} holds"
    if others_vary and _is_constant(scan):
        return f"it is {scan.values[0]:g} throughout, as a setting would be"
    return None


def _is_constant(scan: Scan) -> bool:
    return len(scan.values) >= _FEWEST_OF_A_CONSTANT and bool((scan.values == scan.values[0]).all())
