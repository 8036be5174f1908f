"""Send a folder of spectra to a campaign.

Sample, specimen, quantity, angles, polarisation and replicate are read from each file's header,
column titles and path, as in glass_30deg_15mrad_s_2.asc, or from a table among the files with
columns such as File, Sample and AOI. The options say them for all files instead.
Look at --dry-run first. Files that lack something are held back, and the exit code is then 1.
It is safe to repeat: what was uploaded before is left out.

The token comes from SUNCONIC_TOKEN or --token, and the address from SUNCONIC_URL or --url.

Example:
  sunconic submit results/ --url https://rrt.example.org --campaign rrt-2027 --dry-run
"""

import argparse
import os
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

from portal.cli.report import Report, add_json_option, table
from sunconic.errors import InputError

_FIELDS: dict[str, tuple[str, dict[str, Any]]] = {
    "lab": ("--lab", {"metavar": "NAME", "help": "for a coordinator: the lab that it is sent for"}),
    "entry": ("--entry", {"help": "by default the lab's entry that counts"}),
    "sample": ("--sample", {"metavar": "CODE"}),
    "quantity": ("--quantity", {"choices": ["hemispherical", "sun_conic", "specular"]}),
    "incidence_deg": ("--incidence", {"type": float, "metavar": "DEG"}),
    "acceptance_mrad": ("--acceptance", {"type": float, "metavar": "MRAD"}),
    "polarisation": ("--polarisation", {"choices": ["unpolarised", "s", "p"]}),
    "uncertainty": ("--uncertainty", {"type": float, "help": "a fraction: 0.7 %%-p is 0.007"}),
    "coverage_factor": ("--coverage-factor", {"type": float, "metavar": "K"}),
    "value_unit": ("--value-unit", {"choices": ["percent", "fraction"]}),
    "axis_unit": ("--axis-unit", {"choices": ["nm", "um", "angstrom", "1/cm", "eV"]}),
    "reference": ("--reference", {"metavar": "NAME", "help": "a registered reference mirror"}),
    "zero": ("--zero", {"metavar": "FILE", "help": "the 0 %% baseline among the files"}),
    "full": ("--full", {"metavar": "FILE", "help": "the 100 %% baseline among the files"}),
    "if_existing": (
        "--if-existing",
        {"choices": ["replace", "replicate"], "help": "for new data of a stored measurement"},
    ),
}
_SHOWN = {
    "sample": "Sample",
    "specimen": "Specimen",
    "quantity": "Quantity",
    "incidence_deg": "deg",
    "acceptance_mrad": "mrad",
    "polarisation": "Pol.",
    "replicate": "No.",
}
_STATES = {"known": "uploaded before", "open": "incomplete", "exists": "exists already"}
_MOST_NAMED = 3
_HELD_BACK = {"open", "exists", "refused"}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="folders, files, ZIPs")
    parser.set_defaults(keeps_folders=True)  # their names may tell the sample or the angle
    parser.add_argument("--campaign", required=True, metavar="SLUG", help="as in its address")
    parser.add_argument("--url", help="the site's address")
    parser.add_argument("--token", help="SUNCONIC_TOKEN keeps it out of the shell's history")
    parser.add_argument("--dry-run", action="store_true", help="show what would be stored")
    for field, (option, settings) in _FIELDS.items():
        parser.add_argument(option, dest=field, **settings)
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    from portal.cli.submission import pack, send

    url, token = _setting(args, "url"), _setting(args, "token")
    fields = {field: getattr(args, field) for field in (*_FIELDS, "dry_run")}
    outcome = send(url, args.campaign, token, pack(args.paths), fields)
    rows, unread = outcome["rows"], outcome["unread"]
    remarks = [f"{file['file']} is left out: {file['error']}" for file in unread]
    remarks += outcome.get("warnings", [])  # a site of an earlier release sends none
    remarks += _remarks(rows)
    incomplete = bool(unread) or any(row["state"] in _HELD_BACK for row in rows)
    return Report(outcome, _text(rows, args.dry_run), remarks, exit_code=int(incomplete))


def _remarks(rows: list[dict[str, Any]]) -> list[str]:
    """Return each note and warning once, after the rows that have it."""
    named = defaultdict(list)
    for row in rows:
        notes = row["notes"].values() if row["state"] != "known" else ()
        for text in dict.fromkeys((*notes, *row["warnings"])):
            named[text].append(_name(row))
    return [f"{_listed(names)}: {text}" for text, names in named.items()]


def _listed(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def _state(row: dict[str, Any]) -> str:
    state = _STATES.get(row["state"], str(row["state"]))
    limits = [each["summary"].lower() for each in row.get("consequences", ())]  # not in 0.1.0
    return f"{state} ({limits[0]})" if limits else state


def _setting(args: argparse.Namespace, name: str) -> str:
    variable = f"SUNCONIC_{name.upper()}"
    if value := (getattr(args, name) or os.environ.get(variable, "")).strip():
        return value
    raise InputError(f"give --{name}, or set {variable}.")


def _text(rows: list[dict[str, Any]], dry_run: bool) -> str:
    states = [_state(row) for row in rows]
    has_specimens = any(row.get("specimen") for row in rows)
    shown = {
        field: title for field, title in _SHOWN.items() if field != "specimen" or has_specimens
    }
    lines = [
        [_name(row), state, *(_cell(row, field) for field in shown), _percent(row)]
        for row, state in zip(rows, states, strict=True)
    ]
    tally = ", ".join(f"{count} {state}" for state, count in Counter(states).items()) or "No series"
    listing = table(
        ["File", "State", *shown.values(), "Weighted, %"], lines, labels=4 + has_specimens
    )
    ending = " This was a dry run: nothing was stored." if dry_run else ""
    from_plan = any("plan" in row["guessed"].values() for row in rows)
    key = " A * marks what was taken from the plan." if from_plan else ""
    return f"{listing}\n\n{tally}.{key}{ending}"


def _name(row: dict[str, Any]) -> str:
    return f"{row['file']}: {row['series']}" if row["series"] else row["file"]


def _cell(row: dict[str, Any], field: str) -> str:
    value = row[field]
    if value in (None, "", "unpolarised"):
        return "-"
    text = f"{value:g}" if isinstance(value, float) else str(value)
    return f"{text}*" if row["guessed"].get(field) == "plan" else text


def _percent(row: dict[str, Any]) -> str:
    return "-" if row["solar_weighted"] is None else f"{100 * row['solar_weighted']:.2f}"
