"""Values that labs report without a spectrum: typed, or from a table."""
