"""Benchmarks of speed and memory. `docs/performance.md` has the methods and the figures.

Each is run as `python -m benchmarks.NAME [PART...]`, and ends with status 1 if it misses a target.
"""
