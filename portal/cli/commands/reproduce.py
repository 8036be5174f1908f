"""Recompute a publication's numbers from its archive.

Checks every file against its checksum. Then computes each assigned value, score and surface again
from the labs' values, and the labs' values from their spectra where those are included. Names
whatever is not as published, and then exits with 1.

Example:
  sunconic reproduce demo-published-v1-archive.zip
"""

import argparse
from dataclasses import asdict
from pathlib import Path

from portal.cli.report import Report, add_json_option, facts
from sunconic import __version__

MOST_LISTED = 30


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "archive", type=Path, metavar="ARCHIVE", help="the ZIP file, or its unpacked folder"
    )
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    from sunconic.archive import reproduce

    found = reproduce(args.archive)
    simulated = " (simulated data)" if found.simulated else ""
    checked = {
        "publication": f"{found.title}, version {found.version}{simulated}",
        "checksums": f"{found.files} files",
        "from the labs' values": f"{found.cells} assigned values, {found.results} results' scores",
        "from spectra": f"{found.results_from_spectra} of {found.results} results",
    }
    if found.surfaces:
        level_only = found.surfaces - found.surfaces_from_spectra
        checked["surfaces"] = (
            f"{found.surfaces_from_spectra} from spectra, {level_only} in their level only"
        )
    lines = [facts(checked), "", *_verdict(found.differences)]
    warnings = []
    if found.differences and found.published_with != __version__:
        warnings.append(
            f"It was published with Sunconic {found.published_with}, and this is {__version__}."
        )
    data = {"reproduced": not found.differences, **asdict(found)}
    return Report(data, "\n".join(lines), warnings, exit_code=1 if found.differences else 0)


def _verdict(differences: tuple[str, ...]) -> list[str]:
    if not differences:
        return ["All of these are as published."]
    rest = len(differences) - MOST_LISTED
    more = [f"  and {rest} more, which --json lists"] if rest > 0 else []
    return ["Not as published:", *(f"  {each}" for each in differences[:MOST_LISTED]), *more]
