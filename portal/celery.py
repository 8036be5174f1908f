"""The application for Celery's own commands: `celery -A portal.celery worker`, and `beat`."""

import logging

from sitekit.jobs.broker import app

logging.captureWarnings(True)  # so that warnings are logged in the site's format too
app.set_default()
