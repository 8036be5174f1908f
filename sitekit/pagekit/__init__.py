"""Shared parts of pages and API routes: charts, downloads, forms and number formats."""
