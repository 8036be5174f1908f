"""Results derived from one lab's spectra: solar-weighted values, fits and field reflectance."""
