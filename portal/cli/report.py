"""A command's output: text for people, or one JSON object for programs."""

import argparse
import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Report:
    data: Mapping[str, Any]
    text: str
    warnings: Sequence[str] = ()
    """Warnings, printed to standard error after the text, or under `warnings` in the JSON."""
    exit_code: int = 0

    def print(self, *, as_json: bool) -> None:
        if as_json:
            print(json.dumps(_plain({**self.data, "warnings": self.warnings}), allow_nan=False))
            return
        print(self.text, flush=True)
        for warning in self.warnings:
            print(f"warning: {warning}", file=sys.stderr)


def add_json_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def table(headings: Sequence[str], rows: Iterable[Sequence[str]], *, labels: int = 1) -> str:
    """Format rows in columns: the first `labels` aligned to the left, the others to the right."""
    lines = [headings, *rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if index < labels else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(line, widths, strict=True))
        ).rstrip()
        for line in lines
    )


def facts(pairs: Mapping[str, str]) -> str:
    """Format labelled values, one on each line."""
    width = max(map(len, pairs))
    return "\n".join(f"{label.ljust(width)}  {value}" for label, value in pairs.items())


def _plain(value: Any) -> Any:
    """Return the value ready for JSON: lists for arrays, and None for NaN and infinity."""
    if hasattr(value, "tolist"):  # numpy's arrays and scalars
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
