"""Real servers on loopback, under load."""
