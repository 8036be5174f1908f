"""Many files at once: read into rows, described, reviewed against what is stored, and confirmed.

The page keeps its rows as a draft between these steps. The API takes them all in one request.
"""
