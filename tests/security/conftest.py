import pytest

from tests.live.conftest import demo, demo_folder  # noqa: F401
from tests.support.fields import quick_fields  # noqa: F401


@pytest.fixture(autouse=True)
def _with_mail(settings):
    settings.SENDS_MAIL = True
