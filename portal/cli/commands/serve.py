"""Serve the site, with its workers, from one process.

Data goes into a SQLite file in the data folder, unless DATABASE_URL names a PostgreSQL database.
Jobs go through memory, unless REDIS_URL names a Redis. Ctrl-C stops it.

Example:
  sunconic serve --demo --data demo-data
"""

import argparse
import os
import socket

from portal.cli.site import add_data_option, site_loaded
from sunconic.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="load two simulated campaigns")
    add_data_option(parser)
    parser.add_argument("--host", default="127.0.0.1", help="to listen on (default: 127.0.0.1)")
    parser.add_argument(
        "--port", type=int, default=8000, help="(default: 8000; 0 takes any free one)"
    )
    parser.add_argument(
        "--no-worker", action="store_true", help="leave the jobs to separate workers on Redis"
    )


def run(args: argparse.Namespace) -> None:
    if not 0 <= args.port <= 65535:
        raise InputError(f"the port must be from 0 to 65535, not {args.port}")
    if args.no_worker and not os.environ.get("REDIS_URL"):
        raise InputError("--no-worker needs REDIS_URL, through which separate workers get jobs")
    if not os.environ.get("SUNCONIC_PRODUCTION"):
        os.environ.setdefault("SUNCONIC_HOSTS", ",".join(_names_of(args.host)))
    with site_loaded(args.data) as place:
        from portal.server import serve

        serve(args.host, args.port, place, demo=args.demo, workers=not args.no_worker)


def _names_of(host: str) -> list[str]:
    """Return the names under which a browser reaches a server that listens on `host`."""
    names = ["localhost", "127.0.0.1", "[::1]", f"[{host}]" if ":" in host else host]
    return [*names, socket.gethostname()] if host in ("0.0.0.0", "::") else names
