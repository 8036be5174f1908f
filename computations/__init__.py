"""Derived data: an entry's results, a plant's angles, and the comparison of labs."""
