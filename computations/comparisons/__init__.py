"""The comparison of labs: evaluations, review, publications, and their pages."""
