import pytest

from sunconic.fields import Site, clear_sky


@pytest.fixture(scope="session")
def sky():
    return clear_sky(Site(37.09, -2.36, 500), step_minutes=60)
