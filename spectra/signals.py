from django.dispatch import Signal

spectra_changed = Signal()
"""An entry's spectra of a sample changed. Sent with `entry` and `sample`, in the transaction."""
