import pytest

from tests.support.rounds import run_jobs


@pytest.fixture
def delivered(settings, mailoutbox):
    """Sets a mail server. Calling it gives the messages that have arrived since the last call."""
    settings.SENDS_MAIL, settings.SITE_URL = True, "https://rr.example.org"

    def collect():
        run_jobs()
        arrived = list(mailoutbox)
        mailoutbox.clear()
        return arrived

    return collect
