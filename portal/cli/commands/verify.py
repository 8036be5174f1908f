"""Check a site's stored files, and compute its results again.

It changes nothing, and the site may be running. It exits with 1 if it finds a fault.

Example:
  sunconic verify --data round-robin
"""

import argparse
from dataclasses import asdict

from portal.cli.report import Report, add_json_option, table
from portal.cli.site import add_data_option, site_loaded
from portal.cli.terminal import stage


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--files-only", action="store_true", help="compute nothing; much quicker")
    add_data_option(parser)
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    with site_loaded(args.data, must_exist=True):
        from portal.operations.verification import verify

        stage("Checking")
        checks = verify(files_only=args.files_only)
    faults = [fault for check in checks for fault in check.faults]
    counts = table(
        ["", "checked", "faults", "awaiting recomputation"],
        [[c.what, f"{c.count}", f"{len(c.faults)}", f"{c.skipped}"] for c in checks],
    )
    return Report(
        {"sound": not faults, "checks": [asdict(check) for check in checks]},
        "\n".join([counts, "", *(faults or ["No fault was found."])]),
        exit_code=int(bool(faults)),
    )
