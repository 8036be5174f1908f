"""Rate limits. They count in the database, so they hold across processes and need no Redis."""
