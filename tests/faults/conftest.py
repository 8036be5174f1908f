import json

import pytest

from tests.faults.lab import Lab
from tests.support.deployment import Deployment, own_postgres

HASTE = {
    "DJANGO_SETTINGS_MODULE": "tests.faults.settings",
    "SUNCONIC_SWEEP_SECONDS": "0.3",
    "SUNCONIC_RESEND_SECONDS": "1",
    "SUNCONIC_LEASE_SECONDS": "3",
    "SUNCONIC_HEAVY_JOB_SECONDS": "8",
}


@pytest.fixture(scope="session")
def postgres():
    with own_postgres() as postgres:
        yield postgres


@pytest.fixture(scope="module")
def scaled(postgres, tmp_path_factory):
    """Two web processes, two workers and beat behind the proxy, with a tiny open campaign."""
    folder = tmp_path_factory.mktemp("scaled")
    with Deployment(folder, postgres.new_database(folder.name), **HASTE) as site:
        site.up()
        token = json.loads(site.run("python", "-m", "tests.faults.seed"))
        site.lab = Lab(site.url, token, site.query, site.certificate)
        yield site
