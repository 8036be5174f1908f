"""Background work. A job is a database row; Celery's broker only wakes a worker."""
