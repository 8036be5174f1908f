"""The `--data` option and Django's set-up, for commands that work on a site's database."""

import argparse
import gc
import os
from collections.abc import Iterator
from contextlib import contextmanager

from portal.data_folder import DATABASE_FILE, DEFAULT_FOLDER, named_folder
from sunconic.errors import InputError


def add_data_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data",
        metavar="DIR",
        help=f"the data folder (default: SUNCONIC_DATA, or {DEFAULT_FOLDER})",
    )


@contextmanager
def site_loaded(data: str | None, *, must_exist: bool = False) -> Iterator[str]:
    """Set up Django, and yield where the data is, in words.

    A `DatabaseError` in the block is raised again as an `InputError`.
    """
    if data:
        os.environ["SUNCONIC_DATA"] = data
    is_embedded = not os.environ.get("DATABASE_URL")
    if must_exist and is_embedded and not (named_folder() / DATABASE_FILE).exists():
        raise InputError(f"there is no site in {named_folder()}. Give --data, or DATABASE_URL.")
    # The fits are small, and waiting BLAS threads would take the cores from the web server.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(20_000)  # at the default of 700, garbage collection takes 10 % of the time
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    import django
    from django.db import DatabaseError, connection

    django.setup()
    place = named_folder() if is_embedded else f"the database {connection.settings_dict['NAME']}"
    try:
        yield str(place)
    except DatabaseError as error:
        raise InputError(f"cannot use {place}: {' '.join(str(error).split())}") from error
