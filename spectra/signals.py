"""The signal by which higher apps learn of changed spectra."""

from django.dispatch import Signal

spectra_changed = Signal()
"""Sent with `entry` and `sample` when its spectra or reported values change, in the transaction."""
