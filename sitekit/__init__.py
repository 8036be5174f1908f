"""The base of every app: background jobs, and shared parts of pages and API routes."""
