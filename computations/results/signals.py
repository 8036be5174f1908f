from django.dispatch import Signal

results_changed = Signal()
"""A new reduction was stored. Sent with `campaign`, inside the transaction."""
