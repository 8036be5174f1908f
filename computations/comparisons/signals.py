"""The signals that this app sends."""

from django.dispatch import Signal

published = Signal()
"""Sent with `publication` when a version is published, inside the transaction."""
