"""Find the consensus of labs' values, and score each lab.

TABLE has the columns lab, value and, optionally, uncertainty (standard). A repeated lab means
replicates. With a column of samples or angles, or a column for each lab or sample, each sample and
condition is compared by itself. Every figure, given or printed, is in the table's own unit.

Example:
  sunconic compare labs.csv --consensus robust --sigma-pt 0.5
"""

import argparse
import math
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from portal.cli.outputs import add_plot_option, figure_saved_to
from portal.cli.report import Report, add_json_option, facts, table

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from sunconic.interlab import CellComparison, Comparison, Precision

Format = Callable[[float | None], str]

MOST_PANELS = 24


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("table", type=Path, metavar="TABLE", help="a text table or a workbook")
    parser.add_argument(
        "--sigma-pt",
        type=float,
        metavar="X",
        help="the standard deviation for proficiency, fixed before the round; it gives z and z'",
    )
    parser.add_argument(
        "--consensus",
        default="majority",
        metavar="METHOD",
        help="robust (recommended), majority (the default), algorithm-a, paule-mandel, "
        "dersimonian-laird, weighted-mean or median",
    )
    parser.add_argument(
        "--reference",
        type=float,
        nargs=2,
        metavar=("VALUE", "U"),
        help="an independent value and its standard uncertainty, which replace the consensus",
    )
    parser.add_argument(
        "--sample-uncertainty",
        type=float,
        default=0.0,
        metavar="U",
        help="a standard uncertainty of the sample itself, such as its drift",
    )
    parser.add_argument(
        "--columns-are",
        choices=("labs", "samples", "spots"),
        help="what the columns of values stand for, if their headings do not say",
    )
    add_plot_option(parser, "the labs' values around the assigned one")
    add_json_option(parser)


def run(args: argparse.Namespace) -> Report:
    from sunconic import interlab
    from sunconic.interlab.cells import compare_each

    labs = interlab.read_lab_table(args.table, columns_are=args.columns_are or "")
    if args.reference:
        labs.only_cell("--reference gives the value of one, so keep only that in the table.")
    cells, doubts = compare_each(
        labs.cells,
        consensus=args.consensus,
        sigma_pt=args.sigma_pt,
        reference=interlab.Reference(*args.reference) if args.reference else None,
        extra_uncertainty=args.sample_uncertainty,
    )
    warnings = [*labs.warnings, *doubts]
    if args.plot:
        _plot(cells[:MOST_PANELS], args.plot)
        if len(cells) > MOST_PANELS:
            warnings.append(f"The plot shows the first {MOST_PANELS} of {len(cells)} cells.")
    precisions = [interlab.precision(cell.values) for cell in cells]
    results = list(map(_result, cells, precisions, strict=True))
    parts = list(map(_text, cells, precisions, strict=True))
    # A table of one cell has that cell's keys at the top, whether or not it names the sample.
    data = dict(results[0]) if len(cells) == 1 else {}
    if any(cell.name for cell in cells):
        data["cells"] = [_place(cell) | each for cell, each in zip(cells, results, strict=True)]
    if len(cells) > 1:
        parts.append(_overview(cells))
    return Report(data, "\n\n\n".join(parts), warnings)


def _place(cell: CellComparison) -> dict[str, Any]:
    fields = ("sample", "quantity", "incidence_deg", "acceptance_mrad", "wavelength_nm", "band")
    return {field: getattr(cell, field) for field in (*fields, "labels")}


def _result(cell: CellComparison, precision: Precision) -> dict[str, Any]:
    from sunconic.interlab import pairwise_differences

    pairs = pairwise_differences(cell.values, extra_uncertainty=cell.comparison.extra_uncertainty)
    return {
        **asdict(cell.comparison),
        "precision": asdict(precision),
        "pairs": [asdict(pair) for pair in pairs],
        "unit": cell.unit,
    }


def _text(cell: CellComparison, precision: Precision) -> str:
    comparison = cell.comparison
    figure = _figure_format(comparison)
    parts = [
        f"{cell.name}\n{'=' * len(cell.name)}".strip(),
        comparison.outcome_text,
        _summary(comparison, precision, figure, cell.unit),
        _scores(comparison, figure),
        _formulas(comparison),
        _remarks(comparison, precision),
    ]
    return "\n\n".join(filter(None, parts))


def _overview(cells: Sequence[CellComparison]) -> str:
    """Return a line for each cell, with its value and the labs that have a signal."""

    def line(cell: CellComparison) -> list[str]:
        comparison, figure = cell.comparison, _figure_format(cell.comparison)
        scored = [lab for lab in comparison.labs if lab.en is not None or lab.z is not None]
        signals = ", ".join(f"{lab.lab}: {lab.signal}" for lab in scored if lab.signal != "none")
        return [
            cell.name,
            str(len(comparison.labs)),
            f"{figure(comparison.assigned_value)} {cell.unit}".strip(),
            figure(comparison.standard_uncertainty),
            signals or ("none" if scored else "not scored"),
        ]

    return table(["cell", "labs", "assigned value", "u", "signals"], map(line, cells))


def _figure_format(comparison: Comparison) -> Format:
    """Return a formatter whose decimals show three digits of the assigned value's uncertainty."""
    scale = comparison.standard_uncertainty or abs(comparison.assigned_value or 0) / 1000 or 1
    decimals = min(max(2 - math.floor(math.log10(scale)), 0), 15)
    return lambda number: _fixed(number, decimals)


def _fixed(number: float | None, decimals: int = 2) -> str:
    return "" if number is None else f"{number:z.{decimals}f}"


def _summary(comparison: Comparison, precision: Precision, figure: Format, unit: str) -> str:
    labs = comparison.labs
    stated = any(lab.standard_uncertainty for lab in labs if lab.in_consensus)
    has_tau = stated and comparison.consensus not in ("algorithm-a", "median")
    has_z = any(lab.z is not None for lab in labs)
    second_opinion, pair = comparison.algorithm_a, comparison.difference
    lines = {
        "unit": unit,
        "assigned value": figure(comparison.assigned_value),
        "standard uncertainty": figure(comparison.standard_uncertainty),
        "95 % interval": " to ".join(map(figure, comparison.interval or ())),
        "spread tau" if has_tau else "spread s*": figure(comparison.spread),
        "sample's uncertainty": figure(comparison.extra_uncertainty or None),
        "sigma_pt": figure(comparison.sigma_pt if has_z else None),
        "centre of z": figure(comparison.z_centre if has_z else None),
        "value over all labs": figure(comparison.all_lab_value),
        "by Algorithm A": figure(second_opinion.value if second_opinion else None),
        "standard deviation among labs": figure(comparison.standard_deviation),
        "repeatability s_r": figure(precision.repeatability),
        "reproducibility s_R": figure(precision.reproducibility),
    }
    if pair:
        lines[f"{pair.first} less {pair.second}"] = figure(pair.difference)
        lines["standard uncertainty of that"] = figure(pair.standard_uncertainty)
    return facts({label: text for label, text in lines.items() if text})


def _scores(comparison: Comparison, figure: Format) -> str:
    labs = comparison.labs
    columns = {
        "lab": [lab.lab for lab in labs],
        "value": [figure(lab.value) for lab in labs],
        "u": [figure(lab.standard_uncertainty) for lab in labs],
        "deviation": [figure(lab.deviation) for lab in labs],
        "in consensus": ["yes" if lab.in_consensus else "no" for lab in labs],
        "centre of En": [figure(lab.en_centre) for lab in labs],
        "u of En": [figure(lab.en_uncertainty) for lab in labs],
        "En": [_fixed(lab.en) for lab in labs],
        "z": [_fixed(lab.z) for lab in labs],
        "z'": [_fixed(lab.z_prime) for lab in labs],
        "zeta": [_fixed(lab.zeta) for lab in labs],
        "signal": ["" if lab.en is None and lab.z is None else lab.signal for lab in labs],
    }
    shown = {heading: cells for heading, cells in columns.items() if any(cells)}
    return table(list(shown), zip(*shown.values(), strict=True))


def _formulas(comparison: Comparison) -> str:
    """Return how each score that is shown follows from the figures printed above it."""
    scale = "hypot(sigma_pt, sample's uncertainty)" if comparison.extra_uncertainty else "sigma_pt"
    formulas = {
        "en": "En = (value - centre of En) / (2 u of En)",
        "z": f"z = (value - centre of z) / {scale}",
        "z_prime": "z' = (value - centre of z) / hypot(sigma_pt, standard uncertainty)",
        "zeta": "zeta = deviation / hypot(u, standard uncertainty)",
    }
    return "\n".join(
        formula
        for name, formula in formulas.items()
        if any(getattr(lab, name) is not None for lab in comparison.labs)
    )


def _remarks(comparison: Comparison, precision: Precision) -> str:
    tests = [
        ("Grubbs's test", "lowest value", precision.grubbs_low),
        ("Grubbs's test", "highest value", precision.grubbs_high),
        ("Cochran's test", "widest scatter", precision.cochran),
    ]
    remarks = [
        f"{name} of the {what}, {test.lab}'s: {test.verdict}. The test takes no lab out."
        for name, what, test in tests
        if test and test.verdict != "none"
    ]
    unscored = any(lab.en is None for lab in comparison.labs)
    if unscored and comparison.interval and comparison.sigma_pt is None:
        remarks.append("A lab without En has no signal. Give --sigma-pt to score it by z.")
    return "\n".join(remarks)


def _plot(cells: Sequence[CellComparison], path: Path) -> None:
    """Draw a panel for each cell. A lab has the same row in all of them."""
    names = list(dict.fromkeys(value.lab for cell in cells for value in cell.values))
    columns = min(len(cells), 2)
    rows = math.ceil(len(cells) / columns)
    height_in = min(0.8 + rows * min(1.2 + 0.3 * len(names), 19.2), 80)
    with figure_saved_to(path, height_in=height_in) as figure:
        marks: dict[str, Any] = {}
        for number, cell in enumerate(cells, 1):
            axes = figure.add_subplot(rows, columns, number)
            _panel(axes, cell, names)
            handles, labels = axes.get_legend_handles_labels()
            marks.update(zip(labels, handles, strict=True))
        figure.legend(marks.values(), list(marks), loc="outside upper center", ncols=4)


def _panel(axes: Axes, cell: CellComparison, names: list[str]) -> None:
    comparison = cell.comparison
    if comparison.assigned_value is not None:
        axes.axvline(comparison.assigned_value, color="0.2", label="assigned value")
    if comparison.interval:
        axes.axvspan(*comparison.interval, color="0.9", zorder=0, label="its 95 % interval")
    for inside, label, style in [(True, "in the consensus", "C0o"), (False, "outside it", "C1s")]:
        points = [
            (lab.value, names.index(lab.lab), 2 * (lab.standard_uncertainty or 0))
            for lab in comparison.labs
            if lab.in_consensus == inside
        ]
        if points:
            values, places, spans = zip(*points, strict=True)
            axes.errorbar(values, places, xerr=spans, fmt=style, label=label)
    axes.set_title(cell.name[:50])
    axes.set_yticks(range(len(names)), [name[:30] for name in names])
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.set_xlabel(f"Value{cell.unit and f' ({cell.unit})'}, with twice its standard uncertainty")
