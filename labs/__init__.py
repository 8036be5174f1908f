"""People, labs, campaigns and their plans, and the rules of who may see what."""
