"""Helpers that give a site under test its data folder and fill its database."""

import os
import tempfile
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from multiprocessing import get_context
from pathlib import Path
from typing import Any

import django


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="sunconic-load-") as folder:
        yield Path(folder)


def embedded_in(folder: Path) -> dict[str, str]:
    """Return the environment variables of an embedded `Site` in this folder."""
    return {"SUNCONIC_DATA": str(folder / "data")}


def call_in[T](environment: Mapping[str, str], work: Callable[..., T], *arguments: Any) -> T:
    """Call `work` in a new process that has the site's settings, and return its result.

    Django's settings hold for a whole process. The site's database is upgraded first.
    """
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        process.submit(_enter, dict(environment)).result()
        return process.submit(work, *arguments).result()


def _enter(environment: dict[str, str]) -> None:
    from django.core.management import call_command

    os.environ.update(environment, DJANGO_SETTINGS_MODULE="portal.settings")
    django.setup()
    call_command("upgrade", verbosity=0)
