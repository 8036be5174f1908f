"""The incidence angle modifier's calculator. It is open to all, and stores nothing."""
