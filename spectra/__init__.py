"""Uploaded files, and the spectra read from them with their revisions."""
