"""Settings for `gunicorn --config python:portal.gunicorn`. Its own options override them."""

import os

from portal import settings  # wrong settings end the start here, before any process is forked

wsgi_app = "portal.wsgi:application"
workers = int(os.environ.get("WEB_CONCURRENCY", "2"))
worker_class = "gthread"
threads = 8
keepalive = 75  # longer than a proxy keeps an idle connection, so that the proxy closes first
control_socket_disable = True  # it would need a writable home
logconfig_dict = {
    **settings.LOGGING,
    "loggers": {
        **settings.LOGGING["loggers"],
        "gunicorn.error": {"level": "INFO"},
        "gunicorn.access": {"level": "WARNING"},  # the site logs requests, without their secrets
    },
}
