from django.dispatch import Signal

published = Signal()
"""A version was frozen. Sent with `publication`, inside the transaction."""
