from unittest import mock

import pytest

from sitekit.jobs import broker, sweeper
from sitekit.jobs.kinds import KINDS, job


@pytest.fixture
def kind_of():
    with mock.patch.dict(KINDS, clear=True):
        yield job("test")


@pytest.fixture
def sent(monkeypatch):
    messages = []
    monkeypatch.setattr(broker, "_paused_until", 0)
    monkeypatch.setattr(broker.app, "send_task", lambda _, args, **__: messages.append(args[0]))
    monkeypatch.setattr(sweeper, "queue_length", lambda _: len(messages))
    return messages
