"""The site's own settings, with this package's troublesome jobs and quick password hashes."""

from portal.settings import *  # noqa: F403

INSTALLED_APPS += ["tests.faults"]  # noqa: F405
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
