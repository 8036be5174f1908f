"""The page that weights several mirrors in one field."""
