"""Labs side by side: evaluations, the pages that show deviations, and publications."""
