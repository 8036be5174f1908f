"""Write the whole site to one file, while it runs.

The file is one consistent moment of the database in the data folder, or of the one that
DATABASE_URL names. It holds every lab's data, so keep it as private as the site.

Example:
  sunconic backup --data round-robin sunconic-monday.zip
"""

import argparse
from pathlib import Path

from portal.cli.report import Report, add_json_option
from portal.cli.site import add_data_option, site_loaded


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", type=Path, help="a new ZIP file")
    add_data_option(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    with site_loaded(args.data, must_exist=True) as place:
        from portal.operations.backups import back_up

        manifest = back_up(args.file)
    size = args.file.stat().st_size
    return Report(
        {"file": str(args.file), "bytes": size, "rows": manifest.rows},
        f"Wrote {manifest.rows:,} rows from {place} to {args.file} ({size / 1e6:.1f} MB).",
    )
