from django.dispatch import Signal

setup_changed = Signal()
"""A campaign's method, plan or entries changed. Sent with `campaign`, inside the transaction, and
with `lab` if only that lab's entries changed."""

figures_changed = Signal()
"""An `entry`'s instrument has other figures. Sent inside the transaction, with the instrument as
it was `before`, and `by` whom."""
