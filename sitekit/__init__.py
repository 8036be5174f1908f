"""What every app builds on: background jobs, and the parts of pages and routes."""
