"""The site's own settings, with a URLconf that adds an empty view."""

from portal.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.load.urls"
