"""For Celery's own commands: `celery -A portal.celery worker`, and `beat`."""

import logging

from sitekit.jobs.broker import app

logging.captureWarnings(True)  # so that they too are lines in the log's format
app.set_default()
