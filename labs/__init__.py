"""Who takes part in what: people, labs, campaigns and their plans, and who may see what."""
