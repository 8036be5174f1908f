"""Printed reports, which wrap one spectrum over several pairs of columns."""

from dataclasses import replace

import numpy as np

from sunconic.readers.layout.runs import Block
from sunconic.readers.scan import Scan


def carries_on(left: Block, right: Block) -> bool:
    """Whether the right block continues the left one's spectrum under the same headings."""
    if left.rows[0] != right.rows[0] or len(left.rows) < 3 or len(left.right) != 1:
        return False
    step, jump = left.axis[-1] - left.axis[-2], right.axis[0] - left.axis[-1]
    return (
        right.right == (left.right[0] + 2,)
        and right.headings.label(right.right[0]) == left.headings.label(left.right[0])
        and not right.headings.title(right.right[0])
        and step != 0
        and bool(0.5 < jump / step < 2)
    )


def joined(first: Scan, second: Scan) -> Scan:
    return replace(
        first,
        axis=np.concatenate([first.axis, second.axis]),
        values=np.concatenate([first.values, second.values]),
    )
