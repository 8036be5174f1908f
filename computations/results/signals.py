"""The signals that this app sends."""

from django.dispatch import Signal

results_changed = Signal()
"""Sent with `campaign` when a new reduction is stored, inside the transaction."""
