"""What was measured: uploaded files, and the spectra read from them with their revisions."""
