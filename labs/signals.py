"""The signals by which higher apps learn of changes to campaigns, instruments and accounts."""

from django.dispatch import Signal

setup_changed = Signal()
"""Sent when a campaign's method, plan or entries change, inside the transaction.

Its arguments are `campaign`, and `lab` if only that lab's entries changed.
"""

figures_changed = Signal()
"""Sent inside the transaction when the figures of an entry's instrument may have changed.

Its arguments are `entry`, `before` (the instrument as it was) and `by` (the user).
"""

campaign_deleted = Signal()
"""Sent inside the transaction, once a campaign's records are gone.

Its argument is `labs`: those that took part.
"""

account_closing = Signal()
"""Sent inside the transaction, while the account still has its labs and campaigns.

Its arguments are `user`, and the `redaction` that strikes the person from texts.
"""
