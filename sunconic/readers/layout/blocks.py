"""Which runs of numbers are wavelengths, and which columns belong to each."""

import re
from dataclasses import replace
from functools import cache, partial
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from sunconic.readers import labels
from sunconic.readers.layout.axes import (
    SURELY_NO_PERCENT,
    could_be_axis,
    is_nanometre_scale,
    is_row_count,
)
from sunconic.readers.layout.faults import check_edges
from sunconic.readers.layout.headings import read_line
from sunconic.readers.layout.runs import Block, find_runs
from sunconic.tables import Sheet, limits
from sunconic.tables.cells import Kind

_PEAK_TABLE = re.compile(r"(?i)\b(peaks?|valleys?|apex|p/v)\b")
_FEWEST_ROWS_OF_A_TABLE = 8
_MOST_TABLES_NAMED = 10


def find_blocks(sheet: Sheet, warnings: list[str]) -> list[Block]:
    """Return the blocks that hold spectra, in reading order, without summaries and peak tables."""
    by_column = _runs(sheet)
    runs = [run for of_column in by_column for run in of_column]
    axes = _axes(runs)
    places = np.array([(each.span.start, each.span.stop, each.axis_column) for each in axes])
    tables = [_with_columns(axis, places) for axis in axes]
    blocks = [block for block in tables if block.right or block.left]
    for block in blocks:
        check_edges(block, by_column[block.axis_column], warnings)
    if blocks:
        warnings += _unused(sheet, runs, tables)
    longest = max((len(block.rows) for block in blocks), default=0)
    kept = []
    for block in sorted(blocks, key=lambda block: (block.rows[0], block.axis_column)):
        if not _is_summary(block, longest):
            kept.append(block)
        elif block.is_named and len(block.rows) > 2:
            warnings.append(f"The short table at {_place(block)} was left out as a summary.")
    return kept


def _runs(sheet: Sheet) -> list[list[Block]]:
    """Return the runs of numbers in each column."""
    # Before any other work. A series may have its own columns of wavelengths and uncertainties.
    limits.SERIES.check((sheet.kinds == Kind.NUMBER).any(axis=0).sum() / 3, sheet.file)
    read = cache(partial(read_line, sheet))
    by_column, count = [], 0
    for column in range(sheet.width):
        by_column.append(list(islice(find_runs(sheet, column, read), limits.RUNS.most + 1)))
        count += len(by_column[-1])
        limits.RUNS.check(count, sheet.file)
    return by_column


def _axes(runs: list[Block]) -> list[Block]:
    named = [run for run in runs if run.is_named and not is_row_count(run.axis)]
    in_other_units = [run for run in named if not _in_electronvolts(run)]
    axes = [
        run
        for run in named
        if not (_repeats_axis(run, in_other_units) or _only_named_like_axis(run, named[0]))
    ]
    # Nanometres first, since fractions can pass for micrometres.
    for run in sorted((r for r in runs if not r.is_named), key=lambda run: run.axis[0] < 150):
        limits.SERIES.check(len(axes), run.sheet.file)
        if _is_ruled_out(run):
            continue
        beside = next((axis for axis in axes if axis.shares_rows(run)), None)
        if _is_second_axis(run, beside, axes) if beside else could_be_axis(run.axis):
            axes.append(run)
    return axes


def _only_named_like_axis(run: Block, first: Block) -> bool:
    """Whether a run beside the first axis holds values, under a heading such as "Lambda 950"."""
    unit = labels.axis_unit(run.headings.label(run.axis_column))
    is_on_another_scale = run.axis.max() < SURELY_NO_PERCENT <= first.axis.min()
    return run.shares_rows(first) and unit in (None, "nm") and bool(is_on_another_scale)


def _in_electronvolts(run: Block) -> bool:
    return labels.axis_unit(run.headings.label(run.axis_column)) == "eV"


def _repeats_axis(run: Block, axes: list[Block]) -> bool:
    """Whether a run holds the photon energies that go with a column of wavelengths."""
    return _in_electronvolts(run) and any(
        np.array_equal(axis.rows, run.rows)
        and (abs(axis.axis_column - run.axis_column) == 1 or _are_reciprocal(axis, run))
        for axis in axes
    )


def _are_reciprocal(one: Block, other: Block) -> bool:
    product = one.axis * other.axis
    return bool(np.allclose(product, product[0], rtol=0.02))


def _is_ruled_out(run: Block) -> bool:
    """Whether the run's heading shows that it is not a spectral axis.

    Above a long run of nanometres, a heading that speaks against it may be only a title.
    """
    label = run.headings.label(run.axis_column)
    convincing = len(run.rows) >= 10 and is_nanometre_scale(run.axis)
    is_other = labels.names_other_axis(label) or labels.names_setting(label)
    return is_other or (labels.speaks_against_axis(label) and not convincing)


def _is_second_axis(run: Block, beside: Block, axes: list[Block]) -> bool:
    """Whether a run beside an axis is another axis, as in columns x, y, x, y with no headings."""
    if beside.is_named or not (
        is_nanometre_scale(run.axis) or np.array_equal(run.axis, beside.axis)
    ):
        return False
    return not any(abs(a.axis_column - run.axis_column) < 2 and a.shares_rows(run) for a in axes)


def _with_columns(block: Block, places: NDArray[np.intp]) -> Block:
    """Return an axis with its columns. `places` are the start, stop and column of every axis."""
    starts, stops, columns = places.T
    others = columns[(starts < block.span.stop) & (block.span.start < stops)]
    stop = others[others > block.axis_column].min(initial=block.sheet.width)
    right = _filled(block, range(block.axis_column + 1, stop))
    first = block.axis_column == others.min()
    left = _filled(block, range(block.axis_column - 1, -1, -1))[::-1] if first else ()
    return replace(block, right=right, left=left)


def _filled(block: Block, columns: range) -> tuple[int, ...]:
    """Return the columns that hold something; beyond an empty one, only those mostly filled."""
    found, gap = [], False
    for column in columns:
        filled = np.count_nonzero(block.sheet.kinds[block.rows, column])
        if filled > (len(block.rows) / 2 if gap else 0):
            found.append(column)
        gap = gap or not (filled or block.headings.label(column))
    return tuple(found)


def _is_summary(block: Block, longest: int) -> bool:
    if len(block.rows) == longest:
        return False
    columns = block.left + block.right
    title = block.headings.title(max(block.axis_column, *columns))
    words = " ".join([title, *map(block.headings.label, columns)])
    short = len(block.rows) < 10 and len(block.rows) * 10 < longest
    stray = len(block.rows) < 3 and not block.is_named
    return bool(_PEAK_TABLE.search(words)) or stray or (short and not _beside_longer(block))


def _beside_longer(block: Block) -> bool:
    below = block.sheet.kinds[block.rows[-1] + 1 :][:1]
    return block.is_named and int(np.count_nonzero(below == Kind.NUMBER)) > 1


def _unused(sheet: Sheet, runs: list[Block], blocks: list[Block]) -> list[str]:
    """Return a warning for each table of numbers that belongs to no block."""
    used = np.zeros(sheet.kinds.shape, bool)
    for block in blocks:
        columns = [*block.left, block.axis_column, *block.right]
        used[block.span.start : block.span.stop, columns] = True
    tables: dict[int, Block] = {}
    for run in runs:
        rows = run.rows[~used[run.rows, run.axis_column]]
        # Numbers that each follow a name are a list of parameters, and no table.
        named = run.axis_column > 0 and (sheet.kinds[rows, run.axis_column - 1] == Kind.TEXT).all()
        if len(rows) >= _FEWEST_ROWS_OF_A_TABLE and not named:
            tables.setdefault(rows[0], replace(run, rows=rows))
    return [
        f"The numbers from {_place(run)}, column {run.axis_column + 1}, were left out, since no "
        "wavelengths stand beside them."
        for run in islice(tables.values(), _MOST_TABLES_NAMED)
        if not _PEAK_TABLE.search(" ".join(" ".join(line.cells) for line in run.headings.lines))
    ]


def _place(block: Block) -> str:
    sheet = block.sheet
    line = f"line {block.rows[0] + sheet.first_line}"
    return f"sheet {sheet.name}, {line}" if sheet.name else line
