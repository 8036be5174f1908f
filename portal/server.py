"""The embedded site: waitress, the workers and the sweeper in one process."""

import os
import signal
import socket
import threading
import time
from collections.abc import Iterable
from contextlib import nullcontext, suppress
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import waitress
from django.conf import settings
from django.core.management import call_command
from django.db import connection

from labs.invitations import invite_first_coordinator
from portal.body_limits import BoundedChannel
from portal.data_folder import data_folder, sole_use_of
from portal.demo import load_demo
from portal.operations.request_checks import MOST_BODY_BYTES, checked_application
from sitekit.jobs.embedded import start_sweeper, start_workers
from sitekit.jobs.sweeper import resume_all
from sunconic.errors import InputError

THREADS = 16
CONNECTIONS = 200
GRACE_S = 3


class StartingGate:
    """A WSGI application that answers 503 until the tables, and any demo, are ready."""

    def __init__(self) -> None:
        self.site = checked_application()
        self.is_open = False

    def __call__(self, environ: WSGIEnvironment, respond: StartResponse) -> Iterable[bytes]:
        if self.is_open:
            return self.site(environ, respond)
        headers = [("Content-Type", "text/plain"), ("Retry-After", "2"), ("Refresh", "2")]
        respond("503 Service Unavailable", headers)
        return [b"Sunconic is starting.\n"]


def serve(host: str, port: int, place: str, *, demo: bool, workers: bool) -> None:
    """Serve the site until SIGINT or SIGTERM. `place` tells the greeting where the data is."""
    for stop in (signal.SIGINT, signal.SIGTERM):  # a shell's background job inherits "ignore"
        signal.signal(stop, signal.default_int_handler)
    is_alone = connection.vendor == "sqlite" and not settings.REDIS_URL
    with sole_use_of(data_folder()) if is_alone else nullcontext():
        listener, gate = _listen(host, port), StartingGate()
        server, address = start_http(gate, listener), _address(host, listener)
        if not (settings.PRODUCTION or os.environ.get("SUNCONIC_URL")):
            settings.SITE_URL = address  # the port is known only now
        with suppress(KeyboardInterrupt):
            _start_site(workers=workers, is_alone=is_alone)
            greeting = _greeting(address, place, demo)
            gate.is_open = True
            print(greeting, flush=True)
            while True:
                time.sleep(3600)
        gate.is_open = False
        server.task_dispatcher.shutdown(cancel_pending=False, timeout=GRACE_S)
    print("Stopped.", flush=True)


def start_http(site: WSGIApplication, listener: socket.socket) -> Any:
    server = waitress.create_server(
        site,
        sockets=[listener],
        threads=THREADS,
        connection_limit=CONNECTIONS,
        max_request_body_size=MOST_BODY_BYTES,
        clear_untrusted_proxy_headers=not settings.PROXIES,
    )
    server.channel_class = BoundedChannel
    threading.Thread(target=server.run, name="http", daemon=True).start()
    return server


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except OSError as error:
        raise InputError(
            f"cannot listen on {host}, port {port}: {error.strerror}. Try another --port."
        ) from error


def _address(host: str, listener: socket.socket) -> str:
    name = "localhost" if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    return f"http://{name}:{listener.getsockname()[1]}"


def _start_site(*, workers: bool, is_alone: bool) -> None:
    call_command("upgrade", verbosity=0)
    if is_alone:
        resume_all()
    if workers:
        start_workers()
    start_sweeper()


def _greeting(address: str, place: str, demo: bool) -> str:
    lines = [f"Sunconic is at {address}/, with its data in {place}. Ctrl-C stops it."]
    if demo:
        lines += ["", "The demo's data are simulated. Its accounts:"]
        lines += [f"  {a['email']:<28}{a['password']}" for a in load_demo().values()]
    elif link := invite_first_coordinator():
        lines += [
            "",
            "Create the first coordinator here. The link works once:",
            f"  {settings.SITE_URL}{link}",
        ]
    return "\n".join(lines)
