import socket

import pytest
import requests

from portal import body_limits, server
from tests.support.servers import eventually

MB = 1_000_000
BUFFER_BYTES = 100_000  # small, so that what has been sent has all but been read


@pytest.fixture
def address(monkeypatch):
    def site(environ, respond):
        respond("200 OK", [])
        return [b""]

    monkeypatch.setattr(body_limits, "MOST_WAITING_BYTES", 5 * MB)
    listener = socket.create_server(("127.0.0.1", 0))
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, BUFFER_BYTES)
    running = server.start_http(site, listener)
    yield listener.getsockname()
    running.task_dispatcher.shutdown()
    running.trigger.pull_trigger(running.close)


def is_taken(address, size):
    try:
        return requests.post("http://{}:{}/".format(*address), bytes(size), timeout=30).ok
    except requests.ConnectionError:  # the refusal came before the end of the body
        return False


def test_unfinished_bodies_share_one_allowance_and_give_it_back(address):
    with socket.create_connection(address) as stalled:
        stalled.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, BUFFER_BYTES)
        head = b"POST / HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9000000\r\n\r\n"
        stalled.sendall(head + bytes(4 * MB))
        assert not is_taken(address, 3 * MB)
        assert is_taken(address, 100_000)
    for _ in range(3):  # a finished body gives its share back too, just after the reply
        eventually(lambda: is_taken(address, 3 * MB), 10)
