"""Published data: the catalogue of materials, and each publication's files."""
