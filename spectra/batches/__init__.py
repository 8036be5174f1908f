"""Batch uploads: files are read into rows, described, checked against stored spectra, confirmed.

The page keeps its rows as a draft between these steps. The API does them all in one request.
"""
