"""Make a site from a backup, in SQLite or PostgreSQL.

It goes into the data folder, or into the database that DATABASE_URL names. A site that has
accounts is refused. A backup from an earlier release is upgraded.

Example:
  sunconic restore --data restored sunconic-monday.zip
"""

import argparse
import os
from contextlib import nullcontext
from pathlib import Path

from portal.cli.report import Report, add_json_option
from portal.cli.site import add_data_option, site_loaded
from portal.data_folder import data_folder, sole_use_of
from sunconic.errors import InputError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="from `sunconic backup`")
    add_data_option(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    if not args.file.is_file():
        raise InputError(f"{args.file}: there is no such file")
    with (
        site_loaded(args.data) as place,
        nullcontext() if os.environ.get("DATABASE_URL") else sole_use_of(data_folder()),
    ):
        from portal.operations.backups import restore

        manifest = restore(args.file)
    moment = manifest.created_at[:19].replace("T", " ")
    return Report(
        {"file": str(args.file), "created_at": manifest.created_at, "rows": manifest.rows},
        f"Restored {manifest.rows:,} rows into {place}, as they were on {moment} UTC.",
    )
