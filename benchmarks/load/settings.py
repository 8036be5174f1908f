"""The site's own settings, with an empty view beside its routes."""

from portal.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.load.urls"
