"""How often each stated interval holds the truth, and how wide it is. All data is simulated."""
