"""Recognising and reading an export, against pandas told the layout."""

import io
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.harness import best_seconds, in_turns, main, report
from sunconic.readers import read_bytes
from sunconic.tables import read_columns

ROWS = 2251
ASC_HEADER = "PE UV SUBTECH SPECTRUM ASCII PEDS 4.00\n-1\nmirror\n24/05/21\n" + "0\n" * 70
# For each export: its header, its separator and its decimal mark.
LAYOUTS = {
    "PerkinElmer .asc": (ASC_HEADER + "#GR\nnm\n%R\n1\n0\n2500\n-1\n2251\n#DATA\n", "\t", "."),
    "plain CSV": ("Wavelength (nm),%R\n", ",", "."),
    "German CSV": ("Spiegel 3\nWellenlänge (nm);Reflexion (%)\n", ";", ","),
}


def export(header: str, separator: str, decimal: str, rows: int) -> bytes:
    percent = np.random.default_rng(0).normal(94, 0.5, rows)
    pairs = zip(np.linspace(2500, 250, rows), percent, strict=True)
    body = "".join(f"{x:.6f}{separator}{y:.6f}\n" for x, y in pairs).replace(".", decimal)
    return (header + body).replace("\n", "\r\n").encode()


def told_the_layout(data: bytes, header: str, separator: str, decimal: str) -> pd.DataFrame:
    skipped = header.count("\n")
    return pd.read_csv(
        io.BytesIO(data), sep=separator, decimal=decimal, skiprows=skipped, header=None
    )


def exports() -> None:
    """An instrument's export, whose layout is found."""
    for name, layout in LAYOUTS.items():
        small, large = export(*layout, ROWS), export(*layout, 10 * ROWS)
        baseline, ours, tenfold = in_turns(
            partial(told_the_layout, small, *layout),
            partial(read_bytes, small, name),
            partial(read_bytes, large, name),
            rounds=10,
        )
        report(f"{name}, {ROWS:,} rows, over pandas.read_csv", ours / baseline, at_most=3)
        report(f"{name}, ten times the rows", tenfold / ours, at_most=12)


def wide_table(series: int, *, in_pairs: bool) -> bytes:
    """Return spectra beside one column of wavelengths, or each beside its own, as from a Cary."""
    percent = np.random.default_rng(0).normal(94, 0.5, (ROWS, series))
    names = [f"mirror {number}" for number in range(series)]
    if in_pairs:
        lines = [",,".join(names) + ",,", "Wavelength (nm),%R," * series]
        lines += ["".join(f"{2500 - n},{y:.4f}," for y in row) for n, row in enumerate(percent)]
    else:
        lines = [",".join(["Wavelength (nm)", *names])]
        lines += [
            f"{2500 - n}," + ",".join(f"{y:.4f}" for y in row) for n, row in enumerate(percent)
        ]
    return "\r\n".join([*lines, ""]).encode()


def wide() -> None:
    """A table with many series."""
    for name, in_pairs in {"one axis": False, "an axis each": True}.items():
        tables = {count: wide_table(count, in_pairs=in_pairs) for count in (20, 100, 200, 1000)}
        baseline, *seconds = in_turns(
            partial(told_the_layout, tables[200], "\n" * (1 + in_pairs), ",", "."),
            *(partial(read_bytes, table, name) for table in tables.values()),
            rounds=5,
        )
        ours = dict(zip(tables, seconds, strict=True))
        report(f"{name}, 200 series, over pandas.read_csv", ours[200] / baseline, at_most=15)
        report(f"{name}, 200 series over 20", ours[200] / ours[20], at_most=12)
        report(f"{name}, 1,000 series over 100", ours[1000] / ours[100], at_most=12)


def columns() -> None:
    """A long table with named columns, such as a collector's log."""
    layout = ("x,y\n", ",", ".")
    log = export(*layout, 200_000)
    ours = best_seconds(lambda: read_columns(log, "log", {"x": ["x"], "y": ["y"]}).numbers("y"), 3)
    baseline = best_seconds(partial(told_the_layout, log, *layout), 3)
    report("200,000 rows, over pandas.read_csv", ours / baseline, at_most=15)


if __name__ == "__main__":
    main(exports, wide, columns)
