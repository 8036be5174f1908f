"""The quantity that an instrument's file states for its values."""

from sunconic.readers import labels
from sunconic.readers.series import Quantity
from sunconic.tables.sheet import quoted


def stated_quantity(*fields: str) -> tuple[Quantity, tuple[str, ...]]:
    """Return the quantity in the first of a header's unit fields that names one, and any warning.

    There is a warning if the fields state something, but nothing that is understood.
    """
    for field in fields:
        if (quantity := labels.ordinate(field)) != "unknown":
            return quantity, ()
    unread = [field for field in fields if not labels.is_only_a_unit(field)]
    return "unknown", tuple(
        f"The file gives its values as {quoted(field)}, which is not understood. "
        "Check that they are reflectance."
        for field in unread[:1]
    )
