"""A past round robin, brought in from one table of results."""
