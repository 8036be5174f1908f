"""The site's own settings, with a throw-away data folder and quick password hashes."""

import os
import tempfile

_data = tempfile.TemporaryDirectory(prefix="sunconic-tests-")
os.environ["SUNCONIC_DATA"] = _data.name
os.environ.pop("REDIS_URL", None)

from portal.settings import *  # noqa: E402, F403

if "sqlite" in DATABASES["default"]["ENGINE"]:  # noqa: F405
    # A file, since a database in memory does not lock between threads as a real one does.
    DATABASES["default"]["TEST"] = {"NAME": f"{_data.name}/test.db"}  # noqa: F405
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"  # noqa: F405
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
RATE_LIMITS = dict.fromkeys(RATE_LIMITS, 0)  # noqa: F405 (or their writes would upset query counts)
WHITENOISE_AUTOREFRESH = True  # or every test client would list the static files anew
