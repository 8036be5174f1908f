"""Why labs differ: patterns across the cells of a campaign, each with a stated test."""
